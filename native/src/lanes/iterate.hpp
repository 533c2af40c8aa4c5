#pragma once

#include "lanes/routine.hpp"

namespace foreguard::FOREGUARD_ISA {

/**
 * The corrector's primal-dual point, one a lane.
 *
 * Each inequality reads row = slack > 0. The terminal rows are elastic, row + excess = slack, at
 * kMissPrice for each unit of excess, so the problem has a solution even where F is out of reach.
 * Most points have no shooting gaps. Where a start has some, each step shrinks all by one factor.
 */
struct Iterate {
  explicit Iterate(const Transcription& source);

  Lanes gap(int k, int i) const { return choose(openness, openness * gaps[k * problem.stateCount + i], 0.0); }

  /** The same in a routine, for the node after its stage. */
  Value nextGap(Streams& streams, int i) const;

  /** The broken terminal rows of a lane, among these or a trial's, times their duals plus `extra`. */
  double missCost(const LaneArray& values, int lane, double extra) const;

  const Transcription& problem;
  RowLayout layout;
  /** The number of each node. */
  LaneArray counts;
  /** z at each node. */
  LaneArray stages;
  /** (x, s) at the reach step. */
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
  /** The barrier parameter. */
  Lanes mu = 1.0;
  /** Curvature added on inputs scaled to [-1, 1], which shortens the step. */
  Lanes damping = 0.0;
  /** How much is added of the diagonal that would make every stage convex, from 0 to 1. */
  Lanes convexity = 0.0;
  bool anyOpen = false;
  /** The lanes from this one on are idle. */
  int liveLanes = kLanes;
};

}  // namespace foreguard::FOREGUARD_ISA
