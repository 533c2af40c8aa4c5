#pragma once

#include "search/node_graph.hpp"

namespace foreguard {

/**
 * Predicts where a branch that has lost at one node would win.
 *
 * A branch may be the best on only a few nodes, at which no start is likely to be tried. But it
 * exists, as a loser, on many more. The difference between its gradient and the winner's points
 * the way.
 */
struct BranchPredictor {
  /** An estimate of a branch's optimum at its node, also where the corrector stopped early. */
  double estimate(const Path& path) const;

  /** The node at which to try the loser of this one, or -1 if it cannot win anywhere in the patch. */
  int target(int index, const Path& loser) const;

  const PredictorOptions& options;
  const NodeGraph& graph;
};

}  // namespace foreguard
