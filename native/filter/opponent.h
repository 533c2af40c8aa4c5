// Plays the disturbances in a flight. The first input, which is the one that will act, is flown in every case, and each
// must end safely above 0: from there on, the table promises an answer. Each later input meets the lowest case.
#pragma once

#include "flight.h"

static bool survivesEveryCase(Filter* filter, const double* input, double duration) {
  Flight* flight = &filter->flight;
  const double began = flight->ahead;
  double start[NX];
  copyVector(flight->state, start, NX);
  for (int which = 0; which < kCaseCount; which++) {
    if (!flyCase(filter, input, which, duration)) {
      return false;
    }
    // Interpolation may overstate the height, so it keeps three reserves.
    const double depth = 3 * filter->reserve - heightAsEnd(filter, flight->state, flight->ahead);
    flight->deepest = greater(flight->deepest, isnan(depth) ? INF : depth);
    if (!(harmOf(flight) <= flight->bearable)) {
      return false;
    }
    copyVector(start, flight->state, NX);
    flight->ahead = began;
  }
  return true;
}

static int lowestCase(Filter* filter, const double* input, double duration) {
  const int steps = stepsFor(duration, filter->coarseStep);
  int worst = 0;
  double least = INF;
  for (int which = 0; which < kCaseCount; which++) {
    double end[NX];
    if (!advanceState(filter, filter->flight.state, input, which, duration, steps, end)) {
      return which;
    }
    const double height = heightAsEnd(filter, end, filter->flight.ahead + duration);
    if (height < least) {
      least = height;
      worst = which;
    }
  }
  return worst;
}

// Holds an input for some time, and returns whether the flight goes on.
static bool flyInput(Filter* filter, const double* input, double duration) {
  if (kCaseCount == 1) {
    return flyCase(filter, input, 0, duration);
  }
  if (filter->flight.opening && !survivesEveryCase(filter, input, duration)) {
    return false;
  }
  filter->flight.opening = false;
  return flyCase(filter, input, lowestCase(filter, input, duration), duration);
}
