// The end of a plan under the fallback. It goes on until the machine is in a steady motion that is clear of every
// constraint for ever. Such a plan needs no terminal set.
#pragma once

#include "fallback/fallback_policy.h"
#include "fallback/fallback_timing.h"
#include "fallback/steady_motion.h"
#include "verifier/rollout.h"

// A motion is lost in the plant's errors once it is below this share of those seen in its rates.
static const double kLostMotion = 0.15;

// Returns the most that it adds to a plan.
static inline double tailLength(const Filter* filter) {
  return kPlansFallback ? (filter->fallbackKnots + 1) * fallbackInterval(filter) : 0;
}

// Returns whether the box of a steady motion is clear from some time on. A lap has been seen.
static bool staysClear(Filter* filter, const double* low, const double* high, bool isSeenLap, double from) {
  const double to = from + kSteadyHorizons * kHorizon;
  for (int i = 0; i < filter->obstacleCount; i++) {
    Obstacle* obstacle = &filter->obstacles[i];
    bool doubtful = false;
    if (!(isSeenLap && isStill(obstacle) && !variesInTime(filter)) &&
        (!isKnownForEver(obstacle) || !(boundClearance(filter, obstacle, low, high, from, to, &doubtful) >= 0) ||
         doubtful)) {
      return false;
    }
  }
  return true;
}

// Takes the rollout's state after one more knot, and returns whether it is clear for ever from there.
static bool isSettled(Filter* filter, SteadyMotion* motion) {
  return observeMotion(motion, filter->rollout.state, fallbackInterval(filter)) &&
         staysClear(filter, motion->low, motion->high, isLap(motion), filter->rollout.ahead);
}

// Takes the rollout one knot on under the fallback, and writes its input. Returns whether that did no harm.
static bool advanceTail(Filter* filter, double* input) {
  chooseFallback(filter, filter->rollout.state, input);
  return holdInCase(filter, input, kMidpoints, fallbackInterval(filter)) && harmOf(&filter->rollout) == 0;
}

// Takes the rollout on under the fallback, and returns whether it settles with no harm.
static bool settles(Filter* filter, SteadyMotion* motion) {
  double input[NU];
  startMotion(motion, filter->rollout.state, kStill);
  for (int k = 0; k < filter->fallbackKnots && advanceTail(filter, input); k++) {
    if (isSettled(filter, motion)) {
      return true;
    }
  }
  return false;
}

// Takes a tube's path on until it is steady and a horizon has passed. It may end in a steady motion already. Returns
// whether it got so far with no harm.
static bool extendTube(Filter* filter, Tube* tube, SteadyMotion* motion, bool isSteady) {
  Rollout* rollout = &filter->rollout;
  if (!isSteady) {
    startMotion(motion, tube->states[tube->size], kStill);
  }
  startRollout(rollout, tube->states[tube->size], tube->times[tube->size], 0, 0);
  while (!isSteady || rollout->ahead < tube->times[tube->opening] + kHorizon) {
    double input[NU];
    if (!advanceTail(filter, input) || !addToTube(tube, input, rollout->state, rollout->ahead)) {
      return false;
    }
    isSteady = observeMotion(motion, rollout->state, fallbackInterval(filter));
  }
  tube->isLap = isLap(motion);
  copyVector(motion->low, tube->endLow, NX);
  copyVector(motion->high, tube->endHigh, NX);
  return true;
}

// Returns whether a tube may be frozen after the rollout's last knot: whether what is left of the motion is faint, and
// the state that it has reached stays clear.
static bool mayFreeze(Filter* filter, const double* before) {
  const Rollout* rollout = &filter->rollout;
  return harmOf(rollout) == 0 &&
         errorsHide(&filter->mismatch, before, rollout->state, kLostMotion * fallbackInterval(filter)) &&
         staysClear(filter, rollout->state, rollout->state, false, rollout->ahead);
}

// Keeps a tube's path at its last state until a horizon has passed. The tube must then take f there for one more error.
// Returns whether there was room.
static bool freezeTube(const Filter* filter, Tube* tube) {
  const double* state = tube->states[tube->size];
  double input[NU];
  chooseFallback(filter, state, input);
  do {
    if (!addToTube(tube, input, state, tube->times[tube->size] + fallbackInterval(filter))) {
      return false;
    }
  } while (tube->times[tube->size] < tube->times[tube->opening] + kHorizon);
  tube->isLap = false;
  copyVector(state, tube->endLow, NX);
  copyVector(state, tube->endHigh, NX);
  return true;
}
