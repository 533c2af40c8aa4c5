// Verifies the tube of a plan whose own path has passed. Every box of the tube must be clear, and the tube must end
// within the terminal set. Failing that, it goes on under the fallback until it has settled and a horizon has passed,
// and must be clear for ever from there. A tube that there is no room for does not pass.
#pragma once

#include "model/cadence.h"
#include "tube/tube_propagation.h"
#include "verifier/fallback_tail.h"
#include "verifier/plan.h"
#include "verifier/worst_case_disturbance.h"

// The harm of a tube counts this much beside that of a path, which is certain.
static const double kDoubtful = 1e-3;

// A tube's last pace of growth is that from this share of its time on.
static const double kLateInTube = 0.75;

// It is that of the plan which was verified last. Up to its opening, it is the path from the measured state to the
// start of this step's plans.
static inline Tube* trialTube(Filter* filter) { return &filter->tubes[1 - filter->commitment.tube]; }

static void startUnderWay(Filter* filter, const double* state) {
  Tube* tube = trialTube(filter);
  tube->size = tube->opening = 0;
  tube->times[0] = 0;
  copyVector(state, tube->states[0], NX);
}

// Adds the input that the rollout has just held. If the tube is full, no plan will fit after it.
static void addUnderWay(Filter* filter, const double* input) {
  Tube* tube = trialTube(filter);
  addToTube(tube, input, filter->rollout.state, filter->rollout.ahead);
  tube->opening = tube->size;
}

static bool traceTube(const Filter* filter, const Plan* plan, Tube* tube) {
  bool fits = true;
  tube->size = tube->opening;
  tube->firstFed = tube->size + 1;
  tube->settles = false;
  tube->fedUntil = 0;
  for (int k = 0; k < plan->size; k++) {
    fits &= addToTube(tube, plan->inputs[k], plan->states[k + 1], plan->times[k + 1]);
    tube->firstFed += stillActs(&filter->cadence, plan->times[k + 1] - plan->times[0]);
  }
  return fits;
}

// Widens the box of the steady motion by the tube, which may grow for as long again as it has so far, at its last pace.
// What its feedback cannot hold drifts for ever, unless that was only seen.
static void widenEnd(const Filter* filter, Tube* tube, const Propagation* propagation) {
  int late = tube->size;
  while (late > 0 && tube->times[late] > kLateInTube * tube->times[tube->fedUntil]) {
    late--;
  }
  const bool lasts = kDisturbanceCount > 0 || !filter->mismatch.isSeen;
  double rates[NX];
  measureDrift(tube, propagation, rates);
  for (int i = 0; i < NX; i++) {
    const double radius = radiusAt(tube, tube->size, i);
    const double drift = lasts ? rates[i] * kSteadyHorizons * kHorizon : 0;
    const double reach = radius + (greater(0, radius - radiusAt(tube, late, i)) / (1 - kLateInTube) + drift);
    tube->isLap &= drift <= radius;
    tube->endLow[i] -= reach;
    tube->endHigh[i] += reach;
  }
}

// Propagates a tube for as long as its harm is within a limit, and returns the harm.
static double followTube(Filter* filter, Tube* tube, double least, double harmLimit) {
  Rollout* rollout = &filter->rollout;
  Propagation propagation;
  startRollout(rollout, tube->states[0], 0, least, harmLimit / kDoubtful);
  beginPropagation(filter, tube, &propagation);
  bool goesFurther = true;
  for (int k = 0; k < tube->size && goesFurther; k++) {
    propagateKnot(filter, tube, k, &propagation);
    for (int i = 0; i < NX; i++) {
      rollout->deepest = isfinite(tube->radii[k + 1][i]) ? rollout->deepest : INF;
    }
    goesFurther = rollout->deepest < INF && holdKnot(filter, tube, k);
    tube->fedUntil = goesFurther && propagation.fedUntil > 0 ? propagation.fedUntil : tube->fedUntil;
  }
  if (kPlansFallback && tube->settles && harmOf(rollout) == 0) {
    widenEnd(filter, tube, &propagation);
  }
  return lesser(kDoubtful * harmOf(rollout), DBL_MAX);
}

