// Verifies the tube of a plan whose own path has passed. Every box of the tube must be clear, and the tube must end
// within the terminal set. Failing that, it goes on under the fallback until it has settled and a horizon has passed,
// and must be clear for ever from there. A tube that there is no room for does not pass.
#pragma once

#include "model/cadence.h"
#include "verifier/plan.h"
#include "verifier/tube_end.h"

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
  tube->isFrozen = plan->isFrozen;
  tube->fedUntil = 0;
  for (int k = 0; k < plan->size; k++) {
    fits &= addToTube(tube, plan->inputs[k], plan->states[k + 1], plan->times[k + 1]);
    tube->firstFed += stillActs(&filter->cadence, plan->times[k + 1] - plan->times[0]);
  }
  return fits;
}

// Propagates a tube, and returns whether its boxes are clear. Its radii may be wanted even beyond the first that is
// not.
static bool tubeIsClear(Filter* filter, Tube* tube, double least, bool toEnd) {
  Rollout* rollout = &filter->rollout;
  Propagation propagation;
#if HAS_CLOUDS
  const double shelter = shelterAt(filter, tube->states[tube->size]);
  tube->seeksShelter = tube->settles && shelter >= 0 && shelter < INF;
#else
  tube->seeksShelter = false;
#endif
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
  tube->settles =
      plan->isFrozen ? freezeTube(filter, tube) : extendTube(filter, tube, motion, plan->isFallback && !isInSet);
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
