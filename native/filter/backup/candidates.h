// The plans of one step: the one on trial; the latest that passed, or else that of least harm; and that of the step
// before, with its inputs moved on to the present.
#pragma once

#include "verifier/plan.h"

static inline Plan* trialPlan(Filter* filter) { return &filter->candidates.plans[filter->candidates.trial]; }
static inline Plan* bestPlan(Filter* filter) { return &filter->candidates.plans[filter->candidates.best]; }
static inline Plan* lastPlan(Filter* filter) { return &filter->candidates.plans[filter->candidates.last]; }

static inline void swapWithBest(Filter* filter, int* plan) {
  const int spent = filter->candidates.best;
  filter->candidates.best = *plan;
  *plan = spent;
}

static inline void keepTrial(Filter* filter) { swapWithBest(filter, &filter->candidates.trial); }
static inline void commitBest(Filter* filter) { swapWithBest(filter, &filter->candidates.last); }
