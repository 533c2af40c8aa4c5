#pragma once

#include <deque>
#include <vector>

#include "search/continuation.hpp"
#include "search/starts.hpp"

namespace foreguard {

/**
 * Tries a plan that has settled a node at the nodes around it, for as far as it settles them too.
 *
 * A plan that leads away from the constraint serves a whole region as it is, and a simulation costs a tenth of a job of
 * the corrector. Where too few of them succeed, this stops.
 */
class PlanReuse {
 public:
  PlanReuse(const ReuseOptions& options, const NodeGraph& graph, Starts& starts, Continuation& continuation)
      : options_(options), graph_(graph), starts_(starts), continuation_(continuation) {}

  void reset();

  /** Offers a node's witness to its neighbours, if it has settled the node. */
  void offer(int index);

  /** Simulates the offers, for as long as they fill enough lanes. */
  void spread();

 private:
  struct Attempt {
    int node;
    /** The settled node whose witness is tried. */
    int source;
  };

  struct Marks {
    int attempts = 0;
    bool waiting = false;
  };

  void offer(int index, int source);
  bool wants(int index) const;

  const ReuseOptions& options_;
  const NodeGraph& graph_;
  Starts& starts_;
  Continuation& continuation_;
  std::deque<Attempt> waiting_;
  std::vector<Marks> marks_;
  /** How many more simulations may fail. */
  double credit_ = 0;
};

}  // namespace foreguard
