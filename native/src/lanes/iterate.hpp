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
      : layout(problem),
        stages((problem.steps + 1) * problem.width(), 0.0),
        reached(problem.carried(), 0.0),
        rows(layout.count, 1.0),
        slack(layout.count, 1.0),
        dual(layout.count, 1.0),
        excess(problem.quick.terminal.rowCount, 1.0) {}

  RowLayout layout;
  LaneArray stages;
  LaneArray reached;
  LaneArray rows;
  LaneArray slack;
  LaneArray dual;
  LaneArray excess;
  Lanes reachStep = 0.0;
  /** The barrier parameter. */
  Lanes mu = 1.0;
  /** Curvature added on inputs scaled to [-1, 1], which shortens the step. */
  Lanes damping = 0.0;
};

}  // namespace foreguard::FOREGUARD_ISA
