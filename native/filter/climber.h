// The policy of a plan: at each knot, the input that leads to the greatest height in the worst case.
#pragma once

#include "inputs.h"
#include "motion.h"
#include "surroundings.h"

// A choice at the flight's present state, between inputs that are held for some time.
typedef struct {
  double best[NU];
  double height, duration;
  int steps;
} Choice;

// The case that was last the worst is tried first.
static void offerInput(Filter* filter, Choice* choice, const double* input) {
  const double arrival = filter->flight.ahead + choice->duration;
  const int first = filter->planner.worstCase;
  double least = INF;
  for (int k = 0; k < kCaseCount && least > choice->height; k++) {
    const int which = (first + k) % kCaseCount;
    double reached[NX];
    const bool isFinite =
        advanceState(filter, filter->flight.state, input, kCases[which], choice->duration, choice->steps, reached);
    const double height = isFinite ? heightInFocus(filter, reached, arrival, choice->height) : UNDEFINED;
    filter->planner.worstCase = height >= least ? filter->planner.worstCase : which;
    least = lesser(least, height);
  }
  if (least > choice->height) {
    choice->height = least;
    copyVector(input, choice->best, NU);
  }
}

static void varyInput(Filter* filter, Choice* choice, int i, double value, double known) {
  if (value != known) {
    double candidate[NU];
    copyVector(choice->best, candidate, NU);
    candidate[i] = value;
    pullIn(&filter->inputs, candidate);
    offerInput(filter, choice, candidate);
  }
}

// Improves an input of U. A quick choice keeps one under which a safe height hardly falls, and otherwise tries the ends
// and the middle of each range in turn. A careful one also tries the anchors, and ends with ever smaller steps.
static void chooseInput(Filter* filter, double duration, bool careful, double* input) {
  Choice choice = {{0}, -INF, duration, stepsFor(duration, filter->coarseStep)};
  copyVector(input, choice.best, NU);
  const double now = focusOn(filter, filter->flight.state, filter->flight.ahead);
  offerInput(filter, &choice, input);
  if (!careful && now >= 0 && choice.height >= now * (1 - duration / kHorizon)) {
    return;
  }
  for (int k = 0; careful && k < filter->inputs.anchorCount; k++) {
    offerInput(filter, &choice, filter->inputs.anchors[k]);
  }
  for (int i = 0; i < NU; i++) {
    const double held = choice.best[i];
    varyInput(filter, &choice, i, kInputMin[i] + 0.0, held);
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
