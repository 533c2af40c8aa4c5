// The times of a plan. Input 0 is held for one period. Each later one starts at a knot and is held for whole periods,
// so that a control loop can follow the plan exactly.
#pragma once

#include "storage/exported.h"

// Returns how many steps of at most some length a duration takes.
static inline int stepsFor(double duration, double step) {
  const double steps = duration / step - 1e-9;
  return !(steps > 1) ? 1 : steps < 1048576 ? (int)ceil(steps) : 1048576;
}

static void setTiming(Filter* filter) {
  const guard_settings* settings = &filter->settings;
  filter->coarseStep = lesser(settings->substeps > 0 ? settings->lookahead / settings->substeps : INF, kCoarseStep);
  filter->fineStep = lesser(filter->coarseStep, kFineStep);
  filter->span = (int)within(floor(kKnot / settings->period + 0.25), 1, 1e9);
  filter->knots = (int)within(stepsFor(kHorizon, filter->span * settings->period), 4, GUARD_KNOTS);
}
