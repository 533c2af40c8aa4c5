#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "kernels/kernels.hpp"
#include "search/random.hpp"

namespace foreguard {
namespace {

constexpr double kResolution = 0.25;
constexpr double kYaw = 0.4;

/** A turned map of random blocks, with its words found by brute force. */
struct RandomMap {
  RandomMap(int width, int height, Random& random) : width(width), height(height), free(width * height, true) {
    for (int block = 0; block < width / 6; ++block) {
      const int left = random.below(width);
      const int bottom = random.below(height);
      const int side = 1 + random.below(8);
      for (int row = bottom; row < std::min(height, bottom + side); ++row) {
        std::fill(free.begin() + row * width + left, free.begin() + row * width + std::min(width, left + side), false);
      }
    }
    for (int row = 0; row <= height; ++row) {
      for (int column = 0; column <= width; ++column) {
        words.push_back(2 * (toNearest(column, row, false) - toNearest(column, row, true)) + isFree(column, row));
      }
    }
    words.resize(words.size() + 2 * (width + height), 1);
    numbers = {
        1.0 * width, 1.0 * height, kResolution, -1, -2, std::cos(kYaw) / kResolution, std::sin(kYaw) / kResolution};
  }

  bool isFree(int i, int j) const { return i >= 0 && j >= 0 && i < width && j < height && free[j * width + i]; }

  int toNearest(int column, int row, bool kind) const {
    int least = std::numeric_limits<int>::max();
    for (int j = -1; j <= height; ++j) {
      for (int i = -1; i <= width; ++i) {
        const int across = std::max({0, i - column, column - i - 1});
        const int up = std::max({0, j - row, row - j - 1});
        least = isFree(i, j) == kind ? std::min(least, across * across + up * up) : least;
      }
    }
    return least;
  }

  std::array<double, 2> world(double u, double v) const {
    return {-1 + kResolution * (std::cos(kYaw) * u - std::sin(kYaw) * v),
            -2 + kResolution * (std::sin(kYaw) * u + std::cos(kYaw) * v)};
  }

  /** The sum of cubic B-splines on the corners, at a point more than a cell inside the map. */
  double spline(double x, double y) const {
    const auto basis = [](double t) {
      return (std::pow(std::max(0.0, 2 - std::abs(t)), 3) - 4 * std::pow(std::max(0.0, 1 - std::abs(t)), 3)) / 6;
    };
    const double u = numbers[5] * (x + 1) + numbers[6] * (y + 2);
    const double v = numbers[5] * (y + 2) - numbers[6] * (x + 1);
    double sum = 0;
    for (int row = 0; row <= height; ++row) {
      for (int column = 0; column <= width; ++column) {
        const int square = words[row * (width + 1) + column] >> 1;
        sum += basis(u - column) * basis(v - row) * std::copysign(std::sqrt(std::abs(square)), square);
      }
    }
    return kResolution * sum;
  }

  int width, height;
  std::vector<bool> free;
  std::vector<int> words;
  std::vector<double> numbers;
};

/** Gives every reading of the first map at (x, y). */
Tape readings(const std::shared_ptr<MeasuredList>& maps) {
  Tape tape{2, 2 + kReadingCount, {}, {}, {}, nullptr, maps};
  for (int reading = 0; reading < kReadingCount; ++reading) {
    tape.code.push_back({Op::kCall, 2 + reading, 0, 1, 0, reading});
    tape.outputs.push_back(2 + reading);
  }
  return tape;
}

/** Points on the lines between cells, anywhere on and around the map, and nowhere. */
std::vector<double> pointsAround(const RandomMap& map, Random& random) {
  constexpr double kEndless = std::numeric_limits<double>::infinity();
  std::vector<double> points{NAN, 0, 0, NAN, kEndless, 1, 1, -kEndless, 1e300, -1e300, -1, -2};
  for (int i = 0; i < 2000; ++i) {
    const double u = (map.width + 4) * random.uniform() - 2;
    const double v = (map.height + 4) * random.uniform() - 2;
    const auto point = map.world(i % 3 == 0 ? std::round(u) : u, i % 4 == 0 ? std::round(v) : v);
    points.insert(points.end(), point.begin(), point.end());
  }
  return points;
}

TEST(CompiledMap, HasTheBitsOfThePlainDistanceOnEachMapThatItIsGiven) {
  for (const Kernels* kernels : supportedKernels()) {
    Random random(5);
    const auto maps = std::make_shared<MeasuredList>(1);
    const Tape tape = readings(maps);
    const auto evaluator = kernels->evaluator(tape);
    for (const RandomMap& map : {RandomMap(31, 17, random), RandomMap(1, 1, random), RandomMap(18, 40, random)}) {
      maps->front().define(map.words, map.numbers);
      const MapDistance plain(map.words, map.numbers);
      const std::vector<double> points = pointsAround(map, random);
      const int count = static_cast<int>(points.size() / 2);
      std::vector<double> results(count * kReadingCount);
      evaluator->evaluate(count, points.data(), 2, results.data());
      for (int i = 0; i < count; ++i) {
        const double expected = plain.at(points[2 * i], points[2 * i + 1]);
        const double actual = results[i * kReadingCount];
        ASSERT_TRUE(std::isnan(expected) ? std::isnan(actual) : actual == expected) << kernels->name << ", point " << i;
      }
    }
  }
}

TEST(CompiledMap, HasTheFiniteDifferencesOfItsSpline) {
  constexpr double kStep = 1e-4;
  Random random(6);
  const RandomMap map(24, 15, random);
  const auto maps = std::make_shared<MeasuredList>(1);
  maps->front().define(map.words, map.numbers);
  const Tape tape = readings(maps);
  for (const Kernels* kernels : supportedKernels()) {
    const auto evaluator = kernels->evaluator(tape);
    for (int i = 0; i < 50; ++i) {
      const auto point = map.world(1.1 + 21.8 * random.uniform(), 1.1 + 12.8 * random.uniform());
      const auto at = [&](int east, int north) {
        return map.spline(point[0] + east * kStep, point[1] + north * kStep);
      };
      std::array<double, kReadingCount> read{};
      evaluator->evaluate(1, point.data(), 2, read.data());
      EXPECT_NEAR(read[1], (at(1, 0) - at(-1, 0)) / (2 * kStep), 1e-4);
      EXPECT_NEAR(read[2], (at(0, 1) - at(0, -1)) / (2 * kStep), 1e-4);
      EXPECT_NEAR(read[3], (at(1, 0) - 2 * at(0, 0) + at(-1, 0)) / (kStep * kStep), 5e-3);
      EXPECT_NEAR(read[4], (at(1, 1) - at(1, -1) - at(-1, 1) + at(-1, -1)) / (4 * kStep * kStep), 5e-3);
      EXPECT_NEAR(read[5], (at(0, 1) - 2 * at(0, 0) + at(0, -1)) / (kStep * kStep), 5e-3);
    }
    std::array<double, kReadingCount> beyond{};
    evaluator->evaluate(1, map.world(-3, 20).data(), 2, beyond.data());
    EXPECT_NEAR(beyond[1], std::cos(kYaw) + std::sin(kYaw), 1e-12);
    EXPECT_NEAR(beyond[2], std::sin(kYaw) - std::cos(kYaw), 1e-12);
  }
}

}  // namespace
}  // namespace foreguard
