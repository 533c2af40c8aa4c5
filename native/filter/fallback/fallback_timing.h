// Fits the fallback to a filter's period. An export has found, by simulation, for how long each of its inputs may be
// held and how long it takes to settle.
#pragma once

#include "model/plan_timing.h"

// Returns the time from one of its knots to the next.
static inline double fallbackInterval(const Filter* filter) { return filter->fallbackSpan * filter->settings.period; }

static void setFallbackTiming(Filter* filter) {
  filter->fallbackSpan = (int)within(floor(kFallbackKnot / filter->settings.period + 0.25), 1, filter->span);
  filter->fallbackKnots = (int)lesser(stepsFor(kFallbackLength, fallbackInterval(filter)) + 2, GUARD_PLAN_KNOTS);
}
