// Replaces what a step cannot use. The predicted state stands in for one that is not a number, and then, as for such a
// baseline, the fallback's input stands in for the baseline. The paper's filter takes everything as it comes.
#pragma once

#include "backup/candidates.h"
#include "cbf/fault.h"
#include "fallback/fallback_policy.h"
#include "model/predictor.h"

typedef struct guard_stand_ins StandIns;

// Makes the baseline the fallback's input, or without a fallback that of the last plan.
static void chooseInDoubt(Filter* filter) {
  StandIns* given = &filter->standIns;
  const Plan* last = lastPlan(filter);
  given->usedFallback = kHasFallback;
  if (kHasFallback) {
    double state[NX];
    for (int i = 0; i < NX; i++) {
      state[i] = isfinite(given->state[i]) ? given->state[i] : kRoles[i].usual;
    }
    chooseFallback(filter, state, given->baseline);
  } else {
    copyVector(last->size > 1 ? last->inputs[1] : filter->inputSet.member, given->baseline, NU);
  }
}

// Takes a step's arguments, and returns whether any had to be replaced.
static Fault takeArguments(Filter* filter, double now, const double* measured, const double* asked) {
  StandIns* given = &filter->standIns;
  given->usedFallback = false;
  if (!filter->settings.plans || (isfinite(now) && allFinite(measured, NX) && allFinite(asked, NU))) {
    given->time = now;
    copyVector(measured, given->state, NX);
    copyVector(asked, given->baseline, NU);
    return kNoFault;
  }
  const double period = filter->settings.period;
  const bool known = given->hasLastStep && predict(filter, given->state, given->lastInput, period, given->state);
  given->time = isfinite(now) || !known ? now : given->time + period;
  for (int i = 0; i < NX; i++) {
    given->state[i] = isfinite(measured[i]) || !known ? measured[i] : given->state[i];
  }
  chooseInDoubt(filter);
  return kInvalidInput;
}

#if HAS_CLOUDS
// An age may exceed its limit by this, for the rounding of times.
static const double kAgeRounding = 1e-9;

// Puts the fallback's input in the baseline's place if a cloud is stale, and returns whether. Only a step knows the
// time, so it judges the stamps. One from the future is dropped, lest it make all later clouds seem old.
static Fault mindClouds(Filter* filter, double time) {
  bool isStale = false;
  for (int k = 0; k < GUARD_CLOUDS && isfinite(time); k++) {
    struct guard_cloud* cloud = &filter->clouds[k];
    const double maxAge = kClouds[k].maxAge + kAgeRounding;
    if (cloud->stamp - time > maxAge) {
      cloud->stamp = cloud->believed - time > maxAge ? -INF : cloud->believed;
      cloud->isSpoilt = true;
    }
    cloud->believed = cloud->stamp;
    isStale |= cloud->isSpoilt || time - cloud->stamp > maxAge;
  }
  if (isStale) {
    chooseInDoubt(filter);
  }
  return isStale ? kStaleCloud : kNoFault;
}
#endif

// Returns the baseline, or its stand-in if the barriers could not be read.
static const double* baselineUnder(Filter* filter, Fault fault) {
  if (filter->settings.plans && fault == kInvalidInput) {
    chooseInDoubt(filter);
  }
  return filter->standIns.baseline;
}

// Learns the input that acts until the next step.
static void noteInput(StandIns* given, const double* input) {
  copyVector(input, given->lastInput, NU);
  given->hasLastStep = true;
}
