// Takes one step and writes its answer in plain doubles, as the Java class CFilter reads them.
#pragma once

#include <stdio.h>
#include <time.h>

#include "guard.h"

enum { kReadings = 6 };

static double nanoseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return 1e9 * (double)now.tv_sec + (double)now.tv_nsec;
}

// The function writes the readings, after the step.
static void answer(guard_filter* filter, double time, const double* state, const double* baseline,
                   void (*read)(double*)) {
  double input[GUARD_INPUTS];
  const double began = nanoseconds();
  const guard_status status = guard_step(filter, time, state, baseline, input);
  const double spent = nanoseconds() - began;
  const struct guard_plan_data* plan = &filter->candidates.plans[filter->candidates.last];
  const double head[] = {status, spent, plan->size, plan->firstSpan, plan->isFallback, plan->isResumed, plan->hasTube};
  double readings[kReadings] = {0};
  read(readings);
  fwrite(head, sizeof head, 1, stdout);
  fwrite(readings, sizeof readings, 1, stdout);
  const guard_plant_estimate estimate = guard_estimate(filter);
  const double whole[] = {estimate.delay, estimate.exceeds_bounds};
  fwrite(whole, sizeof whole, 1, stdout);
  for (int i = 0; i < GUARD_STATES; i++) {
    const double own[] = {estimate.noise[i], estimate.gain[i], estimate.bias[i], estimate.rate_error[i]};
    fwrite(own, sizeof own, 1, stdout);
  }
  fwrite(input, sizeof input, 1, stdout);
  double knot[GUARD_INPUTS + GUARD_STATES + 1];
  for (int k = 0; guard_plan(filter, k, knot + GUARD_INPUTS + GUARD_STATES, knot + GUARD_INPUTS, knot); k++) {
    fwrite(knot, sizeof knot, 1, stdout);
  }
  fflush(stdout);
}
