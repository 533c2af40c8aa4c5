#include "sensitivity.hpp"

#include <algorithm>
#include <functional>

namespace foreguard {

Sensitivity::Sensitivity(const Transcription& problem, const Kernels& kernels)
    : problem_(problem), kernels_(kernels), blocks_(problem.pNorm ? problem.quick : problem.exact) {}

void Sensitivity::ofPath(const Path& path, double* gradient) {
  const RowLayout rows(problem_);
  arguments_.assign(path.stages.begin(), path.stages.begin() + problem_.width());
  std::vector<double> weights(problem_.carried(), 0);
  std::transform(path.costates.begin(), path.costates.begin() + problem_.stateCount, weights.begin(), std::negate());
  weights.insert(weights.end(), path.duals.begin(), path.duals.begin() + rows.perStep);
  std::fill_n(gradient, problem_.stateCount, 0);
  add(blocks_.step, weights, gradient);
}

void Sensitivity::ofFirstScore(const double* state, double* gradient) {
  arguments_.assign(problem_.width() + 1, 0);
  std::copy_n(state, problem_.stateCount, arguments_.begin());
  const Block& block = blocks_.last;
  std::vector<double> values(block.values.outputs.size());
  kernels_.evaluator(block.values)->evaluate(1, arguments_.data(), 0, values.data());
  std::vector<double> weights(block.rowCount, 0);
  weights[std::min_element(values.begin(), values.begin() + block.rowCount) - values.begin()] = 1;
  std::fill_n(gradient, problem_.stateCount, 0);
  add(block, weights, gradient);
}

void Sensitivity::add(const Block& block, const std::vector<double>& weights, double* gradient) const {
  const Tape& tape = problem_.pNorm ? block.secondOrder : block.firstOrder;
  std::vector<double> arguments = arguments_;
  arguments.resize(tape.inputCount, 0);
  std::vector<double> entries(tape.outputs.size());
  kernels_.evaluator(tape)->evaluate(1, arguments.data(), 0, entries.data());
  for (std::size_t e = 0; e < block.jacobian.size(); ++e) {
    const auto [row, column] = block.jacobian[e];
    if (column < problem_.stateCount && weights[row] != 0) {
      gradient[column] += weights[row] * entries[e];
    }
  }
}

}  // namespace foreguard
