// A sine and a cosine together, to within 3e-16. They are the largest cost of most dynamics, and libm's are slower.
#pragma once

#include "elementary/arithmetic.h"

// Keeps an angle, its sine and its cosine in a memo. Both come from one reduction of the angle, and Taylor series.
HELPER void rememberAngle(double angle, double* memo) {
  if (angle == memo[0]) {
    return;
  }
  memo[0] = angle;
  if (!(fabs(angle) <= 1e5)) {
    memo[1] = sin(angle);
    memo[2] = cos(angle);
    return;
  }
  const double leading = (double)(float)(HALF_TURN / 2);
  const double quarters = rint(angle * (2 / HALF_TURN));
  const double r = angle - quarters * leading - quarters * (HALF_TURN / 2 - leading) - quarters * 6.123233995736766e-17;
  const double z = r * r;
  const double w = z * z;
  const double sineTail = (-1. / 6 + w * (-1. / 5040 + w * (-1. / 39916800 + w * (-1. / 1307674368000.)))) +
                          z * (1. / 120 + w * (1. / 362880 + w * (1. / 6227020800.)));
  const double cosineTail = (-1. / 2 + w * (-1. / 720 + w * (-1. / 3628800 + w * (-1. / 87178291200.)))) +
                            z * (1. / 24 + w * (1. / 40320 + w * (1. / 479001600 + w * (1. / 20922789888000.))));
  const double sine = r + r * z * sineTail;
  const double cosine = 1 + z * cosineTail;
  const int quadrant = (int)((unsigned)(int)quarters & 3U);
  memo[1] = (quadrant & 1 ? cosine : sine) * (1 - (quadrant & 2));
  memo[2] = (quadrant & 1 ? sine : cosine) * (1 - ((quadrant + 1) & 2));
}

HELPER double rememberedSin(double angle, double* memo) {
  rememberAngle(angle, memo);
  return memo[1];
}

HELPER double rememberedCos(double angle, double* memo) {
  rememberAngle(angle, memo);
  return memo[2];
}

HELPER double rememberedTan(double angle, double* memo) {
  rememberAngle(angle, memo);
  return memo[1] / memo[2];
}
