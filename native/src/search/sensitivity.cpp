#include "search/sensitivity.hpp"

#include <algorithm>
#include <functional>

#include "kernels/kernels.hpp"

namespace foreguard {
namespace {

using Vector = std::vector<double>;

/** The epigraph form, with the best derivatives that the problem has of it. */
const Blocks& epigraphForm(const Transcription& problem) { return problem.pNorm ? problem.quick : problem.exact; }

/** Arguments beyond those passed are 0. */
Vector evaluate(const Tape& tape, Vector arguments) {
  arguments.resize(tape.inputCount, 0);
  Vector outputs(tape.outputs.size());
  chooseKernels().evaluator(tape)->evaluate(1, arguments.data(), 0, outputs.data());
  return outputs;
}

/** Sums the rows of a block's Jacobian by the state, with a weight for each function. */
void weighJacobian(const Transcription& problem, const Block& block, const Vector& arguments, const Vector& weights,
                   double* gradient) {
  const Vector entries = evaluate(problem.pNorm ? block.secondOrder : block.firstOrder, arguments);
  std::fill_n(gradient, problem.stateCount, 0);
  for (std::size_t e = 0; e < block.jacobian.size(); ++e) {
    const auto [row, column] = block.jacobian[e];
    if (column < problem.stateCount && weights[row] != 0) {
      gradient[column] += weights[row] * entries[e];
    }
  }
}

}  // namespace

void gradientOfPath(const Transcription& problem, const Path& path, double* gradient) {
  const Vector firstStage(path.stages.begin(), path.stages.begin() + problem.width());
  Vector weights(problem.carried(), 0);
  std::transform(path.costates.begin(), path.costates.begin() + problem.stateCount, weights.begin(), std::negate());
  weights.insert(weights.end(), path.duals.begin(), path.duals.begin() + RowLayout(problem).perStep);
  weighJacobian(problem, epigraphForm(problem).step, firstStage, weights, gradient);
}

void gradientOfFirstScore(const Transcription& problem, const double* state, double* gradient) {
  const Vector arguments(state, state + problem.stateCount);
  const Block& block = epigraphForm(problem).last;
  const Vector values = evaluate(block.values, arguments);
  Vector weights(block.rowCount, 0);
  weights[std::min_element(values.begin(), values.begin() + block.rowCount) - values.begin()] = 1;
  weighJacobian(problem, block, arguments, weights, gradient);
}

}  // namespace foreguard
