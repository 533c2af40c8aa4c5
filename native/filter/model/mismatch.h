// How the plant is taken to differ from the model in the present step. It starts from what is declared, and only the
// watcher changes it.
#pragma once

#include "storage/exported.h"

typedef struct guard_mismatch Mismatch;

// Returns whether this step's plans need a tube. A robust table counts on inputs that act at once.
static inline bool isUncertain(const Filter* filter) {
  return GUARD_TUBES && (kIsDeclared || filter->mismatch.isSeen || (kCaseCount > 1 && filter->mismatch.delay > 0));
}

// Returns the width of a state's range, or 1 if that is a single point.
static inline double scaleOf(int i) { return kAxes[i].width > 0 ? kAxes[i].width : 1; }

// Returns whether no state moves further than the errors seen in its rate would in some time.
static bool errorsHide(const Mismatch* mismatch, const double* from, const double* to, double time) {
  bool hides = GUARD_TUBES && mismatch->isSeen;
  for (int i = 0; hides && i < NX; i++) {
    hides = fabs(to[i] - from[i]) <= mismatch->rateError[i] * time;
  }
  return hides;
}

// Moves the spread towards some radii: quickly up, and slowly down.
static void followSpread(Mismatch* mismatch, const double* radii) {
  for (int i = 0; i < NX; i++) {
    mismatch->spread[i] += (radii[i] > mismatch->spread[i] ? 0.3 : 0.05) * (radii[i] - mismatch->spread[i]);
  }
}
