// Learns from the times of the steps for how long an input will be held. That is a period, unless this step came late,
// and then it is as long as the gap before it. If late steps recur, the longer hold is kept for those between them too.
#pragma once

#include "storage/exported.h"

typedef struct guard_cadence Cadence;

// Late steps recur if there are at most so many between them.
enum { kLateMemory = 16 };

static void clearCadence(Cadence* cadence) {
  cadence->last = UNDEFINED;
  cadence->hold = 0;
  cadence->sinceLate = kLateMemory + 1;
}

// Starts a step. Up to 1.5 periods are jitter. A single gap of over a horizon is a pause, after which the loop starts
// anew.
static void moveCadence(Cadence* cadence, double time, double period) {
  const double gap = time - cadence->last;
  cadence->last = isfinite(time) ? time : cadence->last + period;
  if (isfinite(gap) && gap > (1.5 + 1e-6) * period) {
    cadence->recurs = cadence->sinceLate <= kLateMemory;
    cadence->hold = cadence->recurs && cadence->lateGap <= kHorizon ? greater(gap, cadence->lateGap) : gap;
    cadence->hold = cadence->recurs || gap <= kHorizon ? cadence->hold : 0;
    cadence->lateGap = gap;
    cadence->sinceLate = 0;
  } else {
    cadence->sinceLate += cadence->sinceLate <= kLateMemory;
    cadence->hold = cadence->recurs && cadence->sinceLate <= kLateMemory ? cadence->hold : 0;
  }
}

// Returns whether this step's input may still act, some time after it began to, beyond its period.
static inline bool stillActs(const Cadence* cadence, double after) { return after < cadence->hold * (1 - 1e-9); }
