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
      counts_(countTo(problem.steps)) {}

void Flight::reset(const Lanes& steered) {
  std::copy(path_.stages.begin(), path_.stages.end(), stages.begin());
  std::copy_n(path_.stages.begin(), problem_.stateCount, step_.origin.begin());
  steered_ = steered;
  if (any(steered)) {
    gains_.run();
  }
}

void Flight::run(const Lanes& wanted, double accuracy, double precision, const StopState& stop) {
  step_.begin(wanted, min(path_.value, problem_.cap), accuracy, precision);
  bound = charged = miss = mostMiss = leastMiss = kInfinity;
  drift = change_ = 0.0;
  Routine& input = any(steered_) ? steeredInput_ : plannedInput_;
  const int checks = problem_.continuous.checks;
  for (int k = 0; k < problem_.steps; ++k) {
    stop.throwIfRaised();
    node_.run(k);
    input.run(k);
    for (int check = 0; check < checks; ++check) {
      step_.run((k + static_cast<double>(check) / checks) * problem_.stepTime);
    }
  }
  lastNode_.run(problem_.steps);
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
  const Values x = read(streams(step_.state), problem_.stateCount);
  const Values now = measuresOf(streams, problem_.quick.last, x);
  const Values then = measuresOf(streams, problem_.quick.last, read(before, problem_.stateCount));
  for (int i = 0; i < problem_.stateCount; ++i) {
    const Value scale = AdaptiveStep::scaleOf(x[i], streams(step_.origin)[i]);
    streams(drift).set(max(distance(x[i], before[i]) / scale, *streams(drift)));
    before.set(i, choose(*streams(step_.flying), x[i], before[i]));
  }
  const Value change = distance(now[kScore], then[kScore]);
  const Value least = min(now[kScore], *streams(step_.bound));
  lower(bound, least);
  lower(charged, least - max(change, *streams(change_)));
  lower(step_.checked, now[kScore]);
  streams(change_).set(change);
  streams(step_.bound).set(kInfinity);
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
    streams(step_.input).set(j, u[j]);
    flown.set(j, choose(*streams(step_.flying), u[j], flown[j]));
  }
}

}  // namespace foreguard::FOREGUARD_ISA
