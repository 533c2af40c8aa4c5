// Inputs that are each held for whole periods, and where they lead. Input 0 is for the present period. Only the
// verifier fills a plan.
#pragma once

#include "elementary/arithmetic.h"

typedef struct guard_plan_data Plan;

// Returns whether it kept every constraint and reached the terminal set, when it was simulated.
static inline bool hasPassed(const Plan* plan) { return plan->harm == 0 && plan->terminalDepth >= 0; }

HELPER bool isBetterPlan(const Plan* one, const Plan* other) {
  return one->harm < other->harm || (one->harm == other->harm && one->terminalDepth > other->terminalDepth);
}

// Empties a plan, which makes it worse than any other.
static inline void clearPlan(Plan* plan) {
  plan->size = 0;
  plan->isFallback = plan->hasTube = plan->hasWidest = plan->isResumed = false;
  plan->harm = plan->depth = INF;
  plan->terminalDepth = -INF;
}

// Moves the inputs on by one period, so that each stays at its time. The states do not move.
static void advancePlan(Plan* plan) {
  if (plan->size < 2) {
    clearPlan(plan);
    return;
  }
  copyVector(plan->inputs[1], plan->inputs[0], NU);
  if (--plan->firstSpan == 0) {
    plan->firstSpan = plan->span;
    plan->size--;
    for (int k = 1; k < plan->size; k++) {
      copyVector(plan->inputs[k + 1], plan->inputs[k], NU);
    }
  }
}
