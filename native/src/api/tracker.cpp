#include "foreguard/tracker.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "online/online_search.hpp"

namespace foreguard {

namespace {

/**
 * A coarse solution stays further inside its bounds. It is then a better start for the next one, and its feedback has
 * more room. The score spans about 8.
 */
constexpr double kCoarsest = 0.3;

}  // namespace

class TrackerState {
 public:
  TrackerState(Transcription program, bool isQuick)
      : problem(withLanes(std::move(program), isQuick ? kLanes / 2 : kLanes)),
        search(problem, chooseKernels(), isQuick ? kCoarsest : 0) {}

  static Transcription withLanes(Transcription program, int lanes) {
    program.correctorLanes = lanes;
    return program;
  }

  /** A slope that is unknown or not finite becomes 0. */
  void writeGradient(const std::vector<double>& known, double* gradient) const {
    for (int i = 0; i < problem.stateCount; ++i) {
      gradient[i] = known.empty() || !std::isfinite(known[i]) ? 0 : known[i];
    }
  }

  /** Each input's gains are on the state, the level and the inputs before it. This puts them on the state alone. */
  void writeStep(const Path& path, int step, double rise, double* numbers) const {
    const std::ptrdiff_t states = problem.stateCount;
    const std::ptrdiff_t count = problem.inputCount;
    const double* stage = &path.stages[static_cast<std::size_t>(step) * problem.width()];
    const double* planned = stage + problem.carried();
    double* inputs = std::copy_n(stage, states, numbers);
    double* slopes = std::copy_n(planned, count, inputs);
    std::fill_n(slopes, count * states, 0.0);
    const double* gains = path.gains.data() + step * (path.gains.size() / problem.steps);
    for (int j = 0; j < count && !path.gains.empty(); gains += problem.carried() + j++) {
      double* row = slopes + j * states;
      std::transform(gains, gains + states, row, [](double gain) { return -gain; });
      inputs[j] -= gains[states] * rise;
      for (int before = 0; before < j; ++before) {
        const double gain = gains[states + 1 + before];
        inputs[j] -= gain * (inputs[before] - planned[before]);
        for (int i = 0; i < states; ++i) {
          row[i] -= gain * slopes[before * states + i];
        }
      }
    }
  }

  const Transcription problem;
  OnlineSearch search;
};

Tracker::Tracker(const int* words, int wordCount, const double* numbers, int numberCount, bool isQuick)
    : state_(new TrackerState(decode(words, wordCount, numbers, numberCount), isQuick)) {}

Tracker::~Tracker() { delete state_; }

void Tracker::setParameters(const double* values, int count) { state_->problem.setParameters(values, count); }

void Tracker::define(int index, const int* words, int wordCount, const double* numbers, int numberCount) {
  state_->problem.define(index, {words, words + wordCount}, {numbers, numbers + numberCount});
}

void Tracker::prepare(const CallOptions& options) { state_->search.prepare(options); }

void Tracker::search(const CallOptions& options, const double* state, double room) {
  state_->search.search(options, state, room);
}

void Tracker::restart(const CallOptions& options, const double* state, double room) {
  state_->search.restart(options, state, room);
}

int Tracker::seek(int budget, double room) { return state_->search.seek(budget, room); }

double Tracker::miss() const {
  const Branches& branches = state_->search.branches();
  return branches.size() > 0 ? branches[0].path.miss : kInfinity;
}

void Tracker::shift(int state, double change) { state_->search.shift(state, change); }

double Tracker::arrive(const double* state, double* gradient) {
  Branches& branches = state_->search.branches();
  branches.rank(state);
  if (branches.size() == 0) {
    state_->writeGradient({}, gradient);
    return -kInfinity;
  }
  state_->writeGradient(branches[0].path.gradient, gradient);
  return branches.value(branches[0].path, state);
}

void Tracker::launch(const double* states, int count, bool canWait) { state_->search.launch(states, count, canWait); }

void Tracker::suggest(const double* inputs) { state_->search.suggest(inputs); }

void Tracker::suggestStates(const double* states) { state_->search.suggestStates(states); }

int Tracker::iterate(int budget, int awaited) { return state_->search.iterate(budget, awaited); }

double Tracker::solved(double* gradient) const {
  state_->writeGradient(state_->search.ownGradient(), gradient);
  return state_->search.ownValue();
}

double Tracker::predict(const double* state) const {
  const Branches& branches = state_->search.branches();
  double best = -kInfinity;
  for (int rank = 0; rank < branches.size(); ++rank) {
    best = std::max(best, rank == 0 ? branches.value(branches.nearest(state), state)
                                    : branches.trusted(branches[rank].path, state));
  }
  return best;
}

bool Tracker::policy(int rank, const double* state, double* numbers) const {
  const Transcription& problem = state_->problem;
  const Branches& branches = state_->search.branches();
  if (rank >= branches.size()) {
    return false;
  }
  const Path& path = rank == 0 ? branches.nearest(state) : branches[rank].path;
  const double rise = branches.reaches(path) ? path.rise(path.stages.data(), state) : 0;
  const std::ptrdiff_t size = problem.stateCount + problem.inputCount * (1 + problem.stateCount);
  for (int step = 0; step < problem.steps; ++step) {
    state_->writeStep(path, step, rise, numbers + step * size);
  }
  return true;
}

}  // namespace foreguard
