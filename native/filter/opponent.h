// Plays the disturbances in a flight. The first input, which is the one that will act, is flown in every case and in
// the worst between them. Each must end safely above 0: from there on, the table promises an answer. Each later input
// meets the lowest case.
//
// A first input that falls short is mostly judged by where it leads if it is held for a step of the sweeps. The table
// promises an answer only over that time: within one period, the slope of a cell may point the wrong way.
#pragma once

#include "valleys.h"

// A step of the sweeps lasts so many knots.
static const double kSweptKnots = 2;

// What an input falls short by after one period counts this much.
static const double kNearWeight = 0.0625;

// Interpolation may overstate the height, so it keeps three reserves.
static double allowanceOf(const Filter* filter) { return 3 * filter->reserve; }

// Flies the first input and comes back. Returns the height reached, or NaN to give up.
static double flyFirst(Filter* filter, const double* input, const double* disturbances, double duration,
                       double weight) {
  Flight* flight = &filter->flight;
  const double began = flight->ahead;
  double start[NX];
  copyVector(flight->state, start, NX);
  if (!flyCase(filter, input, disturbances, duration)) {
    return UNDEFINED;
  }
  const double height = heightAsEnd(filter, flight->state, flight->ahead);
  copyVector(start, flight->state, NX);
  flight->ahead = began;
  const double depth = weight * (allowanceOf(filter) - height);
  flight->deepest = greater(flight->deepest, isnan(depth) ? INF : depth);
  return harmOf(flight) <= flight->bearable ? height : UNDEFINED;
}

// Flies an input in every case. Returns the least height reached, or NaN to give up.
static double lowestEnd(Filter* filter, const double* input, double duration, double weight) {
  Valley valley = {filter, input, duration, INF, 0, {0}, {0}};
  int worst = 0;
  for (int which = 0; which < kCaseCount; which++) {
    const double height = flyFirst(filter, input, kCases[which], duration, weight);
    if (isnan(height)) {
      return UNDEFINED;
    }
    if (height < valley.least) {
      valley.least = height;
      worst = which;
    }
  }
  const double atCases = valley.least;
  searchValleys(&valley, worst);
  return valley.least < atCases ? flyFirst(filter, input, valley.bottom, duration, weight) : atCases;
}

static bool survivesEveryCase(Filter* filter, const double* input, double duration) {
  double least = lowestEnd(filter, input, duration, kNearWeight);
  if (least < allowanceOf(filter)) {
    least = lowestEnd(filter, input, kSweptKnots * filter->span * filter->settings.period, 1);
  }
  return !isnan(least);
}

static int lowestCase(Filter* filter, const double* input, double duration) {
  const int steps = stepsFor(duration, filter->coarseStep);
  int worst = 0;
  double least = INF;
  for (int which = 0; which < kCaseCount; which++) {
    double end[NX];
    if (!advanceState(filter, filter->flight.state, input, kCases[which], duration, steps, end)) {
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
    return flyCase(filter, input, kCases[0], duration);
  }
  if (filter->flight.opening && !survivesEveryCase(filter, input, duration)) {
    return false;
  }
  filter->flight.opening = false;
  return flyCase(filter, input, kCases[lowestCase(filter, input, duration)], duration);
}
