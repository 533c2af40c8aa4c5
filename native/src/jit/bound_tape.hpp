#pragma once

#include "jit/inline_tape.hpp"
#include "jit/range.hpp"

namespace foreguard::jit {

/** What is done with the samples of a function. An integral forgives a kink that they see, and a minimum does not. */
enum class Sampled { kIntegral, kMinimum };

struct TapeBounds {
  std::vector<Range> outputs;
  /** Above 0 if some operation may not be defined on all of the box. */
  Value undefined = 0.0;
};

/** Adds to the present trace the ranges of a tape's outputs on a box of arguments. */
TapeBounds boundTape(const Tape& tape, const Binder& bind, const std::vector<Range>& box, Sampled use);

}  // namespace foreguard::jit
