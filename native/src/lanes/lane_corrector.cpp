#include "lanes/lane_corrector.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "tune.hpp"

extern long gStat[32];

namespace foreguard::FOREGUARD_ISA {
namespace {

/** The pair with slack * dual = mu and slack - spring * dual = offset. Returns the slack. */
double centredSlack(double offset, double spring, double mu) {
  const double root = std::sqrt(offset * offset + 4 * spring * mu);
  return offset > 0 ? (offset + root) / 2 : 2 * spring * mu / (root - offset);
}

}  // namespace

LaneCorrector::LaneCorrector(const Transcription& problem)
    : problem_(problem),
      layout_(problem),
      finalMu_(problem.tolerance * TUNE(MUF, 0.4) / (layout_.upper + 1)),
      point_(problem),
      trial_(problem),
      model_(problem),
      step_(problem),
      firstState_(problem.carried(), 0.0),
      bestInputs_(problem.planSize(), 0.0) {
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
    gStat[0]++;
    simulateSteps();
    priceTrial();
    for (int lane = 0; lane < kLanes; ++lane) {
      judge(lane);
    }
    takeSteps();
    for (int lane = 0; lane < kLanes; ++lane) {
      if (slots_[lane].fresh && accepted_[lane] > 0) {
        slots_[lane].fresh = false;
        centre(lane);
      }
    }
    model_.run(point_);
    step_.run(point_, model_);
    for (int lane = 0; lane < kLanes; ++lane) {
      if (!slots_[lane].busy || slots_[lane].fresh) {
        continue;
      }
      if (review(lane)) {
        deliver(lane, jobs);
      } else {
        planStep(lane);
      }
    }
  }
}

bool LaneCorrector::refill(JobSource& jobs) {
  bool any = false;
  for (int lane = 0; lane < kLanes; ++lane) {
    Slot& slot = slots_[lane];
    if (!slot.busy) {
      slot = Slot{};
      slot.busy = jobs.next(slot.job);
      if (slot.busy) {
        load(lane);
      }
    }
    any = any || slot.busy;
  }
  return any;
}

/** Puts the start in the lane, as a step of length zero from a moved first state. */
void LaneCorrector::load(int lane) {
  Slot& slot = slots_[lane];
  const Path& start = *slot.job.start;
  const int states = problem_.stateCount;
  slot.warm = !start.duals.empty();
  writeLane(start.stages, lane, point_.stages);
  double rise = 0;
  if (slot.warm) {
    writeLane(start.duals, lane, point_.dual);
    writeLane(start.costates, lane, point_.costates);
    for (int i = 0; i < static_cast<int>(start.gradient.size()); ++i) {
      rise += start.gradient[i] * (slot.job.state[i] - start.stages[i]);
    }
  } else {
    clearLane(point_.costates, lane);
  }
  if (start.gains.empty() || TUNE(NOGAIN, 0) > 0) {
    clearLane(model_.gains, lane);
  } else {
    writeLane(start.gains, lane, model_.gains);
  }
  clearLane(model_.offsets, lane);
  pinned_[lane] = slot.job.keepStates ? 1 : 0;
  point_.openness[lane] = 0;
  for (int i = 0; i < states; ++i) {
    firstState_[i][lane] = slot.job.state[i];
  }
  slot.predicted = start.miss > 0 ? -kInfinity : start.merit - 3 * std::abs(rise);
  slot.miss = start.miss;
  firstState_[states][lane] = start.stages[states] + (start.miss > 0 ? 0 : rise);
  point_.reachStep[lane] = slot.job.reachStep;
  point_.damping[lane] = 0;
  point_.convexity[lane] = slot.warm ? TUNE(CVW, 0.3) : TUNE(CVC, 1);
  primalLength_[lane] = 0;
  bestValue_[lane] = -kInfinity;
}

