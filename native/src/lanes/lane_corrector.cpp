#include "lanes/lane_corrector.hpp"

#include <algorithm>
#include <cmath>

namespace foreguard::FOREGUARD_ISA {
namespace {

/** Gaps that have shrunk to this share close at once. */
constexpr double kLeastOpenness = 0.01;

/** No step takes a slack or a dual below this share of itself. */
constexpr double kLeastShare = 0.01;

/** No product of a slack and its dual falls below this share of mu. */
constexpr double kLeastCentrality = 0.02;

Lanes stepped(const Lanes& value, const Lanes& length, const Lanes& step) {
  return max(value + length * step, value * kLeastShare);
}

void copyWhere(const Lanes& flag, const LaneArray& from, LaneArray& to) {
  for (std::size_t i = 0; i < from.size(); ++i) {
    to[i] = choose(flag, from[i], to[i]);
  }
}

void writeOrClear(const std::vector<double>& from, int lane, LaneArray& to) {
  if (from.empty()) {
    clearLane(to, lane);
  } else {
    writeLane(from, lane, to);
  }
}

}  // namespace

LaneCorrector::LaneCorrector(const Transcription& problem)
    : problem_(problem),
      layout_(problem),
      firstState_(problem.carried(), 0.0),
      bestInputs_(problem.planSize(), 0.0),
      point_(problem),
      trial_(problem),
      model_(problem),
      step_(problem) {
  for (int r = 0; r < layout_.lower; ++r) {
    if (r >= layout_.terminal || (r < layout_.last && r % layout_.perStep >= problem.scoreRows)) {
      hardRows_.push_back(r);
    }
  }
}

void LaneCorrector::run(JobSource& jobs, const StopState& stop) {
  slots_.fill(Slot{});
  while (refill(jobs)) {
    stop.throwIfRaised();
    simulateSteps();
    keepBestWitnesses();
    judgeTrials();
    takeSteps();
    for (int lane = 0; lane < kLanes; ++lane) {
      prepare(lane);
    }
    model_.run(point_);
    step_.run(point_, model_);
    for (int lane = 0; lane < kLanes; ++lane) {
      steer(lane, jobs);
    }
  }
}

bool LaneCorrector::refill(JobSource& jobs) {
  bool any = false;
  for (int lane = 0; lane < kLanes; ++lane) {
    Slot& slot = slots_[lane];
    if (!slot.busy && jobs.next(slot.job)) {
      slot.busy = true;
      load(lane);
    }
    any = any || slot.busy;
  }
  return any;
}

/** A start is a step of length zero from a moved first state, so its gains extrapolate its inputs. */
void LaneCorrector::load(int lane) {
  const Job& job = slots_[lane].job;
  const Path& start = *job.start;
  const int states = problem_.stateCount;
  double rise = 0;
  for (int i = 0; i < states; ++i) {
    firstState_[i][lane] = job.state[i];
    rise += start.gradient.empty() ? 0 : start.gradient[i] * (job.state[i] - start.stages[i]);
  }
  firstState_[states][lane] = start.stages[states] + (start.miss > 0 ? 0 : rise);
  slots_[lane].pilot = Pilot(problem_, job, rise);
  writeLane(start.stages, lane, point_.stages);
  writeLane(start.duals, lane, point_.dual);
  writeOrClear(start.costates, lane, point_.costates);
  writeOrClear(start.gains, lane, model_.gains);
  clearLane(model_.offsets, lane);
  point_.reachStep[lane] = job.reachStep;
  point_.openness[lane] = 0;
  pinned_[lane] = job.keepStates ? 1 : 0;
  primalLength_[lane] = 0;
  bestValue_[lane] = -kInfinity;
}

void LaneCorrector::simulateSteps() {
  const Lanes left = point_.openness * (1.0 - primalLength_);
  trialOpenness_ = choose(pinned_, 1.0, ifLess(left, kLeastOpenness, 0.0, left));
  point_.anyOpen = false;
  for (int lane = 0; lane < kLanes; ++lane) {
    point_.anyOpen |= slots_[lane].busy && (trialOpenness_[lane] > 0 || point_.openness[lane] > 0);
  }
  const int carried = problem_.carried();
  const auto control = [&](int k, int j, const Lanes* z) {
    const Lanes* old = &point_.stages[k * problem_.width()];
    const Lanes* gains = model_.gainsOf(k, j);
    Lanes input = old[carried + j] - primalLength_ * model_.offsets[k * problem_.inputCount + j];
    for (int i = 0; i < carried + j; ++i) {
      input -= gains[i] * (z[i] - old[i]);
    }
    return choose(pinned_, old[carried + j], input);
  };
  std::copy(firstState_.begin(), firstState_.end(), trial_.stages.begin());
  land(0, trial_.stages.data());
  trial_.run(point_.reachStep, control, [this](int k, Lanes* z) { land(k, z); });
}

/** Moves node k back by what is left of its gap. */
void LaneCorrector::land(int k, Lanes* z) {
  for (int i = 0; point_.anyOpen && i < problem_.stateCount; ++i) {
    const Lanes& old = point_.stages[k * problem_.width() + i];
    Lanes& gap = point_.gaps[k * problem_.stateCount + i];
    gap = choose(pinned_, z[i] - old, gap);
    z[i] = choose(pinned_, old, choose(trialOpenness_, z[i] - gap * trialOpenness_, z[i]));
  }
}

/** A trial with gaps is no trajectory, so it is never a witness. */
void LaneCorrector::keepBestWitnesses() {
  const Lanes value = choose(trialOpenness_, -kInfinity, trial_.value);
  for (int k = 0; k < problem_.steps; ++k) {
    for (int j = 0; j < problem_.inputCount; ++j) {
      Lanes& best = bestInputs_[k * problem_.inputCount + j];
      best = ifLess(bestValue_, value, trial_.stages[k * problem_.width() + problem_.carried() + j], best);
    }
  }
  bestValue_ = max(value, bestValue_);
}

void LaneCorrector::judgeTrials() {
  Lanes miss = 0.0;
  Lanes mended = 0.0;
  for (const int r : hardRows_) {
    const Lanes broken = max(0.0, -trial_.rows[r]);
    const Lanes dual = point_.dual[r] + dualLength_ * max(0.0, step_.dualStep[r]);
    const Lanes price = min(kMissPrice, dual * 1.5 + (r < layout_.terminal ? 0 : 0.05));
    miss += broken;
    mended += price * (max(0.0, -point_.rows[r]) - broken);
  }
  kept_ = 0.0;
  const int level = problem_.stateCount;
  for (int lane = 0; lane < kLanes; ++lane) {
    Slot& slot = slots_[lane];
    const TrialReport report{trial_.score[lane], miss[lane], mended[lane], firstState_[level][lane],
                             point_.openness[lane] > 0};
    const bool pin = slot.busy && pinned_[lane] == 0 && slot.pilot.ranAstray(report);
    pinned_[lane] = pin ? 1 : 0;
    if (pin) {
      firstState_[level][lane] = point_.stages[level][lane];
    } else if (slot.busy && slot.pilot.judge(report)) {
      kept_[lane] = 1;
    }
  }
}

void LaneCorrector::takeSteps() {
  copyWhere(kept_, trial_.stages, point_.stages);
  copyWhere(kept_, trial_.reached, point_.reached);
  copyWhere(kept_, trial_.rows, point_.rows);
  point_.reachStep = choose(kept_, trial_.reachStep, point_.reachStep);
  point_.openness = choose(kept_, trialOpenness_, point_.openness);
  const Lanes moved = kept_ * primalLength_;
  for (std::size_t i = 0; i < point_.costates.size(); ++i) {
    Lanes& costate = point_.costates[i];
    costate = choose(moved, costate + dualLength_ * (step_.costates[i] - costate), costate);
  }
  takeRowSteps(moved);
}

/** A slack takes its row's value where that is about as large or larger. */
void LaneCorrector::takeRowSteps(const Lanes& moved) {
  for (int r = 0; r < layout_.count; ++r) {
    const Lanes& row = point_.rows[r];
    Lanes slack = stepped(point_.slack[r], moved, step_.slackStep[r]);
    Lanes dual = stepped(point_.dual[r], dualLength_, step_.dualStep[r]);
    if (r >= layout_.terminal && r < layout_.lower) {
      dual = min(dual, kMissPrice - (kMissPrice - point_.dual[r]) * kLeastShare);
      Lanes& excess = point_.excess[r - layout_.terminal];
      const Lanes needed = ifLess(kMissPrice / 2, dual, slack - row, 0.0);
      excess = choose(moved, max(stepped(excess, moved, step_.excessStep[r - layout_.terminal]), needed), excess);
      slack = max(slack, row);
    } else {
      slack = ifLess(slack * 0.9, row, row, slack);
      dual = max(dual, point_.mu * kLeastCentrality / slack);
    }
    point_.slack[r] = choose(moved, slack, point_.slack[r]);
    point_.dual[r] = choose(moved, dual, point_.dual[r]);
  }
}

void LaneCorrector::prepare(int lane) {
  Pilot& pilot = slots_[lane].pilot;
  if (pilot.fresh() && kept_[lane] > 0) {
    const bool hasGaps = point_.openness[lane] > 0 && !slots_[lane].job.keepStates;
    const double level = point_.stages[problem_.stateCount][lane];
    point_.moveLevel(lane, pilot.begin(level, pilot.warm() ? point_.missCost(lane, 0.1) : 0, hasGaps));
    point_.centre(lane, pilot.mu, pilot.warm());
  }
  point_.mu[lane] = pilot.mu;
  point_.damping[lane] = pilot.damping;
  point_.convexity[lane] = pilot.convexity;
}

void LaneCorrector::steer(int lane, JobSource& jobs) {
  Pilot& pilot = slots_[lane].pilot;
  if (!slots_[lane].busy || pilot.fresh()) {
    return;
  }
  const StepReport report{model_.failed[lane] == 0, point_.openness[lane] > 0, step_.bound[lane],
                          bestValue_[lane],         step_.slackLoss[lane],     step_.dualLoss[lane],
                          point_.missCost(lane, 0)};
  if (!pilot.steer(report)) {
    deliver(lane, jobs);
    return;
  }
  const int level = problem_.stateCount;
  primalLength_[lane] = pilot.primalLength;
  dualLength_[lane] = pilot.dualLength;
  point_.mu[lane] = pilot.mu;
  firstState_[level][lane] = point_.stages[level][lane] + pilot.primalLength * model_.levelStep[lane];
}

void LaneCorrector::deliver(int lane, JobSource& jobs) {
  Slot& slot = slots_[lane];
  slot.busy = false;
  witness_.value = bestValue_[lane];
  readLane(bestInputs_, lane, witness_.inputs);
  readLane(point_.stages, lane, path_.stages);
  path_.terminalBinds = false;
  if (std::isfinite(step_.bound[lane]) && model_.failed[lane] == 0) {
    readLane(point_.dual, lane, path_.duals);
    readLane(point_.costates, lane, path_.costates);
    readLane(model_.gains, lane, path_.gains);
    readLane(model_.gradient, lane, path_.gradient);
    for (int r = layout_.terminal; r < layout_.lower; ++r) {
      path_.terminalBinds |= path_.duals[r] > problem_.tolerance / 2;
    }
  } else {
    path_.forgetDuals();
  }
  const bool witnessed = witness_.value > -kInfinity;
  const double merit = point_.openness[lane] > 0 ? -kInfinity : slot.pilot.merit();
  path_.reachStep = static_cast<int>(point_.reachStep[lane]);
  path_.merit = witnessed ? witness_.value : merit;
  path_.miss = witnessed ? 0 : slot.pilot.miss();
  path_.bound = step_.bound[lane];
  path_.converged = slot.pilot.converged();
  jobs.finish(slot.job, path_, witness_);
}

}  // namespace foreguard::FOREGUARD_ISA
