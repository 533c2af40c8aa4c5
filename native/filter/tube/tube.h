// A path with feedback, and the boxes within which that feedback holds every plant that is allowed for. At knot k the
// input is inputs[k] + gains[k] (x - states[k]), for the x that the filter predicts there. The path starts at the
// measured state, and its times count from the step.
#pragma once

#include "elementary/arithmetic.h"

typedef struct guard_tube Tube;

// Adds an input, with where and when it ends. Returns false if there is no room for it.
static bool addToTube(Tube* tube, const double* input, const double* reached, double time) {
  if (tube->size >= GUARD_TUBE_KNOTS) {
    return false;
  }
  copyVector(input, tube->inputs[tube->size++], NU);
  copyVector(reached, tube->states[tube->size], NX);
  tube->times[tube->size] = time;
  return true;
}

static inline double knotDuration(const Tube* tube, int knot) { return tube->times[knot + 1] - tube->times[knot]; }

// Keeps the half sides of a box as floats that are no smaller.
static void keepRoundedUp(const double* halfSides, float* kept) {
  for (int i = 0; i < NX; i++) {
    const double raised = halfSides[i] == 0 ? 0 : halfSides[i] * (1 + (double)FLT_EPSILON) + (double)FLT_MIN;
    kept[i] = raised <= (double)FLT_MAX ? (float)raised : INFINITY;
  }
}

static inline double radiusAt(const Tube* tube, int knot, int i) { return (double)tube->radii[knot][i]; }

static void keepGains(Tube* tube, int knot, const double* gains) {
  for (int at = 0; at < NU * NX; at++) {
    tube->gains[knot][at] = (float)within(gains[at], -(double)FLT_MAX, (double)FLT_MAX);
  }
}

static void readGains(const Tube* tube, int knot, double* gains) {
  for (int at = 0; at < NU * NX; at++) {
    gains[at] = (double)tube->gains[knot][at];
  }
}

// Returns whether a prediction can be off the path by some error in one state, from a knot to the next.
static bool tubeHolds(const Tube* tube, int knot, int i, double error) {
  return error <= greater(radiusAt(tube, knot, i) + (double)tube->blurs[knot][i],
                          radiusAt(tube, knot + 1, i) + (double)tube->blurs[knot + 1][i]);
}
