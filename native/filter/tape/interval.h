// Interval arithmetic, which bounds an expression over a box. Rounding is not directed.
#pragma once

#include "elementary/arithmetic.h"

typedef struct {
  double low, high;
} Interval;

// NaN, or ends out of order as those of a tangent across its pole, say nothing.
static inline Interval intervalOf(double low, double high) {
  const bool known = low <= high;
  const Interval result = {known ? low : -INF, known ? high : INF};
  return result;
}

HELPER Interval intervalAll(void) { return intervalOf(-INF, INF); }
HELPER Interval intervalAt(double value) { return intervalOf(value, value); }

HELPER Interval intervalAround(double a, double b, double c, double d) {
  return intervalOf(lesser(lesser(a, b), lesser(c, d)), greater(greater(a, b), greater(c, d)));
}

HELPER Interval intervalAdd(Interval a, Interval b) { return intervalOf(a.low + b.low, a.high + b.high); }
HELPER Interval intervalSub(Interval a, Interval b) { return intervalOf(a.low - b.high, a.high - b.low); }
HELPER Interval intervalNeg(Interval a) { return intervalOf(-a.high, -a.low); }
HELPER Interval intervalMin(Interval a, Interval b) { return intervalOf(lesser(a.low, b.low), lesser(a.high, b.high)); }
HELPER Interval intervalMax(Interval a, Interval b) {
  return intervalOf(greater(a.low, b.low), greater(a.high, b.high));
}
HELPER Interval intervalSqrt(Interval a) { return intervalOf(sqrt(greater(a.low, 0)), sqrt(a.high)); }
HELPER Interval intervalLog(Interval a) { return intervalOf(log(greater(a.low, 0)), log(a.high)); }
HELPER Interval intervalExp(Interval a) { return intervalOf(exp(a.low), exp(a.high)); }
HELPER Interval intervalTanh(Interval a) { return intervalOf(tanh(a.low), tanh(a.high)); }
HELPER Interval intervalAtan(Interval a) { return intervalOf(atan(a.low), atan(a.high)); }
HELPER Interval intervalAsin(Interval a) { return intervalOf(asin(greater(a.low, -1)), asin(lesser(a.high, 1))); }
HELPER Interval intervalAcos(Interval a) { return intervalOf(acos(lesser(a.high, 1)), acos(greater(a.low, -1))); }
HELPER Interval intervalTan(Interval a) {
  return a.high - a.low < HALF_TURN ? intervalOf(tan(a.low), tan(a.high)) : intervalAll();
}
HELPER Interval intervalMul(Interval a, Interval b) {
  return intervalAround(a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high);
}

HELPER Interval intervalDiv(Interval a, Interval b) {
  return b.low > 0 || b.high < 0 ? intervalMul(a, intervalOf(1 / b.high, 1 / b.low)) : intervalAll();
}

HELPER Interval intervalAbs(Interval a) {
  return intervalOf(a.low > 0 ? a.low : a.high < 0 ? -a.high : 0, greater(a.high, -a.low));
}

HELPER Interval intervalSquare(Interval a) {
  const Interval size = intervalAbs(a);
  return intervalOf(size.low * size.low, size.high * size.high);
}

HELPER Interval intervalSelect(Interval a, Interval b, Interval c) {
  const Interval one = a.low >= 0 ? b : c;
  const Interval other = a.high >= 0 ? b : c;
  return intervalOf(lesser(one.low, other.low), greater(one.high, other.high));
}

HELPER bool passesPhase(Interval a, double phase) {
  return phase + 2 * HALF_TURN * ceil((a.low - phase) / (2 * HALF_TURN)) <= a.high;
}

HELPER Interval intervalSin(Interval a) {
  const double from = sin(a.low);
  const double to = sin(a.high);
  return intervalOf(passesPhase(a, -HALF_TURN / 2) ? -1 : lesser(from, to),
                    passesPhase(a, HALF_TURN / 2) ? 1 : greater(from, to));
}

HELPER Interval intervalCos(Interval a) { return intervalSin(intervalAdd(a, intervalAt(HALF_TURN / 2))); }

HELPER Interval intervalAtan2(Interval a, Interval b) {
  if (a.low <= 0 && a.high >= 0 && b.low <= 0) {
    return intervalOf(-HALF_TURN, HALF_TURN);
  }
  return intervalAround(atan2(a.low, b.low), atan2(a.low, b.high), atan2(a.high, b.low), atan2(a.high, b.high));
}

// Once the base is cut to where the power is monotonic, its extremes are at the corners.
HELPER Interval intervalPow(Interval a, Interval b) {
  if (b.low != b.high || b.low != rint(b.low)) {
    if (a.low < 0 && b.low != b.high) {
      return intervalAll();
    }
    a.low = greater(a.low, 0);
  } else if (fmod(b.low, 2) == 0) {
    a = intervalAbs(a);
  } else if (b.low < 0 && a.low <= 0 && a.high >= 0) {
    return intervalAll();
  }
  // A small libm takes a power as exp(b log a), which is off by up to 710 roundings.
  const double error = 1024 * DBL_EPSILON;
  a = intervalAround(power(a.low, b.low), power(a.low, b.high), power(a.high, b.low), power(a.high, b.high));
  return intervalOf(a.low * (a.low > 0 ? 1 - error : 1 + error), a.high * (a.high > 0 ? 1 + error : 1 - error));
}

// These tell whether an operation may be outside its domain. Its bounds hold only where it is not.
HELPER bool doubtsRoot(Interval a) { return a.low < 0; }
HELPER bool doubtsArc(Interval a) { return a.low < -1 || a.high > 1; }
HELPER bool doubtsDiv(Interval a, Interval b) { return a.low <= 0 && a.high >= 0 && b.low <= 0 && b.high >= 0; }
HELPER bool doubtsPow(Interval a, Interval b) { return a.low < 0 && (b.low != b.high || b.low != rint(b.low)); }
