#include "lanes/lane_corrector.hpp"

#include <algorithm>
#include <cmath>

namespace foreguard::FOREGUARD_ISA {
namespace {

/** Gaps that have shrunk to this share close at once. */
constexpr double kLeastOpenness = 0.01;

}  // namespace

LaneCorrector::LaneCorrector(const Transcription& problem)
    : problem_(problem),
      layout_(problem),
      firstState_(problem.carried(), 0.0),
      bestInputs_(problem.planSize(), 0.0),
      point_(problem),
      trial_(
          problem, [this](Streams& streams, int j, const Values& z) { return control(streams, j, z); },
          [this](Streams& streams, View z) { applyGap(streams, z); }),
      model_(point_),
      step_(point_, model_),
      update_(point_, trial_, step_) {
  for (int r = 0; r < layout_.lower; ++r) {
    if (r >= layout_.terminal || (r < layout_.last && r % layout_.perStep >= problem.scoreRows)) {
      hardRows_.push_back(r);
    }
  }
}

long long LaneCorrector::run(JobSource& jobs, const StopState& stop) {
  for (Slot& slot : slots_) {
    slot.busy = false;
    slot.controller = {};
  }
  long long rounds = 0;
  for (; advance(jobs); ++rounds) {
    stop.throwIfRaised();
  }
  return rounds;
}

bool LaneCorrector::advance(JobSource& jobs) {
  if (!refill(jobs)) {
    return false;
  }
  simulateSteps();
  keepBestWitnesses();
  judgeTrials();
  prepare();
  update_.run();
  model_.run();
  step_.run();
  Transfer ended;
  for (int lane = 0; lane < kLanes; ++lane) {
    if (!steer(lane)) {
      ended.add(lane);
    }
  }
  deliver(ended, jobs);
  return true;
}

void LaneCorrector::drop(int node) {
  for (Slot& slot : slots_) {
    slot.busy = slot.busy && slot.job.node != node;
  }
}

template <typename PathOf, typename Copy>
void LaneCorrector::transferPaths(PathOf pathOf, Copy copy) {
  const auto member = [pathOf](std::vector<double> Path::*which) {
    return [ pathOf, which ](int lane) -> auto& { return pathOf(lane).*which; };
  };
  copy(point_.stages, member(&Path::stages));
  copy(point_.dual, member(&Path::duals));
  copy(point_.costates, member(&Path::costates));
  copy(model_.gains, member(&Path::gains));
}

bool LaneCorrector::refill(JobSource& jobs) {
  point_.liveLanes = 0;
  Transfer begun;
  for (int lane = 0; lane < kLanes; ++lane) {
    Slot& slot = slots_[lane];
    if (!slot.busy && jobs.next(slot.job)) {
      slot.busy = true;
      load(lane);
      begun.add(lane);
    }
    point_.liveLanes = slot.busy ? lane + 1 : point_.liveLanes;
  }
  transferPaths(
      [this](int lane) -> const Path& {
        return slots_[lane].job.lasting ? *slots_[lane].job.start : slots_[lane].path;
      },
      [&](LaneArray& array, auto vectorOf) { begun.write(array, vectorOf); });
  return point_.liveLanes > 0;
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
  slots_[lane].controller = StepController(problem_, job, rise);
  if (!job.lasting) {
    slots_[lane].path = start;
  }
  point_.reachStep[lane] = job.reachStep;
  point_.openness[lane] = 0;
  pinned_[lane] = job.keepStates ? 1 : 0;
  openLoop_[lane] = job.keepStates || start.gains.empty() ? 1 : 0;
  update_.primalLength[lane] = 0;
  bestValue_[lane] = -kInfinity;
}

void LaneCorrector::simulateSteps() {
  const Lanes left = point_.openness * (1.0 - update_.primalLength);
  trialOpenness_ = choose(pinned_, 1.0, ifLess(left, kLeastOpenness, 0.0, left));
  point_.anyOpen = false;
  for (int lane = 0; lane < kLanes; ++lane) {
    point_.anyOpen |= slots_[lane].busy && (trialOpenness_[lane] > 0 || point_.openness[lane] > 0);
  }
  std::copy(firstState_.begin(), firstState_.end(), trial_.stages.begin());
  trial_.run(point_.reachStep, point_.anyOpen, point_.liveLanes);
}

Value LaneCorrector::control(Streams& streams, int j, const Values& z) const {
  const int at = problem_.carried() + j;
  const View old = streams(point_.stages, problem_.width());
  const View gains = streams(model_.gains, model_.gainsPerStep()) + model_.firstGain(j);
  const Value length = *streams(update_.primalLength);
  Value input = old[at] - choose(length, length * streams(model_.offsets, problem_.inputCount)[j], 0.0);
  for (int i = 0; i < at; ++i) {
    input -= gains[i] * (z[i] - old[i]);
  }
  return choose(*streams(openLoop_), old[at], input);
}

/** Moves a node back by what is left of its gap. */
void LaneCorrector::applyGap(Streams& streams, View z) const {
  const View old = streams(point_.stages, problem_.width());
  const View gaps = streams(point_.gaps, problem_.stateCount);
  const Value pinned = *streams(pinned_);
  const Value openness = *streams(trialOpenness_);
  for (int i = 0; i < problem_.stateCount; ++i) {
    gaps.set(i, choose(pinned, z[i] - old[i], gaps[i]));
    z.set(i, choose(pinned, old[i], choose(openness, z[i] - gaps[i] * openness, z[i])));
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
    const Lanes dual = point_.dual[r] + update_.dualLength * max(0.0, step_.dualStep[r]);
    const Lanes price = min(kMissPrice, dual * 1.5 + (r < layout_.terminal ? 0 : 0.05));
    miss += broken;
    mended += price * (max(0.0, -point_.rows[r]) - broken);
  }
  update_.kept = 0.0;
  const int level = problem_.stateCount;
  for (int lane = 0; lane < kLanes; ++lane) {
    Slot& slot = slots_[lane];
    const TrialReport report{trial_.score[lane], miss[lane], mended[lane], firstState_[level][lane],
                             point_.openness[lane] > 0};
    const bool pin = slot.busy && pinned_[lane] == 0 && slot.controller.diverged(report);
    pinned_[lane] = pin ? 1 : 0;
    if (pin) {
      firstState_[level][lane] = point_.stages[level][lane];
    } else if (slot.busy && slot.controller.judge(report)) {
      update_.kept[lane] = 1;
    }
  }
  openLoop_ = pinned_;
}

void LaneCorrector::prepare() {
  point_.openness = choose(update_.kept, trialOpenness_, point_.openness);
  update_.fresh = 0.0;
  for (int lane = 0; lane < kLanes; ++lane) {
    StepController& controller = slots_[lane].controller;
    if (controller.fresh() && update_.kept[lane] > 0) {
      const bool hasGaps = point_.openness[lane] > 0 && !slots_[lane].job.keepStates;
      const double missCost = controller.warm() ? point_.missCost(trial_.rows, lane, 0.1) : 0;
      update_.level[lane] = controller.begin(trial_.stages[problem_.stateCount][lane], missCost, hasGaps);
      update_.fresh[lane] = 1;
      update_.warm[lane] = controller.warm() ? 1 : 0;
    }
    point_.mu[lane] = controller.mu;
    point_.damping[lane] = controller.damping;
    point_.convexity[lane] = controller.convexity;
  }
}

/** Returns false if the lane's job has just ended. */
bool LaneCorrector::steer(int lane) {
  StepController& controller = slots_[lane].controller;
  if (!slots_[lane].busy || controller.fresh()) {
    return true;
  }
  const StepReport report{model_.failed[lane] == 0,
                          point_.openness[lane] > 0,
                          step_.bound[lane],
                          bestValue_[lane],
                          step_.slackLoss[lane],
                          step_.dualLoss[lane],
                          point_.missCost(point_.rows, lane, 0)};
  ++slots_[lane].job.iterations;
  if (!controller.steer(report)) {
    return false;
  }
  const int level = problem_.stateCount;
  update_.primalLength[lane] = controller.primalLength;
  update_.dualLength[lane] = controller.dualLength;
  point_.mu[lane] = controller.mu;
  firstState_[level][lane] = point_.stages[level][lane] + controller.primalLength * model_.levelStep[lane];
  return true;
}

void LaneCorrector::deliver(const Transfer& ended, JobSource& jobs) {
  transferPaths([this](int lane) -> Path& { return slots_[lane].path; },
                [&](const LaneArray& array, auto vectorOf) { ended.read(array, vectorOf); });
  ended.read(model_.gradient, [this](int lane) -> std::vector<double>& { return slots_[lane].path.gradient; });
  ended.read(bestInputs_, [this](int lane) -> std::vector<double>& { return slots_[lane].witness.inputs; });
  for (const int lane : ended) {
    deliver(lane, jobs);
  }
}

void LaneCorrector::deliver(int lane, JobSource& jobs) {
  Slot& slot = slots_[lane];
  Path& path = slot.path;
  Witness& witness = slot.witness;
  slot.busy = false;
  witness.value = bestValue_[lane];
  path.terminalBinds = false;
  if (std::isfinite(step_.bound[lane]) && model_.failed[lane] == 0) {
    for (int r = layout_.terminal; r < layout_.lower; ++r) {
      path.terminalBinds |= path.duals[r] > slot.job.tolerance / 2;
    }
  } else {
    path.forgetDuals();
  }
  const bool witnessed = witness.value > -kInfinity;
  const double merit = point_.openness[lane] > 0 ? -kInfinity : slot.controller.merit();
  path.reachStep = static_cast<int>(point_.reachStep[lane]);
  path.merit = witnessed ? witness.value : merit;
  path.miss = witnessed ? 0 : slot.controller.miss();
  path.bound = step_.bound[lane];
  path.converged = slot.controller.converged();
  jobs.finish(slot.job, path, witness);
}

}  // namespace foreguard::FOREGUARD_ISA
