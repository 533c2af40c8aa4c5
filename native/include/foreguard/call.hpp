#pragma once

#include <limits>

namespace foreguard {

/** How one call solves. Nothing here is part of a program. */
struct CallOptions {
  /** How far below its branch's optimum a witness may be, in the program's units. */
  double tolerance = 0.002;
  /** Multiplies the numbers of starts. */
  double effort = 1;
  /** How many starts a patch tries for each node, before any evidence of rival branches. */
  double startsPerNode = 0;
  bool useMumps = false;
  /** IPOPT solves every node that has a witness. */
  bool solveAll = false;
  /** The inputs that are passed for a patch hold a start for each node. */
  bool warm = false;
  /** A patch only follows those starts to the optima of their branches. */
  bool local = false;
  /** The search verifies each witness as it finds it, and ranks them by the result. That is slow. */
  bool wary = false;
  /** The error that the first flight of a verification may make in one piece, in the program's units. */
  double accuracy = 3e-6;
  /** Values within this distance of 0 are at the safe set's edge. */
  double edge = std::numeric_limits<double>::infinity();
  /**
   * The share of an unsafe value's distance from the edge that it may lose. Safe ones may lose less. With any grade,
   * the search for other branches is rationed.
   */
  double grade = 0;
  /** The corrector and the verifier may lose that too. Otherwise they keep the tolerance everywhere. */
  bool loose = false;
  /** No value is above this, at any state. */
  double ceiling = std::numeric_limits<double>::infinity();

  /** The tolerance, and what the grade adds to it at this value. */
  double lossAt(double value) const;

  /** How far below its branch's optimum a witness of this value may be. */
  double toleranceAt(double value) const { return loose ? lossAt(value) : tolerance; }
};

/** The corrector's jobs of one origin, those of them that really improved a node, and their Newton steps. */
struct JobCounts {
  long long jobs = 0;
  long long finds = 0;
  long long iterations = 0;
};

/** Where the work of one call went. The counts are as repeatable as its results. */
struct Summary {
  JobCounts seeds;
  JobCounts continuation;
  JobCounts multiStart;
  /** Solutions of IPOPT that the corrector took up. */
  JobCounts ipopt;
  /** A round iterates all lanes at once, and costs the same however many hold a job. */
  long long rounds = 0;
  /** Plans simulated outside the corrector. */
  long long simulations = 0;
  long long ipoptSolves = 0;
  long long ipoptIterations = 0;
};

}  // namespace foreguard
