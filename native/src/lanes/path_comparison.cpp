#include "lanes/path_comparison.hpp"

#include <algorithm>

#include "lanes/adaptive_step.hpp"

namespace foreguard::FOREGUARD_ISA {

PathComparison::PathComparison(const Transcription& problem, int groups)
    : problem_(problem), before_(firstEntry(groups), 0.0), flown_(before_), origin_(problem.stateCount, 0.0) {
  for (int node = 0; node < groups * (problem.steps + 1); ++node) {
    counts_.emplace_back(node % (problem.steps + 1));
  }
}

void PathComparison::run(int group) {
  std::copy_n(before(group), origin_.size(), origin_.begin());
  bound_ = charged_ = checked_ = mostMiss_ = leastMiss_ = kInfinity;
  drift_ = change_ = 0.0;
  const int first = group * (problem_.steps + 1);
  node_.run(first, problem_.steps);
  lastNode_.run(first + problem_.steps);
}

Values PathComparison::measuresAt(Streams& streams, Values x) const {
  const Block& block = problem_.quick.last;
  x.resize(problem_.width());
  x.push_back(*streams(counts_, 1) * problem_.stepTime);
  const Values outputs = inlineTape(streams, block.values, x, jit::Accuracy::kFull);
  return {outputs.begin() + block.functionCount(), outputs.end()};
}

/** Closes the step that ends at the routine's node. */
void PathComparison::traceNode(Streams& streams, bool mayReach) {
  const auto lower = [&](const Lanes& lanes, Value other) { streams(lanes).set(min(other, *streams(lanes))); };
  const auto distance = [](Value a, Value b) { return min(abs(a - b), kInfinity); };
  const View arrival = streams(flown_, problem_.carried());
  const Values x = read(arrival, problem_.stateCount);
  const Values earlier = read(streams(before_, problem_.carried()), problem_.stateCount);
  const Values now = measuresAt(streams, x);
  const Values then = measuresAt(streams, earlier);
  for (int i = 0; i < problem_.stateCount; ++i) {
    const Value scale = AdaptiveStep::scaleOf(x[i], streams(origin_)[i]);
    streams(drift_).set(max(distance(x[i], earlier[i]) / scale, *streams(drift_)));
  }
  const Value change = distance(now[kScore], then[kScore]);
  const Value least = min(now[kScore], arrival[problem_.stateCount]);
  lower(bound_, least);
  lower(charged_, least - max(change, *streams(change_)));
  lower(checked_, now[kScore]);
  streams(change_).set(change);
  if (mayReach) {
    const Value doubt = distance(now[kMiss], then[kMiss]);
    lower(mostMiss_, now[kMiss] + doubt);
    lower(leastMiss_, now[kMiss] - doubt);
  }
}

}  // namespace foreguard::FOREGUARD_ISA
