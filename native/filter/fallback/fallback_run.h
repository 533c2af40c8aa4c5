// Predicts a machine under its fallback, knot by knot. It advises, and proves nothing.
#pragma once

#include "fallback/fallback_policy.h"
#include "fallback/fallback_timing.h"
#include "fallback/steady_motion.h"
#include "model/predictor.h"

// A motion is faint below this many times the errors seen in the rates.
static const double kFaint = 3;

typedef struct {
  SteadyMotion motion;
  double state[NX];
  double elapsed;
  bool steady;
  bool isFaint;  // Whether the last knot's motion is of the size of the plant's own errors.
} FallbackRun;

// It ends a little sooner than a plan would, which is enough for advice.
static void startRun(FallbackRun* run, const double* from) {
  copyVector(from, run->state, NX);
  startMotion(&run->motion, from, 20 * kStill);
  run->elapsed = 0;
  run->steady = run->isFaint = false;
}

static void advanceRun(Filter* filter, FallbackRun* run) {
  const double interval = fallbackInterval(filter);
  double input[NU];
  double before[NX];
  copyVector(run->state, before, NX);
  chooseFallback(filter, run->state, input);
  run->steady =
      predict(filter, run->state, input, interval, run->state) && observeMotion(&run->motion, run->state, interval);
  run->isFaint = errorsHide(&filter->mismatch, before, run->state, kFaint * interval);
  run->elapsed += interval;
}
