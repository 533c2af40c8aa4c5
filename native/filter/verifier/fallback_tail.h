// The end of a plan under the fallback. It goes on until the machine is in a steady motion that is clear of every
// constraint for ever. Such a plan needs no terminal set.
#pragma once

#include "fallback/fallback_policy.h"
#include "fallback/fallback_timing.h"
#include "fallback/steady_motion.h"
#include "verifier/rollout.h"

// Returns the most that it adds to a plan.
static inline double tailLength(const Filter* filter) {
  return kPlansFallback ? (filter->fallbackKnots + 1) * fallbackInterval(filter) : 0;
}

// A shift that varies is known only for the span of a plan.
static bool staysClear(const Filter* filter, Obstacle* obstacle, const SteadyMotion* motion) {
  const double from = filter->rollout.ahead;
  const double to = from + kSteadyHorizons * kHorizon;
  bool doubtful = false;
  return !obstacle->shiftAt && boundClearance(filter, obstacle, motion->low, motion->high, from, to, &doubtful) >= 0 &&
         !doubtful;
}

// Takes the rollout's state after one more knot, and returns whether it is clear for ever from there.
static bool isSettled(Filter* filter, SteadyMotion* motion) {
  if (!observeMotion(motion, filter->rollout.state, fallbackInterval(filter))) {
    return false;
  }
  for (int i = 0; i < filter->obstacleCount; i++) {
    Obstacle* obstacle = &filter->obstacles[i];
    const bool wasSeen = isLap(motion) && isStill(obstacle);
    if (!wasSeen && !staysClear(filter, obstacle, motion)) {
      return false;
    }
  }
  return true;
}

// Takes the rollout on under the fallback, and returns whether it settles with no harm.
static bool settles(Filter* filter) {
  SteadyMotion motion;
  double input[NU];
  startMotion(&motion, filter->rollout.state, kStill);
  for (int k = 0; k < filter->fallbackKnots; k++) {
    chooseFallback(filter, filter->rollout.state, input);
    if (!holdInCase(filter, input, kMidpoints, fallbackInterval(filter)) || harmOf(&filter->rollout) > 0) {
      return false;
    }
    if (isSettled(filter, &motion)) {
      return true;
    }
  }
  return false;
}
