// A constraint in the world: h(z) + lambda(t) >= 0. The left side is the clearance.
#pragma once

#include "constraint/periodic_constraint.h"
#include "geometry/obstacle_frame.h"

// Returns h, without the shift.
static inline double constraintFrom(Obstacle* obstacle, const double* state, double ahead) {
  double local[NX];
  toLocal(obstacle, state, ahead, local);
  return constraintAt(local);
}

// Writes the parts of which h is the least, without the shift.
static void partsFrom(Obstacle* obstacle, const double* state, double ahead, double* parts) {
  double local[NX];
  double wrapped[NX];
  toLocal(obstacle, state, ahead, local);
  wrapState(local, wrapped);
  evaluateParts(wrapped, parts);
}

// Returns whether it neither moves nor changes its size.
static bool isStill(const Obstacle* obstacle) {
  bool still = !obstacle->shiftAt && obstacle->rate == 0;
  for (int i = 0; i < NX; i++) {
    still = still && obstacle->velocity[i] == 0;
  }
  return still;
}

// Returns a number that h is not below, in a box of the world and a span of time ahead. Sets doubtful if h may
// be undefined there.
static double lowerBound(Obstacle* obstacle, const double* low, const double* high, double from, double to,
                         bool* doubtful) {
  double lower[NX];
  double upper[NX];
  for (int i = 0; i < NX; i++) {
    const double velocity = obstacle->velocity[i];
    lower[i] = low[i] - obstacle->offset[i] - velocity * (velocity > 0 ? to : from);
    upper[i] = high[i] - obstacle->offset[i] - velocity * (velocity > 0 ? from : to);
  }
  if (kPairCount > 0 && obstacle->turned) {
    turnBox(obstacle, lower, upper, from, to);
  }
  return boundWrapped(lower, upper, doubtful);
}
