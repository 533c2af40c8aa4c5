// Shifts a derived fallback's inputs, so that it settles in the same motion under an f that has changed, as with a new
// mass. Levenberg and Marquardt's method finds the shifts and the new steady state.
#pragma once

#include "algebra/matrices.h"
#include "fallback/fallback_policy.h"
#include "model/runge_kutta.h"

// The unknowns are the state, and then the shifts.
enum { kUnknowns = NX + NU, kTrimIterations = 100 };

static const double kTrimDifference = 1e-8;
static const double kTrimTolerance = 1e-12;

static inline double scaleOfUnknown(int k) { return k < NX ? kRoles[k].width : widthOf(k - NX); }

// Writes by how much the rates differ from those of the motion, and returns the length of that.
static double trimErrors(Filter* filter, const double* point, double* errors) {
  double input[NU];
  copyVector(point + NX, filter->fallbackOffsets, NU);
  chooseFallback(filter, point, input);
  modelRates(filter, point, input, errors);
  for (int i = 0; i < NX; i++) {
    errors[i] = (errors[i] - kTrimRates[i]) / kRoles[i].width;
  }
  return sqrt(dotStates(errors, errors));
}

// With the errors' derivatives J, the step is -J' (J J' + damping I)^-1 errors.
static void stepToTrim(Filter* filter, const double* point, const double* errors, double damping, double* next) {
  double columns[kUnknowns][NX];
  double square[NX * NX] = {0};
  double weights[NX];
  copyVector(point, next, kUnknowns);
  for (int k = 0; k < kUnknowns; k++) {
    next[k] += kTrimDifference * scaleOfUnknown(k);
    trimErrors(filter, next, columns[k]);
    next[k] = point[k];
    for (int i = 0; i < NX; i++) {
      columns[k][i] = (columns[k][i] - errors[i]) / kTrimDifference;
    }
    for (int i = 0; i < NX; i++) {
      addMultiple(square + i * NX, columns[k][i], columns[k], NX);
    }
  }
  for (int i = 0; i < NX; i++) {
    square[i * NX + i] += damping;
  }
  copyVector(errors, weights, NX);
  solveInPlace(square, NX, weights, 1);
  for (int k = 0; k < kUnknowns; k++) {
    next[k] -= scaleOfUnknown(k) * dotStates(columns[k], weights);
  }
}

// If there is no such motion, nothing is shifted.
static void retrim(Filter* filter) {
  double point[kUnknowns] = {0};
  double errors[NX];
  copyVector(kTrimState, point, NX);
  double least = trimErrors(filter, point, errors);
  double damping = 1e-3;
  for (int n = 0; n < kTrimIterations && least > kTrimTolerance / 100 && damping < 1e6; n++) {
    double trial[kUnknowns];
    double trialErrors[NX];
    stepToTrim(filter, point, errors, damping, trial);
    const double found = trimErrors(filter, trial, trialErrors);
    damping = found < least ? greater(1e-12, damping / 10) : damping * 10;
    if (found < least) {
      least = found;
      copyVector(trial, point, kUnknowns);
      copyVector(trialErrors, errors, NX);
    }
  }
  for (int j = 0; j < NU; j++) {
    filter->fallbackOffsets[j] = least <= kTrimTolerance ? point[NX + j] : 0;
  }
}