// Takes from the depth at the middle what each side of the box loses at its worse end.
static bool boxIsInSet(Filter* filter, const Tube* tube, int knot) {
  const double* middle = tube->states[knot];
  double point[NX];
  copyVector(middle, point, NX);
  const double depth = terminalDepth(filter, point, tube->times[knot]);
  double left = depth - (kCaseCount > 1 ? allowanceOf(filter) : 0);
  for (int i = 0; i < NX && left >= 0 && depth < INF; i++) {
    double least = depth;
    for (int side = -1; side <= 1 && radiusAt(tube, knot, i) > 0; side += 2) {
      point[i] = middle[i] + side * radiusAt(tube, knot, i);
      least = lesser(least, terminalDepth(filter, point, tube->times[knot]));
    }
    point[i] = middle[i];
    left -= depth - least;
  }
  return left >= 0;
}

// Cuts a tube at the last knot whose box is in the terminal set, and returns whether any is.
static bool endsInSet(Filter* filter, Tube* tube, int first) {
  for (int k = tube->size; k >= first && k > tube->opening; k--) {
    if (boxIsInSet(filter, tube, k)) {
      tube->size = k;
      return true;
    }
  }
  return false;
}

static bool endsWell(Filter* filter, const Tube* tube) {
  return kPlansFallback && tube->settles
             ? staysClear(filter, tube->endLow, tube->endHigh, tube->isLap, tube->times[tube->size])
             : boxIsInSet(filter, tube, tube->size);
}

// Notes a tube's largest radii in its plan, which may outlast it.
static void noteWidest(const Tube* tube, Plan* plan) {
  plan->hasWidest = tube->fedUntil > 0;
  for (int i = 0; i < NX; i++) {
    plan->widest[i] = 0;
    for (int k = 0; k <= tube->fedUntil; k++) {
      plan->widest[i] = greater(plan->widest[i], lesser(radiusAt(tube, k, i), scaleOf(i) / 4));
    }
  }
}

// Adds the verdict on its tube to a plan, whose path may meet the terminal set. The motion is that of a plan which ends
// under the fallback. Returns whether its harm is still within the rollout's limit.
static bool verifyTube(Filter* filter, Plan* plan, bool isInSet, SteadyMotion* motion) {
  const double least = filter->rollout.floor;
  const double harmLimit = filter->rollout.harmLimit;
  const double depth = plan->terminalDepth;
  Tube* tube = trialTube(filter);
  plan->terminalDepth = -DBL_MIN;
  plan->lacksTube = true;
  if (!traceTube(filter, plan, tube)) {
    return true;
  }
  const bool triesSetFirst = isInSet && (filter->verifier.setHeldLast || !kPlansFallback);
  const int first = tube->opening + firstTerminalKnot(plan->size);
  const int end = tube->size;
  if (triesSetFirst) {
    plan->harm = followTube(filter, tube, least, harmLimit);
    plan->hasTube = plan->harm == 0 && endsInSet(filter, tube, first);
  }
  if (kPlansFallback && !plan->hasTube && plan->harm == 0) {
    if (!plan->isFallback) {
      startMotion(motion, tube->states[tube->size], kStill);
    }
    tube->settles = extendTube(filter, tube, motion, plan->isFallback && !isInSet);
    if (tube->settles) {
      plan->harm = followTube(filter, tube, least, harmLimit);
      plan->hasTube = plan->harm == 0 && endsWell(filter, tube);
    }
    if (!plan->hasTube && isInSet && !triesSetFirst && (plan->harm == 0 || filter->rollout.ahead > tube->times[end])) {
      tube->size = end;
      tube->settles = false;
      plan->harm = followTube(filter, tube, least, harmLimit);
      plan->hasTube = plan->harm == 0 && endsInSet(filter, tube, first);
    }
  }
  filter->verifier.setHeldLast = plan->hasTube && isInSet ? !tube->settles : filter->verifier.setHeldLast;
  plan->culprit = plan->harm > 0 ? filter->rollout.culprit : plan->culprit;
  noteWidest(tube, plan);
  plan->lacksTube = !plan->hasTube;
  plan->terminalDepth = plan->hasTube ? depth : plan->terminalDepth;
  return plan->harm <= harmLimit;
}

// Returns whether an earlier tube is still clear from a knot on, and still ends well.
static bool passesAgain(Filter* filter, const Tube* tube, int from) {
  startRollout(&filter->rollout, tube->states[from], tube->times[from], 0, 0);
  for (int k = from; k < tube->size; k++) {
    if (!holdKnot(filter, tube, k)) {
      return false;
    }
  }
  return endsWell(filter, tube);
}
