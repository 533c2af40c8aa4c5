// What to do in a step without a plan.
#pragma once

#include "backup/fallback_backup.h"

// An attempt is clearly better if it does at most this share of the fallback's harm.
static const double kClearlyLess = 0.25;

// Lets an input move away from the fallback's own only slowly, as nothing is proved of it.
static void holdBack(const Smoothing* smoothing, const double* own, double* input) {
  for (int j = 0; j < NU; j++) {
    const double most = (smoothing->continues ? fabs(smoothing->lastGiven[j] - own[j]) : 0) + kCreep * widthOf(j);
    input[j] = within(input[j], own[j] - most, own[j] + most);
  }
}

// Chooses the attempt to follow when none has passed. That is the fallback, unless the best so far is clearly better.
// If the fallback breaks nothing more, it is the input nearest to the baseline that makes matters no worse.
static void chooseLeastHarm(Filter* filter, const double* baseline) {
  if (!attemptAtOnce(filter, INF) || bestPlan(filter)->harm < kClearlyLess * trialPlan(filter)->harm) {
    return;
  }
  keepTrial(filter);
  const bool isInside = startClearance(filter) < 0;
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
