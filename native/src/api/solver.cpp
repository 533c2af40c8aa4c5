#include "foreguard/solver.hpp"

#include <algorithm>
#include <cstddef>
#include <limits>
#include <utility>
#include <vector>

#include "search/search.hpp"
#include "search/sensitivity.hpp"

namespace foreguard {

class SolverState {
 public:
  explicit SolverState(Transcription program) : problem(std::move(program)), search(problem, chooseKernels()) {}

  const double* stateAt(const double* states, std::ptrdiff_t row) const { return states + row * problem.stateCount; }

  template <typename Number>
  Number* planAt(Number* plans, std::ptrdiff_t row) const {
    return plans == nullptr ? nullptr : plans + row * problem.planSize();
  }

  using Rows = std::vector<const double*>;

  std::pair<Rows, Rows> rowsOf(int count, const double* states, const double* inputs) const {
    std::pair<Rows, Rows> rows;
    for (int i = 0; i < count; ++i) {
      rows.first.push_back(stateAt(states, i));
      rows.second.push_back(planAt(inputs, i));
    }
    return rows;
  }

  Trial simulate(const double* state, const double* inputs) {
    Trial trial{};
    search.simulator().simulate(1, &state, &inputs, &trial);
    return trial;
  }

  void gradient(const double* state, double* slopes) {
    std::fill_n(slopes, problem.stateCount, std::numeric_limits<double>::quiet_NaN());
    if (search.graph().size() != 1 || !search.graph()[0].witnessed()) {
      return;
    }
    const Node& node = search.graph()[0];
    if (node.witness.value >= problem.cap) {
      std::fill_n(slopes, problem.stateCount, 0);
    } else if (node.settled()) {
      gradientOfFirstScore(problem, state, slopes);
    } else if (const Path optimum = optimumAt(node, state); !optimum.duals.empty()) {
      gradientOfPath(problem, optimum, slopes);
    } else if (node.path.exists() && node.path.converged && node.path.merit > node.witness.value - 2 * tolerance) {
      std::copy(node.path.gradient.begin(), node.path.gradient.end(), slopes);
    }
  }

  /** IPOPT's optimum on the witness's branch, whose duals are sharper than the corrector's. Empty if it finds none. */
  Path optimumAt(const Node& node, const double* state) {
    if (problem.pNorm) {
      return {};
    }
    IpoptSolver& ipopt = search.polisher().ipopt();
    const double* inputs = node.witness.inputs.data();
    const bool onBranch = node.path.exists() && node.path.merit > node.witness.value - 2 * tolerance;
    const IpoptOutcome outcome =
        onBranch ? ipopt.solveFrom(node.path, never)
                 : ipopt.solveCold(state, inputs, simulate(state, inputs).reachStep, Guess::kSimulated, never);
    Path optimum = ipopt.solution(state);
    const bool reached = optimum.stages[problem.stateCount] > node.witness.value - 2 * tolerance;
    return outcome == IpoptOutcome::kSolved && reached ? optimum : Path{};
  }

  const Transcription problem;
  Search search;
  const StopState never;
  /** That of the last solve. */
  double tolerance = 0;
};

StopFlag::StopFlag() : state_(new StopState) {}

StopFlag::~StopFlag() { delete state_; }

void StopFlag::raise() { state_->raise(); }

Solver::Solver(const int* words, int wordCount, const double* numbers, int numberCount)
    : state_(new SolverState(decode(words, wordCount, numbers, numberCount))) {}

Solver::~Solver() { delete state_; }

void Solver::setParameters(const double* values, int count) { state_->problem.setParameters(values, count); }

void Solver::define(int index, const int* words, int wordCount, const double* numbers, int numberCount) {
  state_->problem.define(index, {words, words + wordCount}, {numbers, numbers + numberCount});
}

bool Solver::solvePatch(const CallOptions& options, int count, const double* states, const int* firstNeighbour,
                        const int* neighbours, long long seed, const StopFlag& stop, double* values,
                        signed char* status, double* inputs) {
  state_->search.configure({options});
  state_->tolerance = options.tolerance;
  try {
    state_->search.solvePatch(count, states, {firstNeighbour, neighbours}, seed, *stop.state_,
                              options.warm ? inputs : nullptr);
  } catch (const Stopped&) {
    return false;
  }
  for (int i = 0; i < count; ++i) {
    state_->search.graph().write(i, values + i, status + i, state_->planAt(inputs, i));
  }
  return true;
}

bool Solver::solvePoints(const CallOptions& options, int count, const double* states, const double* starts,
                         const StopFlag& stop, double* values, signed char* status, double* inputs) {
  state_->search.configure({options});
  state_->tolerance = options.tolerance;
  for (int i = 0; i < count; ++i) {
    try {
      state_->search.solvePoint(state_->stateAt(states, i), state_->planAt(starts, i), *stop.state_);
    } catch (const Stopped&) {
      return false;
    }
    state_->search.graph().write(0, values + i, status + i, state_->planAt(inputs, i));
  }
  return true;
}

void Solver::gradient(const double* state, double* slopes) { state_->gradient(state, slopes); }

void Solver::simulate(int count, const double* states, const double* inputs, double* values) {
  const auto [starts, plans] = state_->rowsOf(count, states, inputs);
  std::vector<Trial> trials(count);
  state_->search.simulator().simulate(count, starts.data(), plans.data(), trials.data());
  for (int i = 0; i < count; ++i) {
    values[i] = std::min(trials[i].value, state_->problem.cap);
  }
}

bool Solver::verify(const CallOptions& options, int count, const double* states, const double* inputs,
                    const StopFlag& stop, double* verdicts, double* flownInputs, double* flownStates) {
  const auto [starts, plans] = state_->rowsOf(count, states, inputs);
  std::vector<Verdict> found(count);
  try {
    state_->search.verifier().verify(count, starts.data(), plans.data(), options, *stop.state_, found.data(),
                                     {flownInputs, flownStates});
  } catch (const Stopped&) {
    return false;
  }
  for (const Verdict& each : found) {
    for (const double number : {each.value, each.simulated, each.checked, each.estimate, each.drift}) {
      *verdicts++ = number;
    }
  }
  return true;
}

const Summary& Solver::summary() const { return state_->search.summary(); }

}  // namespace foreguard
