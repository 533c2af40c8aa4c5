#include "guard.h"

#include "filter/filter.h"
#if HAS_TABLE
#include "filter/table_barrier.h"
#else
#include "filter/live_problem.h"
#endif

guard_status guard_step(guard_filter* filter, double time, const double* state, const double* baseline, double* input) {
  if (!requireReady(filter)) {
    copyVector(kIdleInput, input, NU);
    return GUARD_INVALID_INPUT;
  }
#if HAS_TABLE
  const guard_status status = filterStep(filter, time, state, baseline, input);
#else
  const guard_status status = problemStep(filter, time, state, baseline, input);
#endif
  return filter->error || !filter->wasGivenObstacle ? GUARD_INVALID_INPUT : status;
}

guard_settings guard_defaults(double period) {
  guard_settings settings = {period, kSlope, kMargin, kLookahead, 0, {{0}}, 0, true, false, GUARD_TUBES != 0};
  for (int i = 0; i < NU; i++) {
    settings.norm[i][i] = 1;
  }
  return settings;
}

bool(guard_configure)(guard_filter* filter, const guard_settings* settings) { return setUp(filter, *settings); }

bool(guard_init)(guard_filter* filter, double period) { return setUp(filter, guard_defaults(period)); }

void GUARD_LIMITS(void) {}

void guard_reset(guard_filter* filter) {
  clearPlan(lastPlan(filter));
  if (filter->ready) {
    forgetSteps(filter);
  }
}

guard_plant_estimate guard_estimate(const guard_filter* filter) {
  const Mismatch* mismatch = &filter->mismatch;
  guard_plant_estimate estimate;
  estimate.delay = GUARD_TUBES ? estimatedDelay(filter) : mismatch->delay;
  for (int i = 0; i < GUARD_STATES; i++) {
    estimate.noise[i] = mismatch->noise[i];
    estimate.gain[i] = isCorrected(filter) ? mismatch->gain[i] : 1;
    estimate.bias[i] = mismatch->bias[i];
    estimate.rate_error[i] = mismatch->rateError[i];
  }
  estimate.exceeds_bounds = filter->watcher.exceedsBounds;
  return estimate;
}

const char* guard_error(const guard_filter* filter) {
#if HAS_CLOUDS
  return filter->error ? filter->error : cloudError(filter);
#else
  return filter->error;
#endif
}

void guard_clear_error(guard_filter* filter) { filter->error = filter->ready ? NULL : filter->error; }

bool guard_is_safe(guard_status status) { return (unsigned)status < GUARD_INFEASIBLE; }

const char* guard_status_name(guard_status status) {
  static const char names[][14] = {
    "unchanged",
    "corrected",
    "infeasible",
    "outside_table",
    "uncertified",
    "invalid_input",
#if !HAS_TABLE
    "stale_cloud"
#endif
  };
  return (unsigned)status < sizeof names / sizeof names[0] ? names[status] : "unknown";
}

bool guard_fallback_acts(const guard_filter* filter) {
  return filter->standIns.usedFallback ||
         (filter->candidates.plans[filter->candidates.last].isFallback && hasCorrected(&filter->smoothing));
}

bool guard_plan(const guard_filter* filter, int knot, double* time, double* state, double* input) {
  const Plan* plan = &filter->candidates.plans[filter->candidates.last];
  if (knot < 0 || knot >= plan->size) {
    return false;
  }
  *time = filter->time + plan->times[knot];
  copyVector(plan->states[knot], state, GUARD_STATES);
  copyVector(plan->inputs[knot], input, NU);
  return true;
}

#if HAS_TABLE
double guard_value(const double* state) {
  double image[NX];
  imageOf(state, image);
  return tableValue(image);
}

void guard_dynamics(const double* state, const double* input, double* rate) { modelRates(NULL, state, input, rate); }
#endif
