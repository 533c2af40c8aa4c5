// What each state is to a steady motion. No rate depends on a position, and only those of positions on a heading. All
// the others are internal, and must come to rest.
#pragma once

#include "storage/exported.h"

#if !HAS_ROBOT
// Returns the length of a change of the state, in the positions alone.
static double travelOf(const double* change) {
  double squared = 0;
  for (int i = 0; i < NX; i++) {
    squared += kRoles[i].isPosition && i != kClock ? change[i] * change[i] : 0;
  }
  return sqrt(squared);
}
#endif

// Returns by what share of its range the furthest internal state is beyond it, or 0.
static double rangeExcess(const double* state) {
  double excess = 0;
  for (int i = 0; i < NX; i++) {
    if (!kRoles[i].isPosition && !kAxes[i].widthWraps) {
      excess = greater(excess, greater(kRoles[i].min - state[i], state[i] - kRoles[i].max) / kRoles[i].width);
    }
  }
  return excess;
}

// Returns whether no internal state is clearly further beyond its range than at another state.
static inline bool isInRange(const double* state, const double* other) {
  return rangeExcess(state) <= 0.1 + rangeExcess(other);
}
