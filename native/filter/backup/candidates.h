// The plans of one step: the one on trial; the latest that passed, or else that of least harm; and that of the step
// before, with its inputs moved on to the present.
#pragma once

#include "model/predictor.h"
#include "verifier/commitment.h"

static inline Plan* trialPlan(Filter* filter) { return &filter->candidates.plans[filter->candidates.trial]; }
static inline Plan* bestPlan(Filter* filter) { return &filter->candidates.plans[filter->candidates.best]; }
static inline Plan* lastPlan(Filter* filter) { return &filter->candidates.plans[filter->candidates.last]; }

static inline void swapWithBest(Filter* filter, int* plan) {
  const int spent = filter->candidates.best;
  filter->candidates.best = *plan;
  *plan = spent;
}

static void keepTrial(Filter* filter) {
  if (GUARD_TUBES && trialPlan(filter)->hasTube) {
    keepTube(filter);
  }
  swapWithBest(filter, &filter->candidates.trial);
}

// Ends a step: the best becomes the last.
static void commitBest(Filter* filter) {
  if (GUARD_TUBES) {
    commitTube(filter, bestPlan(filter));
  }
  swapWithBest(filter, &filter->candidates.last);
}

// Makes the trial the best if it was simulated to its end and passed, and returns whether.
static bool keepIfPassed(Filter* filter, bool complete) {
  const bool passed = complete && hasPassed(trialPlan(filter));
  if (passed) {
    keepTrial(filter);
  }
  return passed;
}

// Starts a step. It brings the last plan to the present, or drops it if it was made for another state. Returns whether
// it is kept.
static bool beginCandidates(Filter* filter, const double* start) {
  struct guard_candidates* candidates = &filter->candidates;
  Plan* last = lastPlan(filter);
  candidates->culprit = -1;
  clearPlan(bestPlan(filter));
  const double periods = rint((filter->time - candidates->lastTime) / filter->settings.period);
  const bool repeated = filter->time == candidates->lastTime && identical(start, last->states[0], NX);
  candidates->lastTime = filter->time;
  if (repeated || !(periods >= 0 && periods * filter->settings.period < kHorizon / 4) ||
      areUnrelated(start, last->states[1])) {
    clearPlan(last);
  }
  const bool continues = last->size > 0;
  for (int64_t k = 0; (double)k < greater(1, periods) && last->size > 0; k++) {
    advancePlan(last);
  }
  return continues;
}
