#include "search/risk.hpp"

#include <algorithm>
#include <cmath>

namespace foreguard {
namespace {

/** Single precision is enough, and twice as fast. */
double logOf(double number) { return std::log(static_cast<float>(number)); }

}  // namespace

double riskAt(const RiskOptions& options, const NodeGraph& graph, int index, Experience experience) {
  const Node& node = graph[index];
  double risk = (node.path.converged ? 0 : options.inDoubt) + (node.path.terminalBinds ? options.heldByF : 0);
  double shortfall = 0;
  for (int link = graph.firstLink(index); link < graph.firstLink(index + 1); ++link) {
    const int other = graph.neighbour(link);
    if (other < 0) {
      risk += options.onRim;
    } else if (!node.witnessed()) {
      risk += graph[other].witnessed() ? options.besideReach : 0;
    } else {
      const double* there = graph[other].state;
      const double rise = (graph.rise(index, node.state, there) + graph.rise(other, node.state, there)) / 2;
      shortfall = std::max(shortfall, graph[other].witness.value - node.witness.value - rise);
    }
  }
  const double room = std::clamp((node.ceiling - node.path.merit) / options.fullRoom, 1e-4, 1.0);
  return risk + options.roomPower * logOf(room) + options.latePower * logOf(1 + options.lateWeight * node.lateness) +
         options.shortfallPower * logOf(std::min(shortfall, options.mostShortfall) + options.leastShortfall) +
         options.rivalPower * logOf(1 + std::min(experience.closeRivals, options.closeRivals)) -
         options.triesPower * logOf(1 + experience.tries);
}

}  // namespace foreguard
