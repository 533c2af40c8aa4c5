#pragma once

#include "lanes/routine.hpp"

namespace foreguard::FOREGUARD_ISA {

/**
 * Simulates one plan a lane, with the problem's own integrator, h, F and U. Every value that the
 * search compares comes from here.
 */
class Rollout {
 public:
  /** Gives input j of a routine's stage, from the variables before it in z. */
  using Control = std::function<Value(Streams& streams, int j, const Values& z)>;
  /** Moves the state at a routine's stage by its shooting gap, before anything is computed from it. */
  using GapShift = std::function<void(Streams& streams, View z)>;

  Rollout(const Transcription& problem, Control control, GapShift applyGap = {});

  /**
   * Starts from the (x, s) in the first entries of `stages`, and applies the gaps if it `hasGaps`. `wantedStep` is
   * where the terminal rows are taken, or kNearestStep. The lanes from `lanes` on may be skipped.
   */
  void run(const Lanes& wantedStep, bool hasGaps = false, int lanes = kLanes);

  /** z at each node. */
  LaneArray stages;
  /** The inequalities, in the order of RowLayout. */
  LaneArray rows;
  /** (x, s) at the reach step. */
  LaneArray reached;
  Lanes reachStep = 0.0;
  /** The least score, or -inf if anything on the way is not finite. */
  Lanes score = 0.0;
  /** The score where the plan is a witness, and -inf elsewhere. */
  Lanes value = 0.0;

 private:
  void traceStep(Streams& streams, bool hasGaps);
  void traceLast(Streams& streams);
  void traceTerminal(Streams& streams);
  Values evaluate(Streams& streams, const Block& block, Values z);

  const Transcription& problem_;
  RowLayout layout_;
  Control control_;
  GapShift applyGap_;
  LaneArray counts_;
  Routine step_{[this](Streams& streams) { traceStep(streams, false); }};
  Routine stepWithGap_{[this](Streams& streams) { traceStep(streams, true); }};
  Routine lastGap_{[this](Streams& streams) { applyGap_(streams, streams(stages, problem_.width())); }};
  Routine last_{[this](Streams& streams) { traceLast(streams); }};
  Routine terminal_{[this](Streams& streams) { traceTerminal(streams); }};
  Lanes miss_ = 0.0;
  Lanes inputMiss_ = 0.0;
  Lanes nearestMiss_ = 0.0;
  Lanes nearestStep_ = 0.0;
  /** Zero until something is not finite, and NaN from then on. */
  Lanes poison_ = 0.0;
};

/** A rollout of given plans. */
class PlanRollout {
 public:
  explicit PlanRollout(const Transcription& problem);

  /** Simulates plans[i] from states[i] in lane i. */
  void run(int count, const double* const* states, const double* const* plans);

  Rollout rollout;

 private:
  const Transcription& problem_;
  LaneArray plans_;
};

}  // namespace foreguard::FOREGUARD_ISA
