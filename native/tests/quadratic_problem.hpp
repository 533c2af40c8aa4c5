#pragma once

#include <vector>

#include "problem/transcription.hpp"

namespace foreguard {

/** constant + slope . z + z' curvature z / 2, where the curvature is symmetric and row-major, or empty. */
struct Quadratic {
  double constant = 0;
  std::vector<double> slope;
  std::vector<double> curvature{};

  int size() const { return static_cast<int>(slope.size()); }
  double bend(int i, int j) const { return curvature.empty() ? 0 : curvature[i * size() + j]; }
};

/** Writes a tape in which every result has a slot of its own. */
class TapeWriter {
 public:
  explicit TapeWriter(int inputCount) { tape.inputCount = tape.slotCount = inputCount; }

  int constant(double value) {
    tape.constants.push_back(value);
    return tape.slotCount++;
  }

  int mulAdd(int a, int b, int c) {
    tape.code.push_back({Op::kMulAdd, constant(0), a, b, c});
    return tape.code.back().target;
  }

  /** Entry i of slope + share * curvature z. */
  int slope(const Quadratic& function, int i, double share) {
    int sum = constant(function.slope[i]);
    for (int j = 0; j < function.size(); ++j) {
      sum = mulAdd(constant(share * function.bend(i, j)), j, sum);
    }
    return sum;
  }

  Tape tape;
};

/** A block with dense derivatives. Its score is its first row plus s, and it always meets F and U. */
inline Block blockOf(const Transcription& problem, int nextCount, const std::vector<Quadratic>& functions) {
  Block block;
  block.nextCount = nextCount;
  block.rowCount = static_cast<int>(functions.size()) - nextCount;
  const int size = functions[0].size();
  const int firstWeight = problem.width() + 1;
  TapeWriter values(firstWeight);
  TapeWriter first(firstWeight);
  TapeWriter second(firstWeight + block.functionCount());
  for (int f = 0; f < block.functionCount(); ++f) {
    int value = values.constant(functions[f].constant);
    for (int i = 0; i < size; ++i) {
      value = values.mulAdd(values.slope(functions[f], i, 0.5), i, value);
      block.jacobian.push_back({f, i});
      first.tape.outputs.push_back(first.slope(functions[f], i, 1));
      second.tape.outputs.push_back(second.slope(functions[f], i, 1));
    }
    values.tape.outputs.push_back(value);
  }
  const int score = values.mulAdd(values.constant(1), problem.stateCount, values.tape.outputs[nextCount]);
  const int zero = values.constant(0);
  values.tape.outputs.insert(values.tape.outputs.end(), {score, zero, zero, zero});
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j <= i; ++j) {
      int sum = second.constant(0);
      for (int f = 0; f < block.functionCount(); ++f) {
        sum = second.mulAdd(second.constant(functions[f].bend(i, j)), firstWeight + f, sum);
      }
      block.hessian.push_back({i, j});
      second.tape.outputs.push_back(sum);
    }
  }
  block.values = values.tape;
  block.firstOrder = first.tape;
  block.secondOrder = second.tape;
  return block;
}

/** One step of x' = x + u / 10 - 0.2 and y' = y, with |u| <= 0.2 and h = x twice over. So H = x - 0.18. */
inline Transcription driftProblem() {
  Transcription problem;
  problem.stateCount = 2;
  problem.inputCount = 1;
  problem.steps = 1;
  problem.scoreRows = 2;
  problem.stepTime = 1;
  problem.cap = 1e9;
  problem.lower = {-0.2};
  problem.upper = {0.2};
  const Quadratic row{0, {1, 0, -1, 0}};
  const Quadratic lastRow{0, {1, 0, -1}};
  problem.exact = {blockOf(problem, 3, {{-0.2, {1, 0, 0, 0.1}}, {0, {0, 1, 0, 0}}, {0, {0, 0, 1, 0}}, row, row}),
                   blockOf(problem, 0, {lastRow, lastRow}), blockOf(problem, 0, {{0.3, {0, 0, 0}}})};
  problem.quick = problem.exact;
  return problem;
}

}  // namespace foreguard
