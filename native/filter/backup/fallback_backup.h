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

// An attempt is clearly better if it does at most this share of the fallback's harm.
static const double kClearlyLess = 0.25;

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

// A machine that needs more of an input's range to stay is pushed or stuck, and not parked.
static const double kMostShift = 0.25;

// Returns whether a machine is at rest, is asked to stay, and has nothing to fear from that.
static bool isParked(Filter* filter, const double* state, const double* baseline) {
  double own[NU];
  double next[NX];
  chooseFallback(filter, state, own);
  bool parked =
      kDisturbanceCount == 0 && creeps(baseline, own) && predict(filter, state, own, fallbackInterval(filter), next);
  for (int j = 0; j < NU; j++) {
    parked &= fabs(filter->fallbackShifts[j]) <= kMostShift * widthOf(j);
  }
  for (int i = 0; i < NX && parked; i++) {
    parked = fabs(next[i] - state[i]) <= filter->mismatch.noise[i] + kAtRest * kRoles[i].width;
  }
  for (int k = 0; k < filter->obstacleCount; k++) {
    parked &= isStill(&filter->obstacles[k]);
  }
  return parked;
}
#endif

// Lets an input move away from the fallback's own only slowly, as nothing is proved of it.
static void holdBack(const Smoothing* smoothing, const double* own, double* input) {
  for (int j = 0; j < NU; j++) {
    const double most = (smoothing->continues ? fabs(smoothing->lastGiven[j] - own[j]) : 0) + kCreep * widthOf(j);
    input[j] = within(input[j], own[j] - most, own[j] + most);
  }
}

// Chooses the attempt to follow when none has passed. That is the fallback, unless the best so far is clearly better.
// If the fallback breaks nothing more, it is the input nearest to the baseline that makes matters no worse.
static void doWithoutPlan(Filter* filter, const double* baseline, bool isInside) {
  if (!attemptAtOnce(filter, INF) || bestPlan(filter)->harm < kClearlyLess * trialPlan(filter)->harm) {
    return;
  }
  keepTrial(filter);
  if (identical(baseline, bestPlan(filter)->inputs[0], NU) || (!isInside && bestPlan(filter)->depth > 0)) {
    return;
  }
  // On an uncertain plant, what merely seems no worse would let matters slip a little in each step.
  if (!(isUncertain(filter) && fallbackLeads(filter, filter->verifier.start))) {
    beginFallbackBarrier(filter, filter->verifier.start, false);
  }
  if (isUncertain(filter)) {
    matchFallback(filter);
  }
  double input[NU];
  const double* own = bestPlan(filter)->inputs[0];
  if (!filter->fallbackBarrier.meetsNoMore ||
      !solveFallbackBarrier(filter, baseline, guessOf(&filter->smoothing), input) ||
      (kIsSensed && creeps(input, own))) {
    return;
  }
  if (kIsSensed) {
    holdBack(&filter->smoothing, own, input);
  }
  if (attemptFallback(filter, input, 1, 0, INF)) {
    keepTrial(filter);
  }
}

// Returns whether a plan keeps the states within their ranges, unlike one that flips a drone.
static bool isGentle(const Plan* plan) {
  for (int knot = 1; knot <= plan->size; knot++) {
    if (!isInRange(plan->states[knot], plan->states[0])) {
      return false;
    }
  }
  return true;
}
