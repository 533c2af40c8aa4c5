// Functions with the operations of Java's package elementary. Libraries round each in its own way, which a
// search amplifies.
#pragma once

#include "arithmetic.h"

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

// Returns the angle of the point (x, y): that of the nearest eighth, and a Taylor series for the rest.
HELPER double angleOf(double y, double x) {
  static const double eighths[9] = {0.0,
                                    0.12435499454676144,
                                    0.24497866312686414,
                                    0.35877067027057225,
                                    0.4636476090008061,
                                    0.5585993153435624,
                                    0.6435011087932844,
                                    0.7188299996216245,
                                    0.7853981633974483};
  const bool steep = fabs(y) > fabs(x);
  const double ratio = fabs(steep ? x / y : y / x);
  if (isnan(ratio)) {
    return atan2(y, x);
  }
  const int nearest = (int)(16 * ratio + 1) / 2;
  const double r = (ratio - nearest / 8.0) / (1 + ratio * (nearest / 8.0));
  const double z = r * r;
  const double tail = -1. / 3 + z * (1. / 5 + z * (-1. / 7 + z * (1. / 9 + z * (-1. / 11 + z / 13))));
  double angle = eighths[nearest] + (r + r * z * tail);
  angle = steep ? HALF_TURN / 2 - angle : angle;
  return copysign(x < 0 ? HALF_TURN - angle : angle, y);
}

// Returns the other side of a right triangle whose hypotenuse is 1.
HELPER double otherSide(double known) { return sqrt((1 - known) * (1 + known)); }

// Returns e^x: a power of 2, and a Taylor series for the rest.
HELPER double exponential(double x) {
  if (!(fabs(x) <= 700)) {
    return exp(x);
  }
  const double ln2 = 0.6931471805599453;
  const double leading = (double)(float)ln2;
  const double doublings = rint(x * (1 / ln2));
  const double r = x - doublings * leading - doublings * ((ln2 - leading) + 2.3190468138462996e-17);
  const double z = r * r;
  const double even =
      1. / 2 + z * (1. / 24 + z * (1. / 720 + z * (1. / 40320 + z * (1. / 3628800 + z * (1. / 479001600)))));
  const double odd =
      1. / 6 + z * (1. / 120 + z * (1. / 5040 + z * (1. / 362880 + z * (1. / 39916800 + z * (1. / 6227020800.)))));
  const uint64_t bits = (uint64_t)((int)doublings + 1023) << 52;
  double scale;
  memcpy(&scale, &bits, sizeof scale);
  return (1 + (r + z * (even + r * odd))) * scale;
}

// Returns the hyperbolic tangent: near 0, by Lambert's continued fraction.
HELPER double saturation(double x) {
  const double z = x * x;
  return fabs(x) < 0.25 ? x * (135135 + z * (17325 + z * (378 + z))) / (135135 + z * (62370 + z * (3150 + z * 28)))
                        : copysign(1 - 2 / (exponential(2 * fabs(x)) + 1), x);
}
