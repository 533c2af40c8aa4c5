// A robot follows the x axis, through a pillar and across a walker's path. It runs twice: without the filter, and with.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>

#include "guard.h"

namespace {

constexpr double kPeriod = 0.02;
constexpr double kTableRadius = 2;
constexpr double kWalkerRadius = 1;
constexpr double kWalkerSpeed = 0.5;

double walkerY(double time) { return -6.5 + kWalkerSpeed * time; }

// Returns whether the robot kept clear, with a safe status at every step, and got past.
bool drive(bool guarded) {
  static guard_filter filter;
  guard_init(&filter, kPeriod);
  const int pillar = guard_add(&filter);
  guard_place(&filter, pillar, GUARD_STATE_X, 10, 0);
  guard_place(&filter, pillar, GUARD_STATE_Y, 0.3, 0);
  const int walker = guard_add(&filter);
  guard_shift(&filter, walker, kTableRadius - kWalkerRadius);
  guard_place(&filter, walker, GUARD_STATE_X, 24, 0);

  std::array<double, GUARD_STATES> state{};
  auto& [x, y, psi] = state;
  double clearance = INFINITY;
  bool safe = true;
  for (int step = 0; step < 1000; step++) {
    const double time = step * kPeriod;
    std::array<double, GUARD_INPUTS> input{2, std::clamp(-2 * (psi + std::atan(y / 2)), -0.9, 0.9)};
    if (guarded) {
      guard_place(&filter, walker, GUARD_STATE_Y, walkerY(time), kWalkerSpeed);
      safe &= guard_is_safe(guard_step(&filter, time, state.data(), input.data(), input.data()));
    }
    x += kPeriod * input[GUARD_INPUT_V] * std::cos(psi);
    y += kPeriod * input[GUARD_INPUT_V] * std::sin(psi);
    psi += kPeriod * input[GUARD_INPUT_OMEGA];
    clearance = std::min({clearance, std::hypot(x - 10, y - 0.3) - kTableRadius,
                          std::hypot(x - 24, y - walkerY(time + kPeriod)) - kWalkerRadius});
  }
  std::printf("%s: %s, %s\n", guarded ? "guarded" : "unguarded", clearance >= 0 ? "kept clear" : "collided",
              x > 26 ? "got past" : "was held back");
  return safe && clearance >= 0 && x > 26;
}

}  // namespace

int main() {
  drive(false);
  return drive(true) ? 0 : 1;
}
