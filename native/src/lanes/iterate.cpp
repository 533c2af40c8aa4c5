#include "lanes/iterate.hpp"

#include <algorithm>

namespace foreguard::FOREGUARD_ISA {

Iterate::Iterate(const Transcription& source)
    : problem(source),
      layout(source),
      counts(countTo(source.steps)),
      stages((source.steps + 1) * source.width(), 0.0),
      reached(source.carried(), 0.0),
      gaps((source.steps + 1) * source.stateCount, 0.0),
      costates(source.steps * source.stateCount, 0.0),
      rows(layout.count, 1.0),
      slack(layout.count, 1.0),
      dual(layout.count, 1.0),
      excess(source.quick.terminal.rowCount, 1.0) {}

double Iterate::missCost(const LaneArray& values, int lane, double extra) const {
  double cost = 0;
  for (int r = layout.terminal; r < layout.lower; ++r) {
    cost += (dual[r][lane] + extra) * std::max(-values[r][lane], 0.0);
  }
  return cost;
}

Value Iterate::nextGap(Streams& streams, int i) const {
  const Value share = *streams(openness);
  return choose(share, share * streams(gaps, problem.stateCount)[problem.stateCount + i], 0.0);
}

}  // namespace foreguard::FOREGUARD_ISA
