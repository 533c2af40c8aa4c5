#include "foreguard/solver.hpp"

#include <algorithm>
#include <cstddef>
#include <vector>

#include "search/search.hpp"

namespace foreguard {

class SolverState {
 public:
  explicit SolverState(const Transcription& transcription)
      : problem(transcription), search(transcription, chooseKernels()) {}

  const double* stateAt(const double* states, std::ptrdiff_t row) const { return states + row * problem.stateCount; }

  template <typename Number>
  Number* planAt(Number* plans, std::ptrdiff_t row) const {
    return plans == nullptr ? nullptr : plans + row * problem.planSize();
  }

  Trial simulate(const double* state, const double* inputs) {
    Trial trial{};
    search.simulator().simulate(1, &state, &inputs, &trial);
    return trial;
  }

  /** The value of the inputs that IPOPT ended with. */
  double collect(const double* state, double* inputs) {
    search.referee().ipopt().readInputs(inputs);
    return simulate(state, inputs).value;
  }

  const Transcription& problem;
  Search search;
  const StopState never;
};

Program::Program(const int* words, int wordCount, const double* numbers, int numberCount)
    : transcription_(new Transcription(decode(words, wordCount, numbers, numberCount))) {}

Program::~Program() { delete transcription_; }

StopFlag::StopFlag() : state_(new StopState) {}

StopFlag::~StopFlag() { delete state_; }

void StopFlag::raise() { state_->raise(); }

Solver::Solver(const Program& program) : state_(new SolverState(*program.transcription_)) {}

Solver::~Solver() { delete state_; }

bool Solver::solvePatch(int count, const double* states, const int* neighbours, long long seed, const StopFlag& stop,
                        double* values, signed char* status, double* inputs) {
  try {
    state_->search.solvePatch(count, states, neighbours, seed, *stop.state_);
  } catch (const Stopped&) {
    return false;
  }
  for (int i = 0; i < count; ++i) {
    state_->search.board().write(i, values + i, status + i, state_->planAt(inputs, i));
  }
  return true;
}

bool Solver::solvePoints(int count, const double* states, const double* starts, const StopFlag& stop, double* values,
                         signed char* status, double* inputs) {
  for (int i = 0; i < count; ++i) {
    try {
      state_->search.solvePoint(state_->stateAt(states, i), state_->planAt(starts, i), *stop.state_);
    } catch (const Stopped&) {
      return false;
    }
    state_->search.board().write(0, values + i, status + i, state_->planAt(inputs, i));
  }
  return true;
}

void Solver::simulate(int count, const double* states, const double* inputs, double* values) {
  std::vector<const double*> starts;
  std::vector<const double*> plans;
  for (int i = 0; i < count; ++i) {
    starts.push_back(state_->stateAt(states, i));
    plans.push_back(state_->planAt(inputs, i));
  }
  std::vector<Trial> trials(count);
  state_->search.simulator().simulate(count, starts.data(), plans.data(), trials.data());
  for (int i = 0; i < count; ++i) {
    values[i] = std::min(trials[i].value, state_->problem.cap);
  }
}

double Solver::solveOnce(const double* state, double* inputs) {
  const int reachStep = state_->simulate(state, inputs).reachStep;
  state_->search.referee().ipopt().solveCold(state, inputs, reachStep, Guess::kSimulated, state_->never);
  return state_->collect(state, inputs);
}

double Solver::solveNext(const double* state, double* inputs) {
  state_->search.referee().ipopt().solveNext(state, state_->never);
  return state_->collect(state, inputs);
}

void Solver::repeatDerivatives() { state_->search.referee().ipopt().repeatDerivatives(); }

void Solver::repeatKktSolve() { state_->search.referee().ipopt().repeatKktSolve(); }

long long Solver::solves() const { return state_->search.referee().solves(); }

long long Solver::corrections() const { return state_->search.corrections(); }

}  // namespace foreguard
