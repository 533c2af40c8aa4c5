#include "problem/measured.hpp"

#include <algorithm>
#include <cmath>
#include <mutex>
#include <stdexcept>

namespace foreguard {
namespace {

std::shared_ptr<const MapDistance> sharedMap(std::vector<int> words, std::vector<double> numbers) {
  // Never destroyed, since a daemon thread may still be solving when the process exits.
  static auto& inUse = *new std::vector<std::weak_ptr<const MapDistance>>;
  static std::mutex mutex;
  const std::lock_guard<std::mutex> lock(mutex);
  inUse.erase(std::remove_if(inUse.begin(), inUse.end(), [](const auto& each) { return each.expired(); }), inUse.end());
  for (const auto& each : inUse) {
    if (auto known = each.lock(); known && known->isMadeOf(words, numbers)) {
      return known;
    }
  }
  auto made = std::make_shared<const MapDistance>(std::move(words), std::move(numbers));
  inUse.push_back(made);
  return made;
}

const Measured& self(const void* measured) { return *static_cast<const Measured*>(measured); }

}  // namespace

void Measured::define(std::vector<int> words, std::vector<double> numbers) {
  if (words.empty() ? map_ != nullptr : !points_.empty()) {
    throw std::invalid_argument("A map and a lookup cannot replace each other.");
  }
  if (!words.empty()) {
    map_ = sharedMap(std::move(words), std::move(numbers));
    for (int field = 0; field < MapDistance::kFieldCount; ++field) {
      frame_[field].lanes.fill(map_->frame()[field]);
    }
  } else if (numbers.size() >= 4 && numbers.size() % 2 == 0) {
    points_ = std::move(numbers);
  } else {
    throw std::invalid_argument("A lookup needs two points or more.");
  }
}

template <bool Slope>
double Measured::onCurve(const void* measured, double x, double /*y*/) {
  const std::vector<double>& points = self(measured).points_;
  const auto count = static_cast<std::ptrdiff_t>(points.size() / 2);
  const double* xs = points.data();
  const double* ys = xs + count;
  const std::ptrdiff_t i = std::upper_bound(xs, ys, x) - xs - 1;
  if (i < 0 || i == count - 1) {
    return Slope ? 0 : (std::isnan(x) ? x : ys[std::max<std::ptrdiff_t>(i, 0)]);
  }
  const double slope = (ys[i + 1] - ys[i]) / (xs[i + 1] - xs[i]);
  return Slope ? slope : ys[i] + (x - xs[i]) * slope;
}

template <Extreme Which>
double Measured::extremeOnCurve(const void* measured, double from, double to) {
  const std::vector<double>& points = self(measured).points_;
  const auto count = static_cast<std::ptrdiff_t>(points.size() / 2);
  const double* xs = points.data();
  const double* ys = xs + count;
  std::ptrdiff_t i = std::upper_bound(xs, ys, from) - xs;
  const bool straight = i == count || !(xs[i] < to);
  if (Which == Extreme::kBend && straight) {
    return 0;
  }
  if (Which == Extreme::kSlope) {
    double steepest = std::abs(onCurve<true>(measured, from, 0));
    for (; i < count - 1 && xs[i] < to; ++i) {
      steepest = std::max(steepest, std::abs((ys[i + 1] - ys[i]) / (xs[i + 1] - xs[i])));
    }
    return steepest;
  }
  const double first = onCurve<false>(measured, from, 0);
  const double last = onCurve<false>(measured, to, 0);
  const double tilt = Which == Extreme::kBend ? (last - first) / (to - from) : 0;
  double least = Which == Extreme::kBend ? first : std::min(first, last);
  double most = Which == Extreme::kBend ? first : std::max(first, last);
  for (; i < count && xs[i] < to; ++i) {
    least = std::min(least, ys[i] - tilt * (xs[i] - from));
    most = std::max(most, ys[i] - tilt * (xs[i] - from));
  }
  return Which == Extreme::kBend ? most - least : (Which == Extreme::kLeast ? least : most);
}

Measured::Function Measured::extreme(Extreme which) {
  constexpr std::array<Function, 4> kFunctions{extremeOnCurve<Extreme::kLeast>, extremeOnCurve<Extreme::kMost>,
                                               extremeOnCurve<Extreme::kBend>, extremeOnCurve<Extreme::kSlope>};
  return kFunctions.at(static_cast<int>(which));
}

Measured::Function Measured::function(Reading reading) const {
  if (map_) {
    return [](const void* measured, double x, double y) { return self(measured).map_->at(x, y); };
  }
  if (points_.empty() || reading > Reading::kByX) {
    throw std::invalid_argument("A tape calls a map or a lookup that is not defined.");
  }
  return reading == Reading::kByX ? onCurve<true> : onCurve<false>;
}

}  // namespace foreguard