void LaneCorrector::simulateSteps() {
  const int width = problem_.width();
  const int carried = problem_.carried();
  const int inputs = problem_.inputCount;
  const Lanes left = point_.openness * (1.0 - primalLength_);
  trialOpenness_ = choose(pinned_, 1.0, ifLess(left, TUNE(SNAP, 0.01), 0.0, left));
  point_.anyOpen = false;
  for (int lane = 0; lane < kLanes; ++lane) {
    point_.anyOpen |= slots_[lane].busy && (trialOpenness_[lane] > 0 || point_.openness[lane] > 0);
  }
  const auto land = [&](int k, Lanes* z) {
    for (int i = 0; point_.anyOpen && i < problem_.stateCount; ++i) {
      const Lanes& old = point_.stages[k * width + i];
      Lanes& gap = point_.gaps[k * problem_.stateCount + i];
      gap = choose(pinned_, z[i] - old, gap);
      z[i] = choose(pinned_, old, choose(trialOpenness_, z[i] - gap * trialOpenness_, z[i]));
    }
  };
  std::copy(firstState_.begin(), firstState_.end(), trial_.stages.begin());
  land(0, trial_.stages.data());
  trial_.run(point_.reachStep, [&](int k, int j, const Lanes* z) {
    const Lanes* old = &point_.stages[k * width];
    const Lanes* gains = model_.gainsOf(k, j);
    Lanes input = old[carried + j] - primalLength_ * model_.offsets[k * inputs + j];
    for (int i = 0; i < carried + j; ++i) {
      input -= gains[i] * (z[i] - old[i]);
    }
    return choose(pinned_, old[carried + j], input);
  }, land);
  const Lanes value = choose(trialOpenness_, -kInfinity, trial_.value);
  for (int k = 0; k < problem_.steps; ++k) {
    for (int j = 0; j < inputs; ++j) {
      Lanes& best = bestInputs_[k * inputs + j];
      best = ifLess(bestValue_, value, trial_.stages[k * width + carried + j], best);
    }
  }
  bestValue_ = max(value, bestValue_);
}

/** Weighs the trial's score against its broken rows, at prices a little above their duals. */
void LaneCorrector::priceTrial() {
  trialMiss_ = 0.0;
  trialGain_ = 0.0;
  for (const int r : hardRows_) {
    const Lanes broken = max(0.0, -trial_.rows[r]);
    const Lanes dual = point_.dual[r] + dualLength_ * max(0.0, step_.dualStep[r]);
    const Lanes price = min(kMissPrice, dual * TUNE(PRICE, 1.5) + (r < layout_.terminal ? 0 : TUNE(PRICE0, 0.05)));
    trialMiss_ += broken;
    trialGain_ += price * (max(0.0, -point_.rows[r]) - broken);
  }
}

/** Keeps a step unless it loses more than the present gap can explain. */
void LaneCorrector::judge(int lane) {
  Slot& slot = slots_[lane];
  accepted_[lane] = 0;
  if (!slot.busy) {
    return;
  }
  const double score = trial_.score[lane];
  const double miss = trialMiss_[lane];
  const double allowance = TUNE(ALLOW, 1) * point_.mu[lane] * layout_.upper + TUNE(ALLOW0, 0.01);
  if (slot.fresh && slot.warm && pinned_[lane] == 0 && !(score > slot.predicted - TUNE(FALL, 2) && miss < slot.miss * 2 + TUNE(FALLM, 3))) {
    pinned_[lane] = 1;
    firstState_[problem_.stateCount][lane] = point_.stages[problem_.stateCount][lane];
    gStat[19]++;
    return;
  }
  pinned_[lane] = 0;
  const double before = point_.openness[lane] > 0 ? std::min(slot.score, firstState_[problem_.stateCount][lane]) : slot.score;
  const bool keep = slot.fresh || score - before + trialGain_[lane] > -allowance;
  double& damping = point_.damping[lane];
  if (keep) {
    accepted_[lane] = 1;
    point_.openness[lane] = trialOpenness_[lane];
    slot.score = score;
    slot.miss = miss;
    slot.merit = std::isnan(miss) ? -kInfinity : score - kMissPrice * miss;
    damping *= TUNE(DDOWN, 0.3);
  } else {
    gStat[1]++;
    damping = std::max(damping * TUNE(DUP, 8), TUNE(D0, 10) * point_.mu[lane]);
  }
}

