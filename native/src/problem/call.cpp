#include "foreguard/call.hpp"

#include <algorithm>
#include <cmath>

namespace foreguard {
namespace {

/** Filters steer by the safe values, so those get only this share of the grade. */
constexpr double kSafeShare = 1.0 / 3;

}  // namespace

double CallOptions::lossAt(double value) const {
  const double beyond = std::isfinite(value) ? std::max(0.0, std::abs(value) - edge) : 0;
  return tolerance + grade * beyond * (value > 0 ? kSafeShare : 1);
}

}  // namespace foreguard
