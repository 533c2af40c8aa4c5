#pragma once

#include <deque>
#include <memory>

#include "problem/broadcast.hpp"
#include "problem/map_distance.hpp"

namespace foreguard {

/** What a tape asks of a map or a lookup, in the order of the Java class NativeCalls. */
enum class Reading : int { kValue, kByX, kByY, kByXX, kByXY, kByYY };

inline constexpr int kReadingCount = 6;

/** Of a lookup between two arguments: its least and greatest value, their spread about its chord, its steepest slope.
 */
enum class Extreme : int { kLeast, kMost, kBend, kSlope };

/** A map or a lookup, of one solver. Compiled code holds its address, and sees any new content at once. */
class Measured {
 public:
  using Function = double (*)(const void* measured, double x, double y);

  /** Without words, the numbers are a lookup's x and then its y. Throws std::invalid_argument if they are malformed. */
  void define(std::vector<int> words, std::vector<double> numbers);

  bool isMap() const { return map_ != nullptr; }

  /** A map's present MapDistance::Frame. */
  const Broadcast* frame() const { return frame_.data(); }

  /** A map has one for its value alone. */
  Function function(Reading reading) const;

  /** For a lookup. Its arguments are the ends of an interval. */
  static Function extreme(Extreme which);

 private:
  template <Extreme Which>
  static double extremeOnCurve(const void* measured, double from, double to);
  template <bool Slope>
  static double onCurve(const void* measured, double x, double y);

  /** Solvers with the same map share it. */
  std::shared_ptr<const MapDistance> map_;
  std::vector<double> points_;
  std::array<Broadcast, MapDistance::kFieldCount> frame_{};
};

/** Growing it moves nothing. */
using MeasuredList = std::deque<Measured>;

}  // namespace foreguard
