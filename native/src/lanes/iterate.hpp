#pragma once

#include "lanes/lanes.hpp"

namespace foreguard::FOREGUARD_ISA {

/**
 * The corrector's primal-dual point, one a lane.
 *
 * The stages always come from a simulation, so there are no shooting gaps. Each inequality reads
 * row = slack > 0. The terminal rows are elastic, row + excess = slack, at kMissPrice for each unit
 * of excess, so the problem has a solution even where F is out of reach.
 */
struct Iterate {
  explicit Iterate(const Transcription& problem)
      : states(problem.stateCount),
        layout(problem),
        stages((problem.steps + 1) * problem.width(), 0.0),
        reached(problem.carried(), 0.0),
        gaps((problem.steps + 1) * problem.stateCount, 0.0),
        costates(problem.steps * problem.stateCount, 0.0),
        rows(layout.count, 1.0),
        slack(layout.count, 1.0),
        dual(layout.count, 1.0),
        excess(problem.quick.terminal.rowCount, 1.0) {}

  Lanes gap(int k, int i) const { return choose(openness, openness * gaps[k * states + i], 0.0); }

  int states;
  RowLayout layout;
  LaneArray stages;
  LaneArray reached;
  /** The node's state less x_0, then F(x_k, u_k) - x_{k+1}, as they were at the start. */
  LaneArray gaps;
  /** The multipliers of the steps. */
  LaneArray costates;
  LaneArray rows;
  LaneArray slack;
  LaneArray dual;
  LaneArray excess;
  Lanes reachStep = 0.0;
  /** The share of the gaps that is left. */
  Lanes openness = 0.0;
  bool anyOpen = false;
  /** The barrier parameter. */
  Lanes mu = 1.0;
  /** Curvature added on inputs scaled to [-1, 1], which shortens the step. */
  Lanes damping = 0.0;
  /** How much is added of the diagonal that would make every stage convex, from 0 to 1. */
  Lanes convexity = 0.0;
};

}  // namespace foreguard::FOREGUARD_ISA