void LaneCorrector::takeSteps() {
  const Lanes keep = accepted_;
  for (std::size_t i = 0; i < point_.stages.size(); ++i) {
    point_.stages[i] = choose(keep, trial_.stages[i], point_.stages[i]);
  }
  for (std::size_t i = 0; i < point_.reached.size(); ++i) {
    point_.reached[i] = choose(keep, trial_.reached[i], point_.reached[i]);
  }
  point_.reachStep = choose(keep, trial_.reachStep, point_.reachStep);
  const Lanes moved = keep * primalLength_;
  const Lanes shift = TUNE(COP, 0) > 0 ? primalLength_ : dualLength_;
  for (std::size_t i = 0; i < point_.costates.size(); ++i) {
    point_.costates[i] = choose(moved, point_.costates[i] + shift * (step_.costates[i] - point_.costates[i]), point_.costates[i]);
  }
  const double least = TUNE(LEAST, 0.01);
  const double lo = TUNE(RLO, 0.5), hi = TUNE(RHI, 1e30), cl = TUNE(CLAMP, 0.01);
  for (int r = 0; r < layout_.count; ++r) {
    const Lanes row = choose(keep, trial_.rows[r], point_.rows[r]);
    Lanes slack = max(point_.slack[r] + moved * step_.slackStep[r], point_.slack[r] * least);
    Lanes dual = max(point_.dual[r] + dualLength_ * step_.dualStep[r], point_.dual[r] * least);
    if (r >= layout_.terminal && r < layout_.lower) {
      Lanes& excess = point_.excess[r - layout_.terminal];
      const Lanes next = excess + moved * step_.excessStep[r - layout_.terminal];
      excess = choose(moved, max(next, excess * least), excess);
      dual = min(dual, kMissPrice - (kMissPrice - point_.dual[r]) * least);
      excess = choose(moved, max(excess, (slack - row) * ifLess(kMissPrice * TUNE(EXS, 0.5), dual, 1.0, 0.0)), excess);
      slack = max(slack, row);
    } else {
      slack = ifLess(slack * lo, row, ifLess(row, slack * hi, row, slack), slack);
      dual = max(dual, point_.mu * cl / slack);
    }
    point_.rows[r] = row;
    point_.slack[r] = choose(moved, slack, point_.slack[r]);
    point_.dual[r] = choose(moved, dual, point_.dual[r]);
  }
}

/** Gives a new job slacks and duals on the central path, for a mu that suits its start. */
void LaneCorrector::centre(int lane) {
  Slot& slot = slots_[lane];
  double mu = TUNE(MUCOLD, 0.01);
  const int level = problem_.stateCount;
  const double old = point_.stages[level][lane];
  double target = slot.score - mu * TUNE(SCOLD, 10);
  double price = 0;
  if (slot.warm) {
    const bool open = point_.openness[lane] > 0 && !slot.job.keepStates;
    double deficit = std::max(0.0, old - slot.score);
    target = old - TUNE(SWARM, 0.5) * deficit;
    if (old < slot.score) target = slot.score;
    for (int r = layout_.terminal; r < layout_.lower; ++r) {
      price += (point_.dual[r][lane] + TUNE(TD, 0.1)) * std::max(-point_.rows[r][lane], 0.0);
    }
    mu = std::clamp(deficit * TUNE(MUD, 0.01) + price * TUNE(MUP, 0.003), finalMu_ * TUNE(MUW, 3), TUNE(MUMAX, 1));
    if (open) mu = std::max(mu, TUNE(MUOPEN, 0.003));
  }
  for (int k = 0; k <= problem_.steps; ++k) {
    point_.stages[k * problem_.width() + level][lane] = target;
    const int count = k < problem_.steps ? problem_.scoreRows : problem_.quick.last.rowCount;
    for (int r = 0; r < count; ++r) {
      point_.rows[k * layout_.perStep + r][lane] += old - target;
    }
  }
  const double rowSpring = slot.warm ? TUNE(SPR, 1) : TUNE(SPRC, 1);
  const double boundSpring = slot.warm ? TUNE(SPB, 10) : TUNE(SPBC, 3);
  for (int r = 0; r < layout_.count; ++r) {
    const double spring = r < layout_.lower ? rowSpring : boundSpring;
    const double dual = slot.warm ? point_.dual[r][lane] : 0;
    const double slack = centredSlack(point_.rows[r][lane] - spring * dual, spring, mu);
    point_.slack[r][lane] = slack;
    point_.dual[r][lane] = mu / slack;
  }
  for (int r = layout_.terminal; r < layout_.lower; ++r) {
    const double row = point_.rows[r][lane];
    double& dual = point_.dual[r][lane];
    dual = std::min(dual, kMissPrice - std::min(kMissPrice / 2, mu / std::max(-row, 1e-12)));
    point_.slack[r][lane] = mu / dual;
    point_.excess[r - layout_.terminal][lane] = mu / (kMissPrice - dual);
    if (TUNE(EXI, 0) > 0) point_.excess[r - layout_.terminal][lane] += std::max(0.0, -row);
  }
  point_.mu[lane] = mu;
}

