#pragma once

#include <array>

#include "jit/inline_tape.hpp"
#include "jit/range.hpp"

namespace foreguard::jit {

/** One state during a step: a quartic in Bezier form, which stays within the range of its control points. */
struct Arc {
  std::array<Value, 5> points;
  /** The estimate of the error at its end. */
  Value error;

  Value end() const { return points.back(); }
  Value at(double share) const;
  Range range() const;
};

/** Traces a step of Dormand and Prince's method of order 5, with its error estimate and dense output of order 4. */
std::vector<Arc> dormandPrince(const std::function<Values(const Values&)>& rates, const Values& start, Value duration);

}  // namespace foreguard::jit
