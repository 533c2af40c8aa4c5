#pragma once

#include "search/node_graph.hpp"

namespace foreguard {

/** What the jobs at one node have shown so far. */
struct Experience {
  int tries = 0;
  int closeRivals = 0;
};

/**
 * The logarithm of the chance, up to a factor, that one more start finds a better branch at a node that has a path.
 *
 * A tenth of the nodes hold most of the missed branches. They lie in a dent, are held back late, after many choices,
 * have close rivals, or are on the rim, which no branch crosses.
 */
double riskAt(const RiskOptions& options, const NodeGraph& graph, int index, Experience experience);

}  // namespace foreguard
