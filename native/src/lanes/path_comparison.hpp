#pragma once

#include "lanes/routine.hpp"

namespace foreguard::FOREGUARD_ISA {

/**
 * Compares the paths of flights with the paths before them, for a few groups of kLanes. The difference measures the
 * error of the coarser one as the dynamics have amplified it.
 */
class PathComparison {
 public:
  /** What one pair of paths shows. */
  struct Result {
    /** A bound on the score of the flight, and the same less the difference from the path before. */
    double bound;
    double charged;
    /** The least score at the nodes. */
    double checked;
    /** How far the flight stays from F, with that difference added and taken off. */
    double mostMiss;
    double leastMiss;
    /** The largest difference in a state, or infinity. */
    double drift;
  };

  PathComparison(const Transcription& problem, int groups);

  /** Where a group's paths go: for each node, the state and one more entry, which a flight fills as in Trip. */
  Lanes* before(int group) { return &before_[firstEntry(group)]; }
  Lanes* flown(int group) { return &flown_[firstEntry(group)]; }

  void run(int group);

  /** For a lane of the last group that was run. */
  Result operator[](int lane) const {
    return {bound_[lane], charged_[lane], checked_[lane], mostMiss_[lane], leastMiss_[lane], drift_[lane]};
  }

 private:
  int firstEntry(int group) const { return group * (problem_.steps + 1) * problem_.carried(); }
  void traceNode(Streams& streams, bool mayReach);
  Values measuresAt(Streams& streams, Values x) const;

  const Transcription& problem_;
  LaneArray before_;
  LaneArray flown_;
  /** The number of each node within its path. */
  LaneArray counts_;
  LaneArray origin_;
  Lanes bound_ = 0.0;
  Lanes charged_ = 0.0;
  Lanes checked_ = 0.0;
  Lanes mostMiss_ = 0.0;
  Lanes leastMiss_ = 0.0;
  Lanes drift_ = 0.0;
  /** The difference in the score at the last node. */
  Lanes change_ = 0.0;
  Routine node_{[this](Streams& streams) { traceNode(streams, problem_.reachAny); }};
  Routine lastNode_{[this](Streams& streams) { traceNode(streams, true); }};
};

}  // namespace foreguard::FOREGUARD_ISA
