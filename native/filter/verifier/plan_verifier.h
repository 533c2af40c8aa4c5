// The only source of a safe status. A step is safe if, in this step, the verifier has itself found that
//   1. the inputs that are still under way keep every constraint, up to the plan's start;
//   2. every input of the plan is in U, and the first lasts as long as the cadence says;
//   3. the plan keeps every constraint at all times, against the worst case of any disturbances;
//   4. the plan reaches the terminal set.
// The other parts only suggest inputs, so a fault in them can cost a safe status but not give one. They hand it a plan
// knot by knot, since a call through a pointer would leave the stack without a known bound.
#pragma once

#include "model/cadence.h"
#include "model/delay_line.h"
#include "search/input_set.h"
#include "verifier/plan.h"
#include "verifier/worst_case_disturbance.h"

typedef struct guard_verifier Verifier;

// Starts a step, which voids all earlier results. It follows the inputs that are under way to the state at which this
// step's input will act. Plans start there.
static void beginStep(Filter* filter, double time, const double* state) {
  Verifier* verifier = &filter->verifier;
  Rollout* rollout = &filter->rollout;
  verifier->step++;
  const double period = filter->settings.period;
  moveObstacles(filter, time, filter->settings.delay + period * (1 + (double)filter->span * filter->knots));
  moveCadence(&filter->cadence, time, period);
  const int pending = moveDelayLine(filter);
  startRollout(rollout, state, 0, 0, INF);
  for (int k = 0; k < pending; k++) {
    const double duration = pendingEnd(filter, k) - rollout->ahead;
    if (duration > 1e-9 * filter->settings.period) {
      holdInWorstCase(filter, pendingInput(filter, k), duration);
    }
  }
  copyVector(rollout->state, verifier->start, NX);
  verifier->isClearUntilStart = harmOf(rollout) == 0;
}

static double startClearance(Filter* filter) {
  return leastClearance(filter, filter->verifier.start, filter->settings.delay);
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
  plan->firstSpan = firstSpan;
  startRollout(&filter->rollout, filter->verifier.start, filter->settings.delay, greater(0, least), harmLimit);
  filter->verifier.knot = 0;
  filter->verifier.isSimulating = firstSpan > 0;
  recordKnot(filter, plan);
}

static void finishPlan(Filter* filter, Plan* plan) {
  plan->size = filter->verifier.knot;
  plan->harm = harmOf(&filter->rollout);
  for (int k = plan->size; k >= firstTerminalKnot(plan->size) && plan->terminalDepth < 0; k--) {
    const double depth = terminalDepth(filter, plan->states[k], plan->times[k]);
    plan->terminalDepth = depth > plan->terminalDepth ? depth : plan->terminalDepth;
  }
  plan->step = filter->verifier.step;
  filter->verifier.isSimulating = false;
}

// Simulates the candidate's next input. Returns whether it needs another: not if it is complete, or was given up.
static bool extendPlan(Filter* filter, const double* input, Plan* plan) {
  Verifier* verifier = &filter->verifier;
  if (verifier->knot > 0 && stillActs(&filter->cadence, filter->rollout.ahead - filter->settings.delay)) {
    input = plan->inputs[0];
  }
  const int periods = verifier->knot == 0 ? 1 : verifier->knot == 1 ? plan->firstSpan : filter->span;
  verifier->isSimulating = verifier->isSimulating && isInU(filter, input) &&
                           holdInWorstCase(filter, input, filter->settings.period * periods);
  plan->culprit = filter->rollout.culprit;
  if (verifier->isSimulating) {
    copyVector(input, plan->inputs[verifier->knot++], NU);
    recordKnot(filter, plan);
    if (verifier->knot > filter->knots) {
      finishPlan(filter, plan);
    }
  }
  return verifier->isSimulating;
}

static bool isCertificate(Filter* filter, const Plan* plan, const double* input) {
  return plan->step == filter->verifier.step && hasPassed(plan) && identical(input, plan->inputs[0], NU) &&
         !stillActs(&filter->cadence, plan->times[plan->size] - filter->settings.delay) &&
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