/** Where F is far out of reach, the miss need only be known to within a share of itself. */
double LaneCorrector::neededGap(const Slot& slot) const {
  return std::max(problem_.tolerance * TUNE(NEED, 0.8), TUNE(NEEDMISS, 0.1) * kMissPrice * slot.miss);
}

/** Returns true if the job is over. */
bool LaneCorrector::review(int lane) {
  Slot& slot = slots_[lane];
  ++slot.rounds;
  const double bound = step_.bound[lane];
  const bool witnessed = bestValue_[lane] > -kInfinity;
  const bool pending = !witnessed && slot.miss < kTerminalSlack;
  slot.gap = bound - (witnessed ? bestValue_[lane] : slot.merit);
  if (TUNE(TRACE, -1) == slot.job.node) std::printf("  lane %d warm %d r %d acc %g merit %.4f miss %.2g best %.4f bound %.4f cg %.2g mu %.2g damp %.2g sl %.2g dl %.2g s %.4f nu %.3g\n", lane, slot.warm, slot.rounds, accepted_[lane], slot.merit, slot.miss, bestValue_[lane], bound, point_.convexity[lane] + 10 * model_.failed[lane], point_.mu[lane], point_.damping[lane], step_.slackLoss[lane], step_.dualLoss[lane], point_.stages[problem_.stateCount][lane], point_.dual[layout_.terminal][lane]);
  if (bestValue_[lane] >= slot.job.ceiling) {
    slot.gap = 0;
    return true;
  }
  if (model_.failed[lane] > 0) {
    gStat[3]++;
    slot.gap = kInfinity;
    return point_.convexity[lane] >= 1 || slot.rounds >= TUNE(MAXR, 60);
  }
  if (!std::isfinite(slot.gap)) {
    slot.gap = kInfinity;
    return true;
  }
  if (point_.openness[lane] > 0) {
    slot.gap = kInfinity;
    return slot.rounds >= TUNE(MAXR, 60);
  }
  if (slot.gap < -problem_.tolerance || pending) {
    slot.gap = kInfinity;
    return slot.rounds >= TUNE(MAXR, 60);
  }
  if (slot.gap <= (witnessed ? problem_.tolerance * TUNE(NEED, 0.8) : neededGap(slot))) {
    slot.gap = 0;
    return true;
  }
  const bool beaten = slot.rounds >= (slot.warm ? TUNE(MINR, 1) : TUNE(MINRC, 6)) && bound + TUNE(BEAT, 0.5) * slot.gap < slot.job.incumbent + problem_.tolerance * TUNE(BEATT, 1);
  if (slot.rounds >= TUNE(MAXR, 60)) gStat[2]++;
  return beaten || slot.rounds >= TUNE(MAXR, 60);
}

