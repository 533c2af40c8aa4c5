#pragma once

#include <cstdint>
#include <random>

namespace foreguard {

/** Random numbers that are the same with every standard library, unlike its distributions. */
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  /** In [0, 1). */
  double uniform() { return static_cast<double>(engine_() >> 11U) * 0x1p-53; }

  /** In [0, limit). */
  int below(int limit) { return static_cast<int>(uniform() * limit); }

  bool chance(double probability) { return uniform() < probability; }

 private:
  std::mt19937_64 engine_;
};

}  // namespace foreguard
