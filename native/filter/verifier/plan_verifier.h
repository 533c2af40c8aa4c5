// The only source of a safe status. A step is safe if, in this step, the verifier has itself found that
//   1. the inputs that are still under way keep every constraint, up to the plan's start;
//   2. every input of the plan is in U, and the first lasts as long as the cadence says;
//   3. the plan keeps every constraint at all times, against the worst case of any disturbances;
//   4. the plan reaches the terminal set, or the fallback settles after it in a motion that is clear for ever;
//   5. if the plant is uncertain, the same holds for the whole tube. The rest of the commitment is such a plan too.
// The other parts only suggest inputs, so a fault in them can cost a safe status but not give one. They hand it a plan
// knot by knot, since a call through a pointer would leave the stack without a known bound.
#pragma once

#include "model/cadence.h"
#include "model/delay_line.h"
#include "search/input_set.h"
#include "verifier/commitment.h"
#include "verifier/fallback_tail.h"
#include "verifier/plan.h"
#include "verifier/worst_case_disturbance.h"

typedef struct guard_verifier Verifier;

// The harm of a tube counts this much beside that of a path, which is certain.
static const double kDoubtful = 1e-3;

// Starts a step, which voids all earlier results. It follows the inputs that are under way to the state at which this
// step's input will act. Plans start there.
static void beginStep(Filter* filter, double time, const double* state) {
  Verifier* verifier = &filter->verifier;
  Rollout* rollout = &filter->rollout;
  verifier->step++;
  const double period = filter->settings.period;
  const double longestPlan = period * (1 + (double)filter->span * filter->knots) + tailLength(filter);
  moveObstacles(filter, time, filter->mismatch.delay + longestPlan);
  moveCadence(&filter->cadence, time, period);
  startRollout(rollout, state, 0, 0, INF);
  if (isUncertain(filter)) {
    startUnderWay(filter, state);
  }
  const DelayLine* line = &filter->delayLine;
  for (int k = actingAt(filter, 0, filter->mismatch.delay); k <= line->size && isfinite(time); k++) {
    const double duration = sentEnd(line, k, filter->mismatch.delay) - rollout->ahead;
    if (duration > 1e-9 * period) {
      holdInWorstCase(filter, sentInput(line, k), duration);
      if (isUncertain(filter)) {
        addUnderWay(filter, sentInput(line, k));
      }
    }
  }
  copyVector(rollout->state, verifier->start, NX);
  verifier->isClearUntilStart = harmOf(rollout) == 0 && !lacksInputs(filter);
}

static double startClearance(Filter* filter) {
  return leastClearance(filter, filter->verifier.start, filter->mismatch.delay);
}

static inline bool isInU(const Filter* filter, const double* input) {
  for (int i = 0; i < NU; i++) {
    if (!(input[i] >= kInputMin[i] && input[i] <= kInputMax[i])) {
      return false;
    }
  }
  return meetsInputConstraints(&filter->inputSet, input);
}

static inline void recordKnot(const Filter* filter, Plan* plan) {
  copyVector(filter->rollout.state, plan->states[filter->verifier.knot], NX);
  plan->times[filter->verifier.knot] = filter->rollout.ahead;
}

// Starts a candidate, whose input 1 is held for firstSpan periods. It must keep a clearance of at least 0 and a floor,
// and is of no interest beyond a limit on its harm. The plan stays empty until its last input has been simulated.
static void beginPlan(Filter* filter, int firstSpan, double least, double harmLimit, Plan* plan) {
  clearPlan(plan);
  plan->lacksTube = plan->isFrozen = false;
  plan->firstSpan = firstSpan;
  plan->span = filter->span;
  startRollout(&filter->rollout, filter->verifier.start, filter->mismatch.delay, greater(0, least), harmLimit);
  filter->verifier.knot = 0;
  filter->verifier.isSimulating = firstSpan > 0;
  recordKnot(filter, plan);
}

// The same for an opening that the fallback will follow, with knots of its own span.
static void beginFallbackPlan(Filter* filter, int firstSpan, double least, double harmLimit, Plan* plan) {
  beginPlan(filter, firstSpan, least, harmLimit, plan);
  plan->span = filter->fallbackSpan;
}

// Returns the harm of a plan whose path is clear but not its tube. It is slight beside that of a path that is not
// clear, and the less the more clearance the path keeps.
static double doubtOf(Filter* filter, const Plan* plan) {
  const double unit = greater(allowanceOf(filter), DBL_MIN);
  double most = 0;
  double sum = 0;
  for (int k = 1; k <= plan->size; k++) {
    const double closeness = 1 / (1 + greater(0, leastClearance(filter, plan->states[k], plan->times[k])) / unit);
    most = greater(most, closeness);
    sum += closeness;
  }
  return greater(DBL_MIN, kDoubtful * unit * (most + sum / plan->size));
}

// Adds the verdict on its tube to a plan, and empties it if its harm is then over the limit.
static void judgeTube(Filter* filter, Plan* plan, bool isInSet, SteadyMotion* motion) {
  const double harmLimit = filter->rollout.harmLimit;
  plan->hasTube = verifyTube(filter, plan, isInSet, motion, plan->isFallback && harmLimit == INF);
  plan->lacksTube = !plan->hasTube;
  noteWidest(trialTube(filter), plan);
  if (plan->lacksTube) {
    plan->culprit = filter->rollout.culprit;
    plan->harm = doubtOf(filter, plan);
  }
  if (plan->harm > harmLimit) {
    clearPlan(plan);
  }
}

