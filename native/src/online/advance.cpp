#include "online/advance.hpp"

#include <algorithm>
#include <cstddef>

namespace foreguard {

namespace {

/** At most this share of a path is taken to have been passed. */
constexpr double kMostPassed = 0.25;

/** Returns after how many steps a path comes nearest to a state. */
double stepsTo(const Transcription& problem, const Path& path, const double* state) {
  double nearest = 0;
  double least = kInfinity;
  for (int k = 0; k < kMostPassed * problem.steps; ++k) {
    const double* from = &path.stages[static_cast<std::size_t>(k) * problem.width()];
    const double* to = from + problem.width();
    double along = 0;
    double length = 0;
    double squared = 0;
    for (int i = 0; i < problem.stateCount; ++i) {
      along += (state[i] - from[i]) * (to[i] - from[i]);
      length += (to[i] - from[i]) * (to[i] - from[i]);
      squared += (state[i] - from[i]) * (state[i] - from[i]);
    }
    const double share = along > 0 ? std::min(1.0, along / length) : 0;
    squared += share * (share * length - 2 * along);
    if (squared < least) {
      least = squared;
      nearest = k + share;
    }
  }
  return nearest;
}

/** Resamples `count` blocks of `size` numbers in place. The first moves on by `passed` blocks, and the last stays. */
void stretch(double* blocks, int count, std::ptrdiff_t size, double passed) {
  for (int k = 0; k + 1 < count; ++k) {
    const double place = k + std::min(passed / (count - 1), 1.0) * (count - 1 - k);
    const int before = std::min(static_cast<int>(place), count - 2);
    const double* source = blocks + before * size;
    for (std::ptrdiff_t i = 0; i < size; ++i) {
      blocks[k * size + i] = source[i] + (place - before) * (source[size + i] - source[i]);
    }
  }
}

}  // namespace

void advancePath(const Transcription& problem, const Path& path, const double* state, Path& start) {
  start = path;
  const double passed = stepsTo(problem, path, state);
  if (passed == 0 || path.duals.empty()) {
    return;
  }
  const int steps = problem.steps;
  const std::ptrdiff_t width = problem.width();
  std::copy_n(&path.stages[(steps - 1) * width + problem.carried()], problem.inputCount,
              &start.stages[steps * width + problem.carried()]);
  stretch(start.stages.data(), steps + 1, width, passed);
  const double rise = path.miss > 0 ? 0 : path.rise(path.stages.data(), start.stages.data());
  for (int k = 0; k <= steps; ++k) {
    start.stages[k * width + problem.stateCount] += rise;
  }
  start.merit += rise;
  const RowLayout rows(problem);
  stretch(start.duals.data(), steps, rows.perStep, passed);
  stretch(&start.duals[rows.lower], steps, problem.inputCount, passed);
  stretch(&start.duals[rows.upper], steps, problem.inputCount, passed);
  stretch(start.costates.data(), static_cast<int>(start.costates.size()) / problem.stateCount, problem.stateCount,
          passed);
  stretch(start.gains.data(), steps, static_cast<std::ptrdiff_t>(start.gains.size()) / steps, passed);
}

}  // namespace foreguard
