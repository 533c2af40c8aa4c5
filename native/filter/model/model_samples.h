// Tries f at seeded states and inputs, to learn how fast the machine moves. No status rests on it.
#pragma once

#include "model/predictor.h"

// An RK4 step is fine enough if halving it moves no state by this share of its range, at all but a few samples.
static const double kStepAccuracy = 1e-4;
enum { kStepSamples = 32, kStepMisses = 4, kStepHalvings = 10 };

// Returns the next of some even draws between 0 and 1.
static double drawShare(uint32_t* seed) {
  *seed = 1664525U * *seed + 1013904223U;
  return *seed / 4294967296.0;
}

static bool isAccurate(Filter* filter, double step) {
  uint32_t seed = 1;
  int misses = 0;
  for (int k = 0; k < kStepSamples; k++) {
    double state[NX];
    double input[NU];
    double ends[2][NX];
    for (int i = 0; i < NX; i++) {
      state[i] = kRoles[i].min + kAxes[i].width * drawShare(&seed);
    }
    for (int j = 0; j < NU; j++) {
      input[j] = kInputMin[j] + (kInputMax[j] - kInputMin[j]) * drawShare(&seed);
    }
    for (int halves = 0; halves < 2; halves++) {
      advanceState(filter, state, input, kMidpoints, step, 1 + halves, ends[halves]);
    }
    misses += !(stateDistance(ends[0], ends[1]) <= kStepAccuracy);
  }
  return misses <= kStepMisses;
}

// Returns the time between knots, halved until RK4 is accurate. If it never is, the error does not come from the step.
static double accurateStep(Filter* filter) {
  for (int halvings = 0; halvings <= kStepHalvings; halvings++) {
    if (isAccurate(filter, kKnot / (1 << halvings))) {
      return kKnot / (1 << halvings);
    }
  }
  return kFineStep;
}
