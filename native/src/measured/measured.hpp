#pragma once

#include <cstdint>
#include <deque>
#include <memory>

#include "measured/map_distance.hpp"

namespace foreguard {

/** What a tape asks of a map or a lookup, in the order of the Java class NativeCalls. */
enum class Reading : int { kValue, kByX, kByY, kByXX, kByXY, kByYY };

inline constexpr int kReadingCount = 6;

/** A map or a lookup, for one thread. Compiled code holds its address, and sees any new content at once. */
class Measured {
 public:
  using Function = double (*)(const void* measured, double x, double y);

  /** Without words, the numbers are a lookup's x and then its y. Throws std::invalid_argument if they are malformed. */
  void define(std::vector<int> words, std::vector<double> numbers);

  Function function(Reading reading) const;

 private:
  struct Memo {
    std::uint64_t x = 0;
    std::uint64_t y = 0;
    bool filled = false;
    MapDistance::Derivatives derivatives{};
  };

  static constexpr int kMemoBits = 8;

  template <int Which>
  static double derivative(const void* measured, double x, double y);
  template <bool Slope>
  static double onCurve(const void* measured, double x, double y);

  /** Solvers with the same map share it. */
  std::shared_ptr<const MapDistance> map_;
  std::vector<double> points_;
  /** A tape asks for the derivatives at a point one by one, but they are cheapest together. */
  mutable std::array<Memo, 1 << kMemoBits> memos_;
};

/** Growing it moves nothing. */
using MeasuredList = std::deque<Measured>;

}  // namespace foreguard
