// Predictions without a bound on their error, and how far apart two states are.
#pragma once

#include "model/plan_timing.h"
#include "model/runge_kutta.h"

// Writes the state after an input is held for some time, with any disturbances at their midpoints. Returns whether it
// is finite.
static bool predict(Filter* filter, const double* state, const double* input, double duration, double* end) {
  return advanceState(filter, state, input, kMidpoints, duration, stepsFor(duration, filter->coarseStep), end);
}

// The same in shorter steps.
static bool predictFinely(Filter* filter, const double* state, const double* input, double duration, double* end) {
  return advanceState(filter, state, input, kMidpoints, duration, stepsFor(duration, filter->fineStep), end);
}

// Writes the rates that it predicts with.
static void ratesAt(Filter* filter, const double* state, const double* input, double* rate) {
  holdInput(filter, input, kMidpoints);
  correctedRates(filter, state, rate);
}

// Returns by how much a state differs from another in one entry, the short way round.
static double stateDifference(int i, const double* one, const double* other) {
  const double difference = one[i] - other[i];
  return kAxes[i].widthWraps ? difference - scaleOf(i) * rint(difference / scaleOf(i)) : difference;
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
