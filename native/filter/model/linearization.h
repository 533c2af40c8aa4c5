// The corrected f about one state and input, with all that may be added to it: dx' = A dx + B du + G p + w. Each p is
// fixed between -1 and 1, and w may vary within a box.
#pragma once

#include "algebra/matrices.h"
#include "model/declared_effects.h"
#include "model/predictor.h"
#include "search/input_space.h"

// The step of a difference quotient, as a share of a range.
static const double kLinearStep = 1e-6;

typedef struct {
  double rate[NX], byState[NX * NX], byInput[NX * NU];
  // For each rate, the sum of the sizes of its linear terms in the states, which may cancel in f.
  double sizes[NX];
  DeclaredEffects effects;
} Linearization;

static void writeSlopes(const double* rate, const double* moved, double step, double* column, int stride) {
  for (int i = 0; i < NX; i++) {
    column[i * stride] = moved[i] == rate[i] ? 0 : (moved[i] - rate[i]) / step;
  }
}

static void linearize(Filter* filter, const double* state, const double* input, Linearization* linear) {
  double movedState[NX];
  double movedInput[NU];
  double moved[NX];
  ratesAt(filter, state, input, linear->rate);
  copyVector(state, movedState, NX);
  copyVector(input, movedInput, NU);
  memset(linear->byState, 0, sizeof linear->byState);
  for (int j = 0; j < NX; j++) {
    if (!kAxes[j].movable) {
      movedState[j] += kLinearStep * scaleOf(j);
      ratesAt(filter, movedState, input, moved);
      writeSlopes(linear->rate, moved, movedState[j] - state[j], linear->byState + j, NX);
      movedState[j] = state[j];
    }
  }
  for (int j = 0; j < NU; j++) {
    const double step = kLinearStep * widthOf(j);
    movedInput[j] += input[j] + step <= kInputMax[j] ? step : -step;
    ratesAt(filter, state, movedInput, moved);
    writeSlopes(linear->rate, moved, movedInput[j] - input[j], linear->byInput + j, NU);
    movedInput[j] = input[j];
  }
  for (int j = 0; j < NX; j++) {
    moved[j] = kAxes[j].widthWraps ? 0 : fabs(state[j] - within(0, kRoles[j].min, kRoles[j].max));
  }
  for (int i = 0; i < NX; i++) {
    linear->sizes[i] = absoluteDot(linear->byState + i * NX, moved);
  }
  measureEffects(filter, state, input, &linear->effects);
}
