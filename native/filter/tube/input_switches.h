// What an uncertain delay does: each change from one input to the next may come early or late.
#pragma once

#include "model/delay_line.h"
#include "tube/zonotope.h"

// Writes by how much the rates change as one input gives way to another.
static void switchOf(Filter* filter, const double* state, const double* from, const double* to, double* difference) {
  double rate[NX];
  ratesAt(filter, state, from, rate);
  ratesAt(filter, state, to, difference);
  addMultiple(difference, -1, rate, NX);
}

// An input that was replaced by now, but for the jitter, may still act. So may any of U at first.
static void addInputsInDoubt(Filter* filter, const double* state) {
  const DelayLine* line = &filter->delayLine;
  const double longest = filter->mismatch.delay + filter->mismatch.jitter;
  const int first = actingAt(filter, 0, longest);
  double change[NX];
  for (int k = first; k < actingAt(filter, 0, filter->mismatch.delay); k++) {
    switchOf(filter, state, sentInput(line, k), sentInput(line, k + 1), change);
    addGenerator(&filter->errors, change, sentEnd(line, k, longest));
  }
  for (int j = 0; first == 0 && kDeclaresDelay && j < NU; j++) {
    double probe[NU];
    double lopsided[NX];
    copyVector(line->idle, probe, NU);
    probe[j] = kInputMin[j];
    switchOf(filter, state, line->idle, probe, lopsided);
    probe[j] = kInputMax[j];
    switchOf(filter, state, line->idle, probe, change);
    for (int i = 0; i < NX; i++) {
      lopsided[i] = (change[i] + lopsided[i]) / 2;
      change[i] -= lopsided[i];
    }
    addGenerator(&filter->errors, change, sentEnd(line, 0, longest));
    addGenerator(&filter->errors, lopsided, sentEnd(line, 0, longest));
  }
}

// Adds the switch at a knot to errors that have been carried to the next, and writes its change of the rates.
static void addSwitch(Filter* filter, const Tube* tube, int knot, const KnotModel* model, double* jump) {
  const Mismatch* mismatch = &filter->mismatch;
  if (mismatch->jitter > 0) {
    const double* before =
        knot > 0 ? tube->inputs[knot - 1] : sentInput(&filter->delayLine, actingAt(filter, 0, mismatch->delay));
    double change[NX];
    switchOf(filter, tube->states[knot], before, tube->inputs[knot], jump);
    multiply(model->transition, jump, 1, change);
    addGenerator(&filter->errors, change, mismatch->jitter);
  }
}
