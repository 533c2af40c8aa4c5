#pragma once

#include "lanes/adaptive_step.hpp"
#include "lanes/tracking_gains.hpp"

namespace foreguard::FOREGUARD_ISA {

/**
 * Flies the plans of a rollout under the true dynamics, and compares the result with the path before it: the rollout's
 * at first, and then the last flight's. That difference measures the error of the coarser one as the dynamics have
 * amplified it.
 *
 * No lane waits for another, since each needs its short pieces in different steps.
 */
class Flight {
 public:
  Flight(const Transcription& problem, const Rollout& path);

  /** Starts again from the rollout's path. The lanes that are `steered` will be held on it by feedback. */
  void reset(const Lanes& steered);

  /** Flies the lanes that are `wanted`. The results of the others are void. */
  void run(const Lanes& wanted, double accuracy, const Lanes& precision, const StopState& stop);

  const AdaptiveStep& step() const { return step_; }

  /** The inputs that were flown. */
  LaneArray inputs;
  /** The state at each node, laid out as in a rollout. A flight overwrites those of the path before. */
  LaneArray stages;
  /** A bound on the score of this path, and the same less the difference from the path before. */
  Lanes bound = 0.0;
  Lanes charged = 0.0;
  /** How far the path stays from F, and the same with that difference added and taken off. */
  Lanes miss = 0.0;
  Lanes mostMiss = 0.0;
  Lanes leastMiss = 0.0;
  /** The largest difference in a state, or infinity. */
  Lanes drift = 0.0;

 private:
  bool dispatch();
  void traceArrival(Streams& streams);
  void traceNode(Streams& streams, bool mayReach);
  void traceInput(Streams& streams, bool steers);
  Values measuresOf(Streams& streams, const Block& block, Values x, const Values& u = {}) const;

  const Transcription& problem_;
  const Rollout& path_;
  TrackingGains gains_;
  AdaptiveStep step_;
  LaneArray counts_;
  /** The state at each node, and the bound on the score in the step before it. */
  LaneArray arrivals_;
  Lanes steered_ = 0.0;
  /** How many runs, each from one check to the next, a lane has begun. */
  Lanes runs_ = 0.0;
  /** 1 in the lanes that stand at the node of a routine's stage. */
  Lanes present_ = 0.0;
  /** The difference in the score at the last node. */
  Lanes change_ = 0.0;
  Routine arrival_{[this](Streams& streams) { traceArrival(streams); }};
  Routine node_{[this](Streams& streams) { traceNode(streams, problem_.reachAny); }};
  Routine lastNode_{[this](Streams& streams) { traceNode(streams, true); }};
  Routine plannedInput_{[this](Streams& streams) { traceInput(streams, false); }};
  Routine steeredInput_{[this](Streams& streams) { traceInput(streams, true); }};
};

}  // namespace foreguard::FOREGUARD_ISA
