#pragma once

#include <algorithm>
#include <array>

#include "lanes/lanes.hpp"

namespace foreguard::FOREGUARD_ISA {

/**
 * Copies between some lanes of an array and a plain vector for each. A lane has one number in each cache line, so the
 * lanes go together, and a line is fetched once.
 */
class Transfer {
 public:
  void add(int lane) { lanes_[count_++] = lane; }
  const int* begin() const { return lanes_.data(); }
  const int* end() const { return lanes_.data() + count_; }

  /** `vectorOf(lane)` gives a lane's vector. An empty one leaves its lane as it is. */
  template <typename VectorOf>
  void write(LaneArray& array, VectorOf vectorOf) const {
    Transfer known;
    std::array<const double*, kLanes> plain{};
    for (const int lane : *this) {
      if (!vectorOf(lane).empty()) {
        known.add(lane);
        plain[lane] = vectorOf(lane).data();
      }
    }
    known.each(array, plain, [](double& inLane, double number) { inLane = number; });
  }

  template <typename VectorOf>
  void read(const LaneArray& array, VectorOf vectorOf) const {
    std::array<double*, kLanes> plain{};
    for (const int lane : *this) {
      vectorOf(lane).resize(array.size());
      plain[lane] = vectorOf(lane).data();
    }
    each(array, plain, [](double inLane, double& number) { number = inLane; });
  }

 private:
  static constexpr int kBlock = 8;
  /** The vectors are mostly out of the cache, and too short for the processor to learn to fetch ahead. */
  static constexpr int kAhead = 6 * kBlock;

  template <typename Array, typename Plain, typename Copy>
  void each(Array& array, const Plain& plain, Copy copy) const {
    const int size = count_ == 0 ? 0 : static_cast<int>(array.size());
    auto* const entries = array.data();
    int first = 0;
    for (; first + kBlock <= size; first += kBlock) {
      for (const int lane : *this) {
        auto* const numbers = plain[lane] + first;
        __builtin_prefetch(plain[lane] + std::min(first + kAhead, size - 1));
#pragma GCC unroll 8
        for (int i = 0; i < kBlock; ++i) {
          copy(entries[first + i][lane], numbers[i]);
        }
      }
    }
    for (; first < size; ++first) {
      for (const int lane : *this) {
        copy(entries[first][lane], plain[lane][first]);
      }
    }
  }

  std::array<int, kLanes> lanes_{};
  int count_ = 0;
};

}  // namespace foreguard::FOREGUARD_ISA
