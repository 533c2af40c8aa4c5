#pragma once

#include "kernels/kernels.hpp"

namespace foreguard {

/** What simulating a step showed. */
struct TrialReport {
  double score;
  /** The sum by which the terminal rows and the input constraints are broken. */
  double miss;
  /** What the step mended of those rows, at prices a little above their duals. */
  double mended;
  /** The level s that the step aimed at. */
  double level;
  bool hadGaps;
};

/** What the Newton step at the present point showed. */
struct StepReport {
  bool convex;
  bool hasGaps;
  double bound;
  double bestValue;
  /** The largest share of itself that a full step takes from any slack, and from any dual. */
  double slackLoss;
  double dualLoss;
  /** The broken terminal rows times their duals. */
  double missCost;
};

/** Steers one job of the corrector: which steps to keep, how long to make them, and when to stop. */
class StepController {
 public:
  StepController() = default;

  /** `rise` is what the start's gradient predicts for the move to the job's node. */
  StepController(const Transcription& problem, const Job& job, double rise);

  /** Whether the first simulation diverged so far that the start's own states are the better guess. */
  bool diverged(const TrialReport& trial) const;

  /** Whether to keep the trial. */
  bool judge(const TrialReport& trial);

  /** Chooses the first barrier parameter, and returns the first level s. */
  double begin(double level, double missCost, bool hasGaps);

  /** Whether the job goes on. If so, the public fields describe its next step. */
  bool steer(const StepReport& step);

  bool fresh() const { return fresh_; }
  bool warm() const { return warm_; }
  bool converged() const { return converged_; }
  double miss() const { return miss_; }
  double merit() const;

  double mu = 1;
  double damping = 0;
  double convexity = 1;
  double primalLength = 0;
  double dualLength = 0;

 private:
  double finalMu() const;
  void grade(double score, double hope);
  bool finished(const StepReport& step);
  bool challenges() const { return nodeBest_ != nullptr && nodeBest_->sound(); }
  bool trailing(const StepReport& step) const;
  bool beaten(const StepReport& step, double gap) const;
  void plan(const StepReport& step);

  double tolerance_ = 0;
  /** About how many inequalities can be active. Each costs mu. */
  double rowCount_ = 1;
  const CallOptions* grading_ = nullptr;
  double ceiling_ = 0;
  double incumbent_ = 0;
  const Path* nodeBest_ = nullptr;
  double leastExpected_ = 0;
  double score_ = 0;
  double miss_ = 0;
  int rounds_ = 0;
  bool warm_ = false;
  bool fresh_ = true;
  bool kept_ = false;
  bool converged_ = false;
};

}  // namespace foreguard
