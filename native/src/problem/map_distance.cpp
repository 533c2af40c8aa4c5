#include "problem/map_distance.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>

namespace foreguard {
namespace {

constexpr double kRimError = 0.94;
constexpr double kLongestSide = 1 << 14;
constexpr double kNan = std::numeric_limits<double>::quiet_NaN();

double blend(double a, double b, double c, double d, double s, double t) {
  const double below = a + s * (b - a);
  return below + t * (c + s * (d - c) - below);
}

int side(const std::vector<double>& numbers, int at) {
  if (numbers.size() != 7 || !(numbers[at] >= 1 && numbers[at] <= kLongestSide)) {
    throw std::invalid_argument("A map has an impossible size.");
  }
  return static_cast<int>(numbers[at]);
}

}  // namespace

MapDistance::MapDistance(std::vector<int> words, std::vector<double> numbers)
    : words_(std::move(words)),
      numbers_(std::move(numbers)),
      width_(side(numbers_, 0)),
      height_(side(numbers_, 1)),
      resolution_(numbers_[2]),
      x_(numbers_[3]),
      y_(numbers_[4]),
      cos_(numbers_[5]),
      sin_(numbers_[6]) {
  if (static_cast<int>(words_.size()) != (width_ + 1) * (height_ + 1) + 2 * (width_ + height_)) {
    throw std::invalid_argument("A map's corners do not fit its size.");
  }
  kinds_.resize(words_.size());
  for (int row = 0; row < height_; ++row) {
    for (int column = 0; column < width_; ++column) {
      kinds_[row * (width_ + 1) + column] = kindsAt(column, row);
    }
  }
  coefficients_.reserve(static_cast<std::size_t>(width_ + 3) * (height_ + 3));
  for (int row = -1; row <= height_ + 1; ++row) {
    for (int column = -1; column <= width_ + 1; ++column) {
      const int i = std::clamp(column, 0, width_);
      const int j = std::clamp(row, 0, height_);
      const double distance = std::copysign(std::sqrt(std::abs(square(i, j))), square(i, j));
      const double height = 2 * kLongestSide + distance - std::abs(column - i) - std::abs(row - j);
      coefficients_.push_back(static_cast<std::uint32_t>(std::lrint(height * kPartsOfCell)));
    }
  }
}

int MapDistance::kindsAt(int column, int row) const {
  const bool free = isFree(column, row);
  int kinds = 0;
  for (int n = 0; n < 9; ++n) {
    kinds |= static_cast<int>(n == kFreeBit ? free : isFree(column + n % 3 - 1, row + n / 3 - 1) == free) << n;
  }
  return kinds;
}

inline bool MapDistance::locate(double x, double y, Place& p) const {
  p.u = cos_ * (x - x_) + sin_ * (y - y_);
  p.v = cos_ * (y - y_) - sin_ * (x - x_);
  if (!std::isfinite(p.u + p.v)) {
    return false;
  }
  p.edgeU = std::min<double>(std::max(p.u, 0.0), width_);
  p.edgeV = std::min<double>(std::max(p.v, 0.0), height_);
  p.column = std::min(static_cast<int>(p.edgeU), width_ - 1);
  p.row = std::min(static_cast<int>(p.edgeV), height_ - 1);
  p.s = p.edgeU - p.column;
  p.t = p.edgeV - p.row;
  return true;
}

double MapDistance::at(double x, double y) const {
  Place p;
  if (!locate(x, y, p)) {
    return kNan;
  }
  const double g = blend(square(p.column, p.row), square(p.column + 1, p.row), square(p.column, p.row + 1),
                         square(p.column + 1, p.row + 1), p.s, p.t) -
                   (p.s * (1 - p.s) + p.t * (1 - p.t));
  double f = g >= 1 ? std::sqrt(g) : close(p, g);
  if (p.u != p.edgeU || p.v != p.edgeV) {
    const double beyond = std::sqrt((p.u - p.edgeU) * (p.u - p.edgeU) + (p.v - p.edgeV) * (p.v - p.edgeV));
    f = std::max(f - beyond, -rimDepth(p) - kRimError);
  }
  return (f - kSlack) * resolution_;
}

double MapDistance::close(const Place& p, double g) const {
  const std::uint32_t kinds = kinds_[p.row * (width_ + 1) + p.column];
  const std::array<double, 3> across{p.s * p.s, 0, (1 - p.s) * (1 - p.s)};
  const std::array<double, 3> up{p.t * p.t, 0, (1 - p.t) * (1 - p.t)};
  double near = 1;
  for (int n = 0; n < 9; ++n) {
    near = n == kFreeBit || (kinds >> n & 1U) != 0 ? near : std::min(near, across[n % 3] + up[n / 3]);
  }
  if (isFree(p.column, p.row)) {
    return std::sqrt(std::max(near, g));
  }
  const auto depthAt = [&](int i, int j) { return std::sqrt(-square(p.column + i, p.row + j)); };
  const double m = std::sqrt(near);
  const double depth = blend(depthAt(0, 0), depthAt(1, 0), depthAt(0, 1), depthAt(1, 1), p.s, p.t);
  return -std::max(m, depth + m * std::sqrt(0.5));
}

double MapDistance::rimDepth(const Place& p) const {
  const bool aside = p.u != p.edgeU;
  const int count = aside ? height_ : width_;
  const int first = (width_ + 1) * (height_ + 1) + (aside ? 0 : 2 * height_) + ((aside ? p.u : p.v) < 0 ? 0 : count);
  const double away = std::abs(aside ? p.u - p.edgeU : p.v - p.edgeV);
  const double along = aside ? p.v : p.u;
  double best = std::numeric_limits<double>::infinity();
  for (const int step : {-1, 1}) {
    for (int k = aside ? p.row : p.column; k >= 0 && k < count; k += step) {
      const double off = std::max({0.0, k - along, along - k - 1});
      if (off * off + away * away >= best) {
        break;
      }
      const double ahead = away + words_[first + k];
      best = std::min(best, off * off + ahead * ahead);
    }
  }
  return std::sqrt(best);
}

MapDistance::Frame MapDistance::frame() const {
  const auto address = [](const void* start) { return static_cast<double>(reinterpret_cast<std::uintptr_t>(start)); };
  return {numbers_[0],
          numbers_[1],
          resolution_,
          x_,
          y_,
          cos_,
          sin_,
          address(words_.data()),
          address(kinds_.data()),
          address(coefficients_.data())};
}

}  // namespace foreguard
