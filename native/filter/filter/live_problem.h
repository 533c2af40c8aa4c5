// The step of a problem's filter, and the calls that read its formulas.
#pragma once

#include "filter/filter.h"
#include "filter/filter_builder.h"
#if HAS_CLOUDS
#include "filter/live_clouds.h"
#endif
#if HAS_MAPS
#include "filter/live_maps.h"
#endif
#if HAS_PARAMETERS
#include "filter/live_parameters.h"
#endif

// Writes the model's state: the user's, and then the time if h depends on it.
static void appendTime(const double* state, double time, double* timed) {
  timed[NX - 1] = time;
  copyVector(state, timed, GUARD_STATES);
}

// Beyond so many periods from 0, rounding would slow or stop the state that is the time.
static const double kMostClockPeriods = 4e13;

static guard_status problemStep(Filter* filter, double now, const double* state, const double* baseline,
                                double* input) {
  const bool stalls = (int)NX > (int)GUARD_STATES && fabs(now) > kMostClockPeriods * filter->settings.period;
  const double time = stalls ? UNDEFINED : now;
  double timed[NX];
  appendTime(state, time, timed);
#if HAS_PARAMETERS
  followParameters(filter);
#endif
  return filterStep(filter, time, timed, baseline, input);
}

double guard_clearance(const guard_filter* filter, double time, const double* state) {
  double timed[NX];
  appendTime(state, time, timed);
  return filter->ready ? clearanceFrom(filter, filter->obstacles, timed, 0) : UNDEFINED;
}

void guard_dynamics(const guard_filter* filter, const double* state, const double* input, double* rate) {
  double timed[NX];
  double rates[NX];
  appendTime(state, 0, timed);
  if (filter->ready) {
    modelRates(filter, timed, input, rates);
  }
  for (int i = 0; i < GUARD_STATES; i++) {
    rate[i] = filter->ready ? rates[i] : UNDEFINED;
  }
}