// The motion is that of a plan which ends under the fallback, and else working space.
static void finishPlan(Filter* filter, Plan* plan, SteadyMotion* motion) {
  const bool hasSettled = plan->terminalDepth >= 0;
  plan->size = filter->verifier.knot;
  plan->harm = harmOf(&filter->rollout);
  plan->depth = filter->rollout.depth;
  for (int k = plan->size; k >= firstTerminalKnot(plan->size) && plan->terminalDepth < 0; k--) {
    const double depth = terminalDepth(filter, plan->states[k], plan->times[k]);
    plan->terminalDepth = depth > plan->terminalDepth ? depth : plan->terminalDepth;
  }
  const bool isInSet = !hasSettled && plan->terminalDepth >= 0;
  if (kPlansFallback && plan->harm == 0 && plan->terminalDepth < 0 && !plan->isFallback && settles(filter, motion)) {
    plan->terminalDepth = 0;
  }
  plan->step = filter->verifier.step;
  filter->verifier.isSimulating = false;
  if (isUncertain(filter) && hasPassed(plan)) {
    judgeTube(filter, plan, isInSet, motion);
  }
}

// Simulates the candidate's next input. Returns false if it has been given up.
static bool followInput(Filter* filter, const double* input, Plan* plan) {
  Verifier* verifier = &filter->verifier;
  if (verifier->knot > 0 && stillActs(&filter->cadence, filter->rollout.ahead - filter->mismatch.delay)) {
    input = plan->inputs[0];
  }
  const int periods = verifier->knot == 0 ? 1 : verifier->knot == 1 ? plan->firstSpan : plan->span;
  verifier->isSimulating = verifier->isSimulating && isInU(filter, input) &&
                           holdInWorstCase(filter, input, filter->settings.period * periods);
  plan->culprit = filter->rollout.culprit;
  if (verifier->isSimulating) {
    copyVector(input, plan->inputs[verifier->knot++], NU);
    recordKnot(filter, plan);
  }
  return verifier->isSimulating;
}

// The same for a plan of the usual length. Returns whether it needs another input: not if it is complete either.
HELPER bool extendPlan(Filter* filter, const double* input, Plan* plan) {
  if (followInput(filter, input, plan) && filter->verifier.knot > filter->knots) {
    SteadyMotion motion;
    finishPlan(filter, plan, &motion);
  }
  return filter->verifier.isSimulating;
}

static bool followFallback(Filter* filter, Plan* plan, bool freezes) {
  const Verifier* verifier = &filter->verifier;
  const Rollout* rollout = &filter->rollout;
  SteadyMotion motion;
  bool settled = false;
  startMotion(&motion, rollout->state, kStill);
  while (verifier->isSimulating && !settled && verifier->knot <= filter->fallbackKnots) {
    const bool hasBegun = !stillActs(&filter->cadence, rollout->ahead - filter->mismatch.delay);
    double input[NU];
    chooseFallback(filter, rollout->state, input);
    settled = followInput(filter, input, plan) && hasBegun && isSettled(filter, &motion);
    if (!hasBegun) {
      startMotion(&motion, rollout->state, kStill);
    } else if (freezes && verifier->isSimulating && !settled) {
      settled = plan->isFrozen = mayFreeze(filter, plan->states[verifier->knot - 1]);
    }
  }
  if (!verifier->isSimulating) {
    return false;
  }
  plan->terminalDepth = settled ? 0 : plan->terminalDepth;
  plan->isFallback = true;
  finishPlan(filter, plan, &motion);
  return plan->size > 0;
}

// Follows an opening with the fallback, until that has settled. Returns whether the plan was simulated to its end.
static bool endWithFallback(Filter* filter, Plan* plan) {
  const int opening = filter->verifier.knot;
  const double least = filter->rollout.floor;
  const double harmLimit = filter->rollout.harmLimit;
  const bool complete = followFallback(filter, plan, isUncertain(filter));
  // A frozen tube is a little wider at its end, which may be all that it failed for.
  if (!(GUARD_TUBES && plan->isFrozen && plan->lacksTube &&
        filter->rollout.ahead > plan->times[filter->verifier.knot])) {
    return complete;
  }
  beginFallbackPlan(filter, plan->firstSpan, least, harmLimit, plan);
  for (int k = 0; k < opening; k++) {
    followInput(filter, plan->inputs[k], plan);
  }
  return followFallback(filter, plan, false);
}

// Fills a plan with the rest of the last tube that was committed, and returns whether that passes again.
static bool resumePlan(Filter* filter, Plan* plan) {
  if (!isUncertain(filter) || filter->cadence.hold > 0 || !resumeCommitment(filter, plan)) {
    return false;
  }
  plan->step = filter->verifier.step;
  return true;
}

static bool isCertificate(Filter* filter, const Plan* plan, const double* input) {
  return plan->step == filter->verifier.step && hasPassed(plan) && identical(input, plan->inputs[0], NU) &&
         !stillActs(&filter->cadence, plan->times[plan->size] - filter->mismatch.delay) &&
         !(filter->cadence.hold > 0 && kCaseCount > 1) && filter->verifier.isClearUntilStart &&
         startClearance(filter) >= 0;
}

// An input is safe if it starts a plan that passed in this step. With no constraints at all, any input of U is.
static guard_status certify(Filter* filter, const Plan* plan, const double* baseline, const double* input) {
  const bool proved = isfinite(filter->time) && allFinite(filter->verifier.start, NX) &&
                      (filter->obstacleCount == 0 ? isInU(filter, input) : isCertificate(filter, plan, input));
  if (!proved || !allFinite(baseline, NU)) {
    return GUARD_INFEASIBLE;
  }
  return identical(input, baseline, NU) ? GUARD_UNCHANGED : GUARD_CORRECTED;
}
