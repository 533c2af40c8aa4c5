#include "foreguard/call.hpp"

#include <algorithm>
#include <cmath>

namespace foreguard {
namespace {

/** Filters steer by the safe values, so those get only this share of the grade. */
constexpr double kSafeShare = 1.0 / 3;

/** Values deep on the unsafe side matter least, so there a loose grade rises to this multiple. */
constexpr double kDeepestShare = 2;

}  // namespace

double CallOptions::lossAt(double value) const {
  const double beyond = std::isfinite(value) ? std::max(0.0, std::abs(value) - edge) : 0;
  const double depth = loose && beyond > edge ? std::min(beyond / edge, kDeepestShare) : 1;
  return tolerance + grade * beyond * (value > 0 ? kSafeShare : depth);
}

}  // namespace foreguard
