#include "lanes/tracking_gains.hpp"

#include <algorithm>

namespace foreguard::FOREGUARD_ISA {
namespace {

/** Beside 1 for the square of a state's error: the weight at F, and that of an input's change over its room. */
constexpr double kWeightAtF = 1e4;
constexpr double kInputWeight = 1e-2;
constexpr double kLeastRoom = 1e-6;

}  // namespace

TrackingGains::TrackingGains(const Transcription& problem, const Rollout& path)
    : problem_(problem),
      path_(path),
      size_(problem.stateCount + problem.inputCount),
      counts_(countTo(problem.steps)),
      cost_(problem.stateCount * problem.stateCount, 0.0),
      gains_(problem.planSize() * size_, 0.0) {}

void TrackingGains::run() {
  std::fill(cost_.begin(), cost_.end(), 0.0);
  stage_.run(problem_.steps - 1, problem_.steps);
}

/** The derivatives of the next state, by the states and then the inputs. */
std::vector<Values> TrackingGains::jacobianAt(Streams& streams) const {
  const int states = problem_.stateCount;
  const Block& block = problem_.quick.step;
  const Values z = read(streams(path_.stages, problem_.width()), problem_.width());
  const Values entries = inlineTape(streams, block.secondOrder, z, jit::Accuracy::kRough);
  std::vector<Values> jacobian(states, Values(size_));
  for (std::size_t e = 0; e < block.jacobian.size(); ++e) {
    const auto [row, column] = block.jacobian[e];
    if (row < states && column != states) {
      jacobian[row][column < states ? column : column - 1] = entries[e];
    }
  }
  return jacobian;
}

Value TrackingGains::roomOf(Streams& streams, int input) const {
  const Value planned = streams(path_.stages, problem_.width())[problem_.carried() + input];
  Value room = min(planned - problem_.lower[input], problem_.upper[input] - planned);
  const int rows = problem_.quick.step.rowCount;
  for (int r = problem_.scoreRows; r < rows; ++r) {
    room = min(streams(path_.rows, rows)[r], room);
  }
  return max(room, kLeastRoom);
}

void TrackingGains::traceStage(Streams& streams) {
  const int states = problem_.stateCount;
  const std::vector<Values> jacobian = jacobianAt(streams);
  const View cost = streams(cost_);
  const Value weight = ifEqual(streams(counts_, 1)[1], *streams(path_.reachStep), kWeightAtF, 1.0);
  std::vector<Values> hessian(size_, Values(size_));
  for (int b = 0; b < size_; ++b) {
    for (int i = 0; i < states; ++i) {
      Value pull = weight * jacobian[i][b];
      for (int j = 0; j < states; ++j) {
        pull += cost[std::max(i, j) * states + std::min(i, j)] * jacobian[j][b];
      }
      for (int a = b; a < size_; ++a) {
        hessian[a][b] += jacobian[i][a] * pull;
      }
    }
  }
  for (int last = size_ - 1; last >= states; --last) {
    const Value room = roomOf(streams, last - states);
    const Value inverse = -1.0 / (hessian[last][last] + kInputWeight / (room * room));
    for (int b = 0; b < last; ++b) {
      const Value gain = hessian[last][b] * inverse;
      streams(gains_, problem_.inputCount * size_).set((last - states) * size_ + b, gain);
      for (int a = b; a < last; ++a) {
        hessian[a][b] += hessian[last][a] * gain;
      }
    }
  }
  for (int a = 0; a < states; ++a) {
    for (int b = 0; b <= a; ++b) {
      cost.set(a * states + b, hessian[a][b]);
    }
  }
}

std::vector<double> TrackingGains::lawOf(int lane) const {
  const int gainCount = problem_.inputCount * size_;
  std::vector<double> law;
  for (int k = 0; k < problem_.steps; ++k) {
    for (int i = 0; i < size_; ++i) {
      law.push_back(path_.stages[k * problem_.width() + (i < problem_.stateCount ? i : i + 1)][lane]);
    }
    for (int i = 0; i < gainCount; ++i) {
      law.push_back(gains_[k * gainCount + i][lane]);
    }
  }
  return law;
}

Values TrackingGains::inputOf(const Transcription& problem, View law, const Values& x) {
  const int size = problem.stateCount + problem.inputCount;
  Values errors;
  for (int i = 0; i < problem.stateCount; ++i) {
    errors.push_back(x[i] - law[i]);
  }
  Values inputs;
  for (int j = 0; j < problem.inputCount; ++j) {
    const Value usual = law[problem.stateCount + j];
    Value wanted = usual;
    for (int b = 0; b < problem.stateCount + j; ++b) {
      wanted += law[(1 + j) * size + b] * errors[b];
    }
    inputs.push_back(ifEqual(wanted, wanted, min(problem.upper[j], max(problem.lower[j], wanted)), usual));
    errors.push_back(inputs.back() - usual);
  }
  return inputs;
}

}  // namespace foreguard::FOREGUARD_ISA
