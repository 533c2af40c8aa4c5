#include "kernels/step_controller.hpp"

#include <algorithm>
#include <cmath>

namespace foreguard {
namespace {

// These were tuned for the fewest rounds over the examples. They affect speed; no value rests on them.

/** The shares of the tolerance that the barrier may cost, and that the whole gap may take. */
constexpr double kBarrierShare = 0.4;
constexpr double kGapShare = 0.8;
/** Where F is out of reach, the miss need only be known to this share of itself. */
constexpr double kMissShare = 0.1;
constexpr int kMostRounds = 60;
/** A cold start's bound says little before this round. */
constexpr int kFirstTrustedRound = 6;
/** A job that trails a sound path gives up sooner, and must promise to beat it by this many tolerances. */
constexpr int kFirstTrailingRound = 4;
constexpr int kMostTrailingRounds = 40;
constexpr double kLeastGain = 1.5;

constexpr double kColdMu = 0.02;
constexpr double kNearMu = 0.003;
constexpr double kMuWithGaps = 0.003;
constexpr double kWarmConvexity = 0.15;
/** What is left of the convexity after a good step. */
constexpr double kEasing = 0.4;
/** A cold start against a sound path is mostly dropped, and gets there sooner with this. */
constexpr double kChallengerEasing = 0.6;
constexpr double kToBoundary = 0.99;
/** After a shorter step than this, mu and the convexity stay as they are. */
constexpr double kShortStep = 0.2;

}  // namespace

StepController::StepController(const Transcription& problem, const Job& job, double rise)
    : tolerance_(job.tolerance),
      rowCount_(RowLayout(problem).upper),
      grading_(job.grading),
      ceiling_(job.ceiling),
      incumbent_(job.incumbent),
      nodeBest_(job.nodeBest),
      leastExpected_(job.start->miss > 0 ? -kInfinity : job.start->merit - 3 * std::abs(rise) - 4),
      miss_(job.start->miss),
      warm_(!job.start->duals.empty()) {
  mu = job.near ? kNearMu : kColdMu;
  convexity = warm_ ? kWarmConvexity : 1;
}

double StepController::merit() const { return std::isnan(miss_) ? -kInfinity : score_ - kMissPrice * miss_; }

double StepController::finalMu() const { return kBarrierShare * tolerance_ / rowCount_; }

/** Takes the least tolerance of any value between these, up to the ceiling. */
void StepController::grade(double score, double hope) {
  if (grading_ != nullptr) {
    tolerance_ = grading_->toleranceAt(std::max(score, std::min({0.0, hope, ceiling_})));
  }
}

bool StepController::diverged(const TrialReport& trial) const {
  return fresh_ && warm_ && !(trial.score > leastExpected_ && trial.miss < 2 * miss_ + 3);
}

/** A step may lose as much as the barrier explains. Closing gaps may also cost what the step foresaw. */
bool StepController::judge(const TrialReport& trial) {
  const double before = trial.hadGaps ? std::min(score_, trial.level) : score_;
  kept_ = fresh_ || trial.score - before + trial.mended > -(2 * mu * rowCount_ + 0.01);
  if (kept_) {
    score_ = trial.score;
    miss_ = trial.miss;
    damping *= 0.3;
  } else {
    damping = std::max(16 * damping, 10 * mu);
  }
  return kept_;
}

double StepController::begin(double level, double missCost, bool hasGaps) {
  fresh_ = false;
  grade(score_, level);
  if (!warm_) {
    return score_ - 10 * mu;
  }
  const double shortfall = std::max(0.0, level - score_);
  const double least = hasGaps ? kMuWithGaps : (shortfall + missCost < tolerance_ ? 3 : 15) * finalMu();
  mu = std::max(least, std::min(1.0, 0.01 * shortfall + 0.003 * missCost));
  return score_ + 0.2 * shortfall;
}

bool StepController::steer(const StepReport& step) {
  ++rounds_;
  grade(score_, step.bound);
  if (finished(step) || rounds_ >= (trailing(step) ? kMostTrailingRounds : kMostRounds)) {
    return false;
  }
  if (step.convex) {
    plan(step);
  } else {
    convexity = std::clamp(6 * convexity, 0.3, 1.0);
    primalLength = 0;
    dualLength = 0;
  }
  return true;
}

bool StepController::finished(const StepReport& step) {
  const bool witnessed = step.bestValue > -kInfinity;
  const double gap = step.bound - (witnessed ? step.bestValue : merit());
  if (step.bestValue >= ceiling_) {
    converged_ = true;
    return true;
  }
  if (!step.convex) {
    return convexity >= 1;
  }
  if (!std::isfinite(gap)) {
    return true;
  }
  if (step.hasGaps || gap < -tolerance_ || (!witnessed && miss_ < kTerminalSlack)) {
    return false;
  }
  converged_ = gap <= std::max(kGapShare * tolerance_, witnessed ? 0 : kMissShare * kMissPrice * miss_);
  return converged_ || beaten(step, gap);
}

bool StepController::trailing(const StepReport& step) const {
  return challenges() && step.bestValue < nodeBest_->merit + kGapShare * tolerance_;
}

/** The bound is only the model's, so half the gap is added. Against a sound path, a miss's price is not. */
bool StepController::beaten(const StepReport& step, double gap) const {
  if (!challenges()) {
    return (warm_ || rounds_ >= kFirstTrustedRound) && step.bound + gap / 2 < incumbent_ + tolerance_;
  }
  const double doubt = std::clamp(step.bound - score_, 0.0, std::max(gap, 0.0)) / 2;
  return (warm_ || rounds_ >= kFirstTrailingRound) && trailing(step) &&
         step.bound + doubt < nodeBest_->merit + kLeastGain * tolerance_;
}

/** The duals may overshoot their boundary, since each is then held back on its own. */
void StepController::plan(const StepReport& step) {
  primalLength = kToBoundary / std::max(step.slackLoss, kToBoundary);
  dualLength = kToBoundary / std::max(step.dualLoss / 2, kToBoundary);
  const double length = std::min(primalLength, dualLength);
  const double reduced = kept_ && length > kShortStep ? mu * std::max(0.1, 1 - length) : mu;
  const double forGap = std::min(mu, 0.04 * (step.bound - score_) / rowCount_);
  mu = std::max({reduced, forGap, finalMu(), 0.03 * step.missCost / rowCount_});
  if (length > kShortStep) {
    convexity *= !warm_ && challenges() ? kChallengerEasing : kEasing;
  }
}

}  // namespace foreguard
