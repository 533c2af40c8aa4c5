// The fallback as a source of plans. Each function that looks for one returns whether it has made a plan that passed
// the best candidate.
#pragma once

#include "backup/candidates.h"
#if HAS_ROBOT
#include "backup/no_detour.h"
#else
#include "backup/detour.h"
#endif
#include "backup/smoothing.h"
#include "cbf/backup_barrier.h"
#include "verifier/plan_verifier.h"

// An input creeps if it is within this share of each range of the fallback's.
static const double kCreep = 0.05;

// Has an input verified for some periods, and then the fallback. Returns whether that was simulated to its end.
static bool attemptFallback(Filter* filter, const double* input, int periods, double least, double harmLimit) {
  Plan* trial = trialPlan(filter);
  beginFallbackPlan(filter, periods > 1 ? periods - 1 : filter->fallbackSpan, least, harmLimit, trial);
  if (followInput(filter, input, trial) && periods > 1) {
    followInput(filter, input, trial);
  }
  return endWithFallback(filter, trial);
}

// The same with the fallback's own input.
static bool attemptAtOnce(Filter* filter, double harmLimit) {
  double own[NU];
  chooseFallback(filter, filter->verifier.start, own);
  return attemptFallback(filter, own, 1, 0, harmLimit);
}

// Tries an input for one period or for the look-ahead, and then the fallback.
static bool findFallbackAfter(Filter* filter, const double* input) {
  const int periods = filter->fallbackBarrier.periodsHeld;
  const double least = filter->planSearch.floor;
  return keepIfPassed(filter, attemptFallback(filter, input, 1, least, 0)) ||
         (periods > 1 && !trialPlan(filter)->lacksTube &&
          keepIfPassed(filter, attemptFallback(filter, input, periods, least, 0)));
}

// Tries the fallback from the present state on.
static inline bool findFallbackAtOnce(Filter* filter) { return keepIfPassed(filter, attemptAtOnce(filter, 0)); }

// The same, and then the opening of the last step's plan if that was the fallback's.
static bool findAnyFallback(Filter* filter) {
  const Plan* held = lastPlan(filter);
  if (findFallbackAtOnce(filter)) {
    return true;
  }
  if (!held->isFallback) {
    return false;
  }
  beginFallbackPlan(filter, held->firstSpan, 0, 0, trialPlan(filter));
  for (int k = 0; k < held->size && k < 2; k++) {
    followInput(filter, held->inputs[k], trialPlan(filter));
  }
  return keepIfPassed(filter, endWithFallback(filter, trialPlan(filter)));
}

// Returns whether the barrier allows the baseline, and a plan follows it.
static bool fallbackPasses(Filter* filter, const double* baseline) {
  return fallbackAllows(filter, baseline) && filter->fallbackBarrier.isClear && findFallbackAfter(filter, baseline);
}

// Writes the input that the barrier proposes in place of a baseline that did not pass.
static void proposeCalmly(Filter* filter, const double* baseline, double* proposal) {
  const Smoothing* smoothing = &filter->smoothing;
  double target[NU];
  copyVector(baseline, target, NU);
#if !HAS_ROBOT
  if (smoothing->continues) {
    steadyInput(smoothing, target);
    steerRound(filter, filter->verifier.start, baseline, guessOf(smoothing), nearestLevel(filter), target);
  }
#endif
  solveFallbackBarrier(filter, target, guessOf(smoothing), proposal);
}

// Returns whether an input is all but the fallback's own. Each scan would let it gain a little.
static bool creeps(const double* input, const double* own) {
  bool isNear = true;
  for (int j = 0; j < NU; j++) {
    isNear &= fabs(input[j] - own[j]) <= kCreep * widthOf(j);
  }
  return isNear;
}

#if HAS_TABLE
// At rest, a knot moves no state by more than its noise and this share of its range.
static const double kAtRest = 1e-4;

// Returns whether no other backup may move the machine. That is so if it is at rest, is asked to stay, and nothing can
// come at it: a doubt about where it stands is no reason to drive off.
static bool holdsStill(Filter* filter, const double* measured, const double* baseline) {
  double own[NU];
  double next[NX];
  chooseFallback(filter, measured, own);
  bool stays = kDisturbanceCount == 0 && predict(filter, measured, own, fallbackInterval(filter), next);
  for (int i = 0; i < NX && stays; i++) {
    stays = fabs(next[i] - measured[i]) <= filter->mismatch.noise[i] + kAtRest * kRoles[i].width;
  }
  // What is asked is judged by the law as designed, since a stuck machine rests under any input.
  for (int j = 0; j < NU; j++) {
    own[j] -= filter->fallbackShifts[j];
  }
  for (int k = 0; k < filter->obstacleCount; k++) {
    stays &= isStill(&filter->obstacles[k]);
  }
  return stays && creeps(baseline, own);
}
#endif

// Returns whether a plan keeps the states within their ranges, unlike one that flips a drone.
static bool isGentle(const Plan* plan) {
  for (int knot = 1; knot <= plan->size; knot++) {
    if (!isInRange(plan->states[knot], plan->states[0])) {
      return false;
    }
  }
  return true;
}
