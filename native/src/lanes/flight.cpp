#include "lanes/flight.hpp"

#include <algorithm>

namespace foreguard::FOREGUARD_ISA {

Flight::Flight(const Transcription& problem, const Rollout& path)
    : inputs(problem.planSize(), 0.0),
      stages(path.stages.size(), 0.0),
      problem_(problem),
      path_(path),
      gains_(problem, path),
      step_(problem),
      counts_(countTo(problem.steps)),
      arrivals_((problem.steps + 1) * (problem.stateCount + 1), 0.0) {}

void Flight::reset(const Lanes& steered) {
  std::copy(path_.stages.begin(), path_.stages.end(), stages.begin());
  std::copy_n(path_.stages.begin(), problem_.stateCount, step_.origin.begin());
  steered_ = steered;
  if (any(steered)) {
    gains_.run();
  }
}

void Flight::run(const Lanes& wanted, double accuracy, const Lanes& precision, const StopState& stop) {
  step_.begin(wanted, min(path_.value, problem_.cap), accuracy, precision);
  bound = charged = miss = mostMiss = leastMiss = kInfinity;
  drift = change_ = 0.0;
  runs_ = 0.0;
  while (dispatch()) {
    stop.throwIfRaised();
    step_.advance();
  }
  node_.run(0, problem_.steps);
  lastNode_.run(problem_.steps);
}

/** Sends on the lanes that stand at a check, all at the same one together. Returns false if no lane is under way. */
bool Flight::dispatch() {
  const int checks = problem_.continuous.checks;
  Lanes waiting = choose(step_.left(), 0.0, ifLess(problem_.steps * checks, runs_, 0.0, step_.flying));
  for (int lane = 0; lane < kLanes; ++lane) {
    if (waiting[lane] == 0) {
      continue;
    }
    const int k = static_cast<int>(runs_[lane]) / checks;
    const int check = static_cast<int>(runs_[lane]) % checks;
    present_ = ifEqual(runs_, runs_[lane], waiting, 0.0);
    waiting -= present_;
    runs_ += present_;
    if (check == 0) {
      arrival_.run(k);
    }
    if (k < problem_.steps) {
      if (check == 0) {
        (any(steered_) ? steeredInput_ : plannedInput_).run(k);
      }
      step_.setOff(present_, (k + static_cast<double>(check) / checks) * problem_.stepTime);
    }
  }
  return any(step_.left());
}

void Flight::traceArrival(Streams& streams) {
  const View arrival = streams(arrivals_, problem_.stateCount + 1);
  const Value present = *streams(present_);
  const Value stepBound = *streams(step_.bound);
  for (int i = 0; i <= problem_.stateCount; ++i) {
    arrival.set(i, choose(present, i < problem_.stateCount ? streams(step_.state)[i] : stepBound, arrival[i]));
  }
  streams(step_.bound).set(choose(present, kInfinity, stepBound));
}

Values Flight::measuresOf(Streams& streams, const Block& block, Values x, const Values& u) const {
  x.emplace_back(0.0);
  x.insert(x.end(), u.begin(), u.end());
  x.resize(problem_.width());
  x.push_back(*streams(counts_, 1) * problem_.stepTime);
  const Values outputs = inlineTape(streams, block.values, x, jit::Accuracy::kFull);
  return {outputs.begin() + block.functionCount(), outputs.end()};
}

/** Closes the step that ends at the routine's node. */
void Flight::traceNode(Streams& streams, bool mayReach) {
  const auto lower = [&](const Lanes& lanes, Value other) { streams(lanes).set(min(other, *streams(lanes))); };
  const auto distance = [](Value a, Value b) { return min(abs(a - b), kInfinity); };
  const View before = streams(stages, problem_.width());
  const View arrival = streams(arrivals_, problem_.stateCount + 1);
  const Values x = read(arrival, problem_.stateCount);
  const Values now = measuresOf(streams, problem_.quick.last, x);
  const Values then = measuresOf(streams, problem_.quick.last, read(before, problem_.stateCount));
  for (int i = 0; i < problem_.stateCount; ++i) {
    const Value scale = AdaptiveStep::scaleOf(x[i], streams(step_.origin)[i]);
    streams(drift).set(max(distance(x[i], before[i]) / scale, *streams(drift)));
    before.set(i, choose(*streams(step_.flying), x[i], before[i]));
  }
  const Value change = distance(now[kScore], then[kScore]);
  const Value least = min(now[kScore], arrival[problem_.stateCount]);
  lower(bound, least);
  lower(charged, least - max(change, *streams(change_)));
  lower(step_.checked, now[kScore]);
  streams(change_).set(change);
  if (mayReach) {
    const Value doubt = distance(now[kMiss], then[kMiss]);
    lower(miss, now[kMiss]);
    lower(mostMiss, now[kMiss] + doubt);
    lower(leastMiss, now[kMiss] - doubt);
  }
}

/** Feedback that would break an input constraint is left out. */
void Flight::traceInput(Streams& streams, bool steers) {
  Values u = read(streams(path_.stages, problem_.width()) + problem_.carried(), problem_.inputCount);
  if (steers) {
    const Values x = read(streams(step_.state), problem_.stateCount);
    const Values steered = gains_.inputAt(streams, x);
    const Value inputMiss = measuresOf(streams, problem_.quick.step, x, steered)[kInputMiss];
    for (int j = 0; j < problem_.inputCount; ++j) {
      u[j] = choose(ifLess(inputMiss, kInputSlack, *streams(steered_), 0.0), steered[j], u[j]);
    }
  }
  for (int j = 0; j < problem_.inputCount; ++j) {
    const View flown = streams(inputs, problem_.inputCount);
    streams(step_.input).set(j, choose(*streams(present_), u[j], streams(step_.input)[j]));
    flown.set(j, choose(*streams(present_), u[j], flown[j]));
  }
}

}  // namespace foreguard::FOREGUARD_ISA
