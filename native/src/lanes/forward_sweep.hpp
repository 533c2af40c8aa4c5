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
  explicit ForwardSweep(const Transcription& problem);

  void run(const Iterate& point, const BackwardSweep& model);

  LaneArray slackStep;
  LaneArray dualStep;
  LaneArray excessStep;
  LaneArray costates;
  /** The largest share of itself that a full step takes from any slack, and from any dual. */
  Lanes slackLoss = 0.0;
  Lanes dualLoss = 0.0;
  Lanes bound = 0.0;

 private:
  void applyRows(const Iterate& point, const BackwardSweep& model, const BlockDerivatives& part, const Lanes* jacobian,
                 int firstRow);
  void applyInput(const Iterate& point, const BackwardSweep& model, int k, int j);
  void advance(const Iterate& point, const BackwardSweep& model, int k, const Lanes* jacobian);
  void applyTerminal(const Iterate& point, const BackwardSweep& model);
  Lanes recordRow(const Iterate& point, const BackwardSweep& model, int r, const Lanes& change);

  const Transcription& problem_;
  /** The change of z at the present stage, of (x, s) at the next, and at the reach step. */
  LaneArray change_;
  LaneArray next_;
  LaneArray reached_;
  /** d' W d */
  Lanes bend_ = 0.0;
};

}  // namespace foreguard::FOREGUARD_ISA
