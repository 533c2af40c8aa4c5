#pragma once

#include "lanes/backward_sweep.hpp"

namespace foreguard::FOREGUARD_ISA {

/**
 * Expands a backward sweep into the steps of the slacks and duals, and bounds what is left to gain.
 *
 * The bound is the dual value of the step's quadratic model: with new duals y >= 0, no input in
 * the box gives a merit above s + y . rows + (the inputs' slopes times their room) + d' W d / 2.
 * It holds for the model, and so for the branch near the point, not for other branches.
 */
class ForwardSweep {
 public:
  ForwardSweep(const Iterate& point, const BackwardSweep& model);

  void run();

  LaneArray slackStep;
  LaneArray dualStep;
  LaneArray excessStep;
  LaneArray costates;
  /** The largest share of itself that a full step takes from any slack, and from any dual. */
  Lanes slackLoss = 0.0;
  Lanes dualLoss = 0.0;
  Lanes bound = 0.0;

 private:
  void traceStep(Streams& streams, bool open);
  void traceEnd(Streams& streams);
  Values arrive(Streams& streams, Value k, const Values& numbers, const Block& block);
  void applyInput(Streams& streams, int j, Value shift, Values& change);
  void applyRows(Streams& streams, const Block& block, const Values& changes, int stride, int firstRow);
  void applyTerminal(Streams& streams, int i, Value change);
  Value recordRow(Streams& streams, int stride, int r, Value change);

  const Iterate& point_;
  const BackwardSweep& model_;
  const Transcription& problem_;
  /** The change of (x, s) at the present stage, and at the reach step. */
  LaneArray change_;
  LaneArray reached_;
  /** d' W d */
  Lanes bend_ = 0.0;
  Routine closedStep_{[this](Streams& streams) { traceStep(streams, false); }};
  Routine openStep_{[this](Streams& streams) { traceStep(streams, true); }};
  Routine end_{[this](Streams& streams) { traceEnd(streams); }};
};

}  // namespace foreguard::FOREGUARD_ISA
