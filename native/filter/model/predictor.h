// Predictions that only choose between inputs, and how far apart two states are.
#pragma once

#include "model/plan_timing.h"
#include "model/runge_kutta.h"

// Writes the state after an input is held for some time, with any disturbances at their midpoints. Returns whether it
// is finite.
static bool predict(Filter* filter, const double* state, const double* input, double duration, double* end) {
  return advanceState(filter, state, input, kMidpoints, duration, stepsFor(duration, filter->coarseStep), end);
}

// Returns the largest difference in a state, as a share of its range.
static double stateDistance(const double* one, const double* other) {
  double largest = 0;
  for (int i = 0; i < NX; i++) {
    const double share = kAxes[i].width > 0 ? (one[i] - other[i]) / kAxes[i].width : 0;
    largest = greater(largest, fabs(kAxes[i].widthWraps ? share - rint(share) : share));
  }
  return largest;
}

// Returns whether two states are too far apart for one to be the other, badly predicted.
static inline bool areUnrelated(const double* one, const double* other) { return !(stateDistance(one, other) <= 0.1); }
