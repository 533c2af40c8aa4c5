// Verifies the tube of a plan whose own path has passed. Every box of the tube must be clear, and the tube must end
// within the terminal set. Failing that, it goes on under the fallback until it has settled and a horizon has passed,
// and must be clear for ever from there. A tube that there is no room for does not pass.
#pragma once

#include "model/cadence.h"
#include "tube/tube_propagation.h"
#include "verifier/fallback_tail.h"
#include "verifier/plan.h"
#include "verifier/worst_case_disturbance.h"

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

// Propagates a tube, and returns whether its boxes are clear. Its radii may be wanted even beyond the first that is
// not.
static bool tubeIsClear(Filter* filter, Tube* tube, double least, bool toEnd) {
  Rollout* rollout = &filter->rollout;
  Propagation propagation;
  startRollout(rollout, tube->states[0], 0, least, 0);
  beginPropagation(filter, tube, &propagation);
  bool isClear = true;
  for (int k = 0; k < tube->size; k++) {
    propagateKnot(filter, tube, k, &propagation);
    bool isBounded = true;
    for (int i = 0; i < NX; i++) {
      isBounded &= radiusAt(tube, k + 1, i) < INF;
    }
    if (isClear && !(isBounded && holdKnot(filter, tube, k))) {
      isClear = false;
      if (!(toEnd && isBounded)) {
        return false;
      }
    }
    tube->fedUntil = propagation.fedUntil > 0 ? propagation.fedUntil : tube->fedUntil;
  }
  if (kPlansFallback && tube->settles && isClear) {
    widenEnd(filter, tube, &propagation);
  }
  return isClear;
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

// Fills the trial's tube for a plan whose path has passed, and may meet the terminal set. The motion is that of a plan
// which has settled under the fallback. Returns whether the tube passes too.
static bool verifyTube(Filter* filter, const Plan* plan, bool isInSet, SteadyMotion* motion, bool toEnd) {
  const double least = filter->rollout.floor;
  bool* setHeldLast = &filter->verifier.setHeldLast;
  Tube* tube = trialTube(filter);
  if (!traceTube(filter, plan, tube)) {
    return false;
  }
  const int first = tube->opening + firstTerminalKnot(plan->size);
  const int end = tube->size;
  const bool triesSetFirst = isInSet && (*setHeldLast || !kPlansFallback);
  if (triesSetFirst) {
    if (!tubeIsClear(filter, tube, least, toEnd)) {
      return false;
    }
    if (endsInSet(filter, tube, first)) {
      return true;
    }
  }
  if (!kPlansFallback) {
    return false;
  }
  tube->settles = extendTube(filter, tube, motion, plan->isFallback && !isInSet);
  if (tube->settles && tubeIsClear(filter, tube, least, toEnd) && endsWell(filter, tube)) {
    *setHeldLast &= !isInSet;
    return true;
  }
  if (!isInSet || triesSetFirst || (tube->settles && filter->rollout.ahead <= tube->times[end])) {
    return false;
  }
  tube->size = end;
  tube->settles = false;
  *setHeldLast = tubeIsClear(filter, tube, least, toEnd) && endsInSet(filter, tube, first);
  return *setHeldLast;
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
