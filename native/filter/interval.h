// Interval arithmetic, which bounds the constraint over a box. Rounding is not directed.
#pragma once

#include "arithmetic.h"

typedef struct {
  double low, high;
} Span;

// NaN, or ends out of order as those of a tangent across its pole, say nothing.
static inline Span spanOf(double low, double high) {
  const bool known = low <= high;
  const Span span = {known ? low : -INF, known ? high : INF};
  return span;
}

HELPER Span spanAll(void) { return spanOf(-INF, INF); }
HELPER Span spanAt(double value) { return spanOf(value, value); }

HELPER Span spanRound(double a, double b, double c, double d) {
  return spanOf(lesser(lesser(a, b), lesser(c, d)), greater(greater(a, b), greater(c, d)));
}

HELPER Span spanAdd(Span a, Span b) { return spanOf(a.low + b.low, a.high + b.high); }
HELPER Span spanSub(Span a, Span b) { return spanOf(a.low - b.high, a.high - b.low); }
HELPER Span spanNeg(Span a) { return spanOf(-a.high, -a.low); }
HELPER Span spanMin(Span a, Span b) { return spanOf(lesser(a.low, b.low), lesser(a.high, b.high)); }
HELPER Span spanMax(Span a, Span b) { return spanOf(greater(a.low, b.low), greater(a.high, b.high)); }
HELPER Span spanSqrt(Span a) { return spanOf(sqrt(greater(a.low, 0)), sqrt(a.high)); }
HELPER Span spanLog(Span a) { return spanOf(log(greater(a.low, 0)), log(a.high)); }
HELPER Span spanExp(Span a) { return spanOf(exp(a.low), exp(a.high)); }
HELPER Span spanTanh(Span a) { return spanOf(tanh(a.low), tanh(a.high)); }
HELPER Span spanAtan(Span a) { return spanOf(atan(a.low), atan(a.high)); }
HELPER Span spanAsin(Span a) { return spanOf(asin(greater(a.low, -1)), asin(lesser(a.high, 1))); }
HELPER Span spanAcos(Span a) { return spanOf(acos(lesser(a.high, 1)), acos(greater(a.low, -1))); }
HELPER Span spanTan(Span a) { return a.high - a.low < HALFTURN ? spanOf(tan(a.low), tan(a.high)) : spanAll(); }
HELPER Span spanMul(Span a, Span b) {
  return spanRound(a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high);
}

HELPER Span spanDiv(Span a, Span b) {
  return b.low > 0 || b.high < 0 ? spanMul(a, spanOf(1 / b.high, 1 / b.low)) : spanAll();
}

HELPER Span spanAbs(Span a) { return spanOf(a.low > 0 ? a.low : a.high < 0 ? -a.high : 0, greater(a.high, -a.low)); }

HELPER Span spanSquare(Span a) {
  const Span size = spanAbs(a);
  return spanOf(size.low * size.low, size.high * size.high);
}

HELPER Span spanSelect(Span a, Span b, Span c) {
  const Span one = a.low >= 0 ? b : c;
  const Span other = a.high >= 0 ? b : c;
  return spanOf(lesser(one.low, other.low), greater(one.high, other.high));
}

HELPER bool passesPhase(Span a, double phase) {
  return phase + 2 * HALFTURN * ceil((a.low - phase) / (2 * HALFTURN)) <= a.high;
}

HELPER Span spanSin(Span a) {
  const double from = sin(a.low);
  const double to = sin(a.high);
  return spanOf(passesPhase(a, -HALFTURN / 2) ? -1 : lesser(from, to),
                passesPhase(a, HALFTURN / 2) ? 1 : greater(from, to));
}

HELPER Span spanCos(Span a) { return spanSin(spanAdd(a, spanAt(HALFTURN / 2))); }

HELPER Span spanAtan2(Span a, Span b) {
  if (a.low <= 0 && a.high >= 0 && b.low <= 0) {
    return spanOf(-HALFTURN, HALFTURN);
  }
  return spanRound(atan2(a.low, b.low), atan2(a.low, b.high), atan2(a.high, b.low), atan2(a.high, b.high));
}

// Once the base is cut to where the power is monotonic, its extremes are at the corners.
HELPER Span spanPow(Span a, Span b) {
  if (b.low != b.high || b.low != rint(b.low)) {
    if (a.low < 0 && b.low != b.high) {
      return spanAll();
    }
    a.low = greater(a.low, 0);
  } else if (fmod(b.low, 2) == 0) {
    a = spanAbs(a);
  } else if (b.low < 0 && a.low <= 0 && a.high >= 0) {
    return spanAll();
  }
  return spanRound(power(a.low, b.low), power(a.low, b.high), power(a.high, b.low), power(a.high, b.high));
}
