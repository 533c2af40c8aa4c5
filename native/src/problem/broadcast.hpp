#pragma once

#include <array>
#include <vector>

namespace foreguard {

/** How many independent problems the kernels work on at once, on every instruction set. */
inline constexpr int kLanes = 16;

/** One number, repeated for each lane. */
struct alignas(64) Broadcast {
  std::array<double, kLanes> lanes;
};

/**
 * Numbers that may change between calls: the start time, then the problem's own. Compiled code loads them from here, so
 * the vector must never be resized.
 */
using Parameters = std::vector<Broadcast>;

}  // namespace foreguard
