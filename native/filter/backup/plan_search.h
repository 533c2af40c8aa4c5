// Lets a proposed input through only as far as a plan follows it. A plan that leaves the last one must stay above a
// floor, while the last one need only stay above 0. The gap lets it survive a state that is not quite as predicted.
#pragma once

#include "backup/step_aside.h"

typedef struct guard_plan_search PlanSearch;

// Returns whether two states are too far apart for one to be the other, badly predicted.
static bool areUnrelated(const double* one, const double* other) {
  double largest = 0;
  for (int i = 0; i < NX; i++) {
    const double share = kAxes[i].width > 0 ? (one[i] - other[i]) / kAxes[i].width : 0;
    largest = greater(largest, fabs(kAxes[i].widthWraps ? share - rint(share) : share));
  }
  return !(largest <= 0.1);
}

// Brings the last plan to the present, or drops it if it was made for another state.
static void moveOn(Filter* filter, const double* state) {
  Plan* last = lastPlan(filter);
  const double periods = rint((filter->time - filter->planSearch.lastTime) / filter->settings.period);
  const bool repeated = filter->time == filter->planSearch.lastTime && identical(state, last->states[0], NX);
  filter->planSearch.lastTime = filter->time;
  if (repeated || !(periods >= 0 && periods * filter->settings.period < kHorizon / 4) ||
      areUnrelated(state, last->states[1])) {
    clearPlan(last);
  }
  for (int64_t k = 0; (double)k < greater(1, periods) && last->size > 0; k++) {
    advancePlan(last, filter->span);
  }
}

// Bisects between the backup's input and the proposal. Each plan found replaces the last.
static void approachProposal(Filter* filter, const double* proposal) {
  double backup[NU];
  double blend[NU];
  copyVector(bestPlan(filter)->inputs[0], backup, NU);
  double reached = 0;
  for (int k = 1; k <= 4 && !identical(backup, proposal, NU); k++) {
    const double share = reached + 1.0 / (1 << k);
    for (int i = 0; i < NU; i++) {
      blend[i] = clampInput(i, backup[i] + share * (proposal[i] - backup[i]));
    }
    if (meetsInputConstraints(&filter->inputSet, blend) && findAfter(filter, blend, kDirect)) {
      reached = share;
    }
  }
}

static void followProposal(Filter* filter, const double* proposal, bool isAboveFloor) {
  filter->planSearch.culprit = -1;
  if (isAboveFloor && (findAfter(filter, proposal, kDirect) || findAfter(filter, proposal, kDetours))) {
    return;
  }
  filter->planSearch.culprit = filter->candidates.culprit;
  const bool found =
      findAny(filter, proposal, kRepairs) || findAny(filter, proposal, kDirect) || findAny(filter, proposal, kDetours);
  if (found && isAboveFloor) {
    approachProposal(filter, proposal);
  }
}

// Changes a proposed input of U, in place, as little as gives a plan from the verifier's start.
static void runPlanSearch(Filter* filter, double* input, int binding) {
  PlanSearch* search = &filter->planSearch;
  moveOn(filter, filter->verifier.start);
  const double clearance = startClearance(filter);
  // A system that starts close may stay close, but is never let back once it has got away.
  search->floor = lastPlan(filter)->size > 0 ? search->floor : 0;
  search->floor = clearance / 2 > search->floor ? lesser(filter->reserve, clearance / 2) : search->floor;

  filter->candidates.culprit = -1;
  clearPlan(bestPlan(filter));
  if (!stepsAside(filter, input)) {
    followProposal(filter, input, clearance >= search->floor);
  }
  commitBest(filter);

  const Plan* chosen = lastPlan(filter);
  if (chosen->size > 0) {
    copyVector(chosen->inputs[0], input, NU);
    search->culprit = chosen->culprit >= 0 ? chosen->culprit : search->culprit;
  }
  search->culprit = search->culprit >= 0 ? search->culprit : binding;
}

// Stands in for the search in a step that has no plan to make.
static void skipPlanSearch(Filter* filter, int binding) {
  clearPlan(lastPlan(filter));
  filter->planSearch.culprit = binding;
}
