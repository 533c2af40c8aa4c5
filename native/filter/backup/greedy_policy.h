// Chooses the input that leads to the greatest value of the least barrier, in the worst case of the disturbances.
#pragma once

#include "model/plan_timing.h"
#include "model/runge_kutta.h"
#include "search/input_set.h"
#include "value/lowest_barriers.h"

// A choice at a state, between inputs that are held for some time.
typedef struct {
  const double* state;
  double best[NU];
  double value, duration, arrival;
  LowestBarriers lowest;
  int steps;
} Choice;

// The case that was last the worst is tried first.
static void offerInput(Filter* filter, Choice* choice, const double* input) {
  const int first = filter->lastWorstCase;
  double least = INF;
  for (int k = 0; k < kCaseCount && least > choice->value; k++) {
    const int which = (first + k) % kCaseCount;
    double reached[NX];
    const bool isFinite =
        advanceState(filter, choice->state, input, kCases[which], choice->duration, choice->steps, reached);
    const double value =
        isFinite ? leastOfLowest(filter, &choice->lowest, reached, choice->arrival, choice->value) : UNDEFINED;
    filter->lastWorstCase = value >= least ? filter->lastWorstCase : which;
    least = lesser(least, value);
  }
  if (least > choice->value) {
    choice->value = least;
    copyVector(input, choice->best, NU);
  }
}

static void varyInput(Filter* filter, Choice* choice, int i, double value, double known) {
  if (value != known) {
    double candidate[NU];
    copyVector(choice->best, candidate, NU);
    candidate[i] = value;
    pullIn(&filter->inputSet, candidate);
    offerInput(filter, choice, candidate);
  }
}

// Improves an input of U. A quick choice keeps one under which a barrier of at least 0 hardly falls, and otherwise
// tries the ends and the middle of each range in turn. A careful one also tries the anchors, and ends with ever smaller
// steps.
static void chooseInput(Filter* filter, const double* state, double ahead, int knots, bool careful, double* input) {
  const double duration = knots * filter->settings.period * filter->span;
  // A quick choice for several knots need not be as accurate.
  const int steps = stepsFor(duration, (careful || knots == 1 ? 1 : 2) * filter->coarseStep);
  Choice choice = {state, {0}, -INF, duration, ahead + duration, {{0}, 0}, steps};
  copyVector(input, choice.best, NU);
  const double now = selectLowest(filter, state, ahead, &choice.lowest);
  offerInput(filter, &choice, input);
  if (!careful && now >= 0 && choice.value >= now * (1 - duration / kHorizon)) {
    return;
  }
  for (int k = 0; careful && k < filter->inputSet.anchorCount; k++) {
    offerInput(filter, &choice, filter->inputSet.anchors[k]);
  }
  for (int i = 0; i < NU; i++) {
    const double held = choice.best[i];
    varyInput(filter, &choice, i, kInputMin[i], held);
    varyInput(filter, &choice, i, kInputMin[i] + widthOf(i) / 2, held);
    varyInput(filter, &choice, i, kInputMax[i], held);
  }
  for (int k = 0; careful && k < 3; k++) {
    for (int i = 0; i < NU; i++) {
      const double held = choice.best[i];
      const double step = widthOf(i) / (4 << k);
      varyInput(filter, &choice, i, clampInput(i, held - step), held);
      varyInput(filter, &choice, i, clampInput(i, held + step), held);
    }
  }
  copyVector(choice.best, input, NU);
}
