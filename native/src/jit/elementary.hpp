#pragma once

#include "jit/value.hpp"

/**
 * Elementary functions, written in primitives so that they are scheduled with the code around them. Each reduces its
 * argument to a short interval and sums a Taylor series there. Lanes that a reduction cannot take go to the C library.
 */
namespace foreguard::jit {

enum class Accuracy {
  /** To a few units in the last place; for pow, to about twice the logarithm of its result, which is at most 80. */
  kFull,
  /** To about 1e-8, and for angles under 1e7. Only for derivatives that steer. */
  kRough,
};

struct SinCos {
  Value sine;
  Value cosine;
};

SinCos sinCos(Value x, Accuracy accuracy);
Value atan2(Value y, Value x, Accuracy accuracy);
Value atan(Value x, Accuracy accuracy);
Value exp(Value x, Accuracy accuracy);
Value tanh(Value x, Accuracy accuracy);
Value log(Value x, Accuracy accuracy);
Value pow(Value base, Value exponent, Accuracy accuracy);

}  // namespace foreguard::jit
