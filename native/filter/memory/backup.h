// The memory of the search for a plan.
#pragma once

#include "memory/verifier.h"

struct guard_candidates {
  struct guard_plan_data plans[3];
  double lastTime;
  int last, best, trial, culprit;
};

struct guard_plan_search {
  double floor, lastClearance;
  int culprit;
  bool hasGone, isAboveFloor, mayFollowProposal, isTakenOver, isOverruled, fallbackLeads;
};

struct guard_smoothing {
  // The baseline within the bounds, in this step and the last; the last input; and the one that would change least.
  double asked[GUARD_INPUTS], lastAsked[GUARD_INPUTS], lastGiven[GUARD_INPUTS], steady[GUARD_INPUTS];
  int roughFor;
  bool continues;
  bool isNoisy;  // Whether each new measurement would move a correction.
};

struct guard_detour {
  double value;
  int turned, next, untilLook;
};

#if HAS_TABLE
struct guard_step_aside {
  double pushedFor, hardestPush, remaining;
  int pusher;
};
#endif
