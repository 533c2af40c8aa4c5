// The hyperbolic tangent, which tyre models call often. libm's is much slower.
#pragma once

#include "elementary/arithmetic.h"

// Near 0, it is Lambert's continued fraction.
HELPER double fastTanh(double x) {
  const double z = x * x;
  return fabs(x) < 0.25 ? x * (135135 + z * (17325 + z * (378 + z))) / (135135 + z * (62370 + z * (3150 + z * 28)))
                        : copysign(1 - 2 / (exp(2 * fabs(x)) + 1), x);
}
