#include "problem/path.hpp"

#include <algorithm>

namespace foreguard {

void startFromInputs(const Transcription& problem, const double* inputs, int reachStep, Path& path) {
  const int width = problem.width();
  path.stages.assign((problem.steps + 1) * width, 0);
  for (int k = 0; k < problem.steps; ++k) {
    std::copy_n(inputs + k * problem.inputCount, problem.inputCount,
                path.stages.begin() + k * width + problem.carried());
  }
  path.forgetDuals();
  path.reachStep = reachStep;
  path.merit = -kInfinity;
  path.miss = 0;
  path.converged = false;
}

void copyInputs(const Transcription& problem, const Path& path, double* inputs) {
  for (int k = 0; k < problem.steps; ++k) {
    std::copy_n(path.stages.begin() + k * problem.width() + problem.carried(), problem.inputCount,
                inputs + k * problem.inputCount);
  }
}

}  // namespace foreguard