void LaneCorrector::planStep(int lane) {
  Slot& slot = slots_[lane];
  double& convexity = point_.convexity[lane];
  if (model_.failed[lane] > 0) {
    convexity = std::min(1.0, std::max(convexity * TUNE(CVUP, 6), TUNE(CV0, 0.3)));
    primalLength_[lane] = 0;
    dualLength_[lane] = 0;
    firstState_[problem_.stateCount][lane] = point_.stages[problem_.stateCount][lane];
    return;
  }
  const double keep = TUNE(TAU, 0.99);
  const double primal = std::min(1.0, keep / std::max(step_.slackLoss[lane], 1e-9));
  const double dual = std::min(1.0, keep / std::max(step_.dualLoss[lane], 1e-9));
  primalLength_[lane] = std::min(1.0, primal * TUNE(OVER, 1));
  dualLength_[lane] = std::min(1.0, dual * TUNE(OVERD, 1));
  const int level = problem_.stateCount;
  firstState_[level][lane] =
      point_.stages[level][lane] + primalLength_[lane] * model_.levelStep[lane];
  double& mu = point_.mu[lane];
  const double old = mu;
  const double length = std::min(primalLength_[lane], TUNE(USED, 1) > 0 ? dualLength_[lane] : 1.0);
  double price = 0;
  for (int r = layout_.terminal; r < layout_.lower; ++r) {
    price += point_.dual[r][lane] * std::max(-point_.rows[r][lane], 0.0);
  }
  const double floor = std::max(finalMu_, price * TUNE(MUPR, 0.03) / layout_.upper);
  if (accepted_[lane] > 0) mu *= length < TUNE(SHORT, 0.1) ? TUNE(MUUP, 1) : std::max(TUNE(SIG, 0.1), std::pow(1 - length, TUNE(SIGP, 1)));
  mu = std::max(mu, floor);
  if (std::isfinite(slot.gap)) mu = std::max(mu, std::min(old * TUNE(GAPUP, 1), (step_.bound[lane] - slot.score) * TUNE(GAPMU, 0.02) / layout_.upper));
  if (length > TUNE(CVLEN, 0.2)) convexity *= TUNE(CVDOWN, 0.4);
}

void LaneCorrector::deliver(int lane, JobSource& jobs) {
  Slot& slot = slots_[lane];
  slot.busy = false;
  const int kind = !slot.warm ? 0 : slot.job.incumbent > -kInfinity ? 2 : 1;
  gStat[4 + 2 * kind]++;
  gStat[5 + 2 * kind] += slot.rounds;
  readLane(point_.stages, lane, path_.stages);
  readLane(point_.dual, lane, path_.duals);
  readLane(TUNE(CONEW, 0) > 0 ? step_.costates : point_.costates, lane, path_.costates);
  readLane(model_.gains, lane, path_.gains);
  readLane(model_.gradient, lane, path_.gradient);
  readLane(bestInputs_, lane, witness_.inputs);
  witness_.value = bestValue_[lane];
  const bool witnessed = witness_.value > -kInfinity;
  if (!std::isfinite(step_.bound[lane]) || model_.failed[lane] > 0) {
    path_.duals.clear();
  }
  path_.reachStep = static_cast<int>(point_.reachStep[lane]);
  path_.merit = witnessed ? witness_.value : slot.merit;
  if (point_.openness[lane] > 0 && !witnessed) path_.merit = -kInfinity;
  path_.miss = witnessed ? 0 : slot.miss;
  path_.bound = step_.bound[lane];
  path_.converged = slot.gap == 0;
  double pull = 0;
  for (int r = layout_.terminal; r < layout_.lower; ++r) {
    pull = std::max(pull, path_.duals.empty() ? 0 : path_.duals[r]);
  }
  path_.terminalBinds = pull > problem_.tolerance * TUNE(BINDS, 0.5);
  jobs.finish(slot.job, path_, witness_);
}

}  // namespace foreguard::FOREGUARD_ISA
