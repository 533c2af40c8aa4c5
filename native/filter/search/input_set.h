// U: the box of inputs, cut by rows that are at least 0.
#pragma once

#include "search/input_space.h"

static inline void writeInputRows(const InputSet* inputs, const double* input, double* rows) {
  evaluateInputConstraints(input, rows);
  for (int row = 0; row < GUARD_HARD_ROWS; row++) {
    rows[row] += inputs->allowance;
  }
}

// Returns whether an input within the bounds is in U.
static inline bool meetsInputConstraints(const InputSet* inputs, const double* input) {
  double rows[GUARD_HARD_ROWS + 1];
  writeInputRows(inputs, input, rows);
  for (int row = 0; row < GUARD_HARD_ROWS; row++) {
    if (!(rows[row] >= 0)) {
      return false;
    }
  }
  return true;
}

// Moves an input within the bounds towards the member nearest to 0, until it is in U.
static void pullIn(const InputSet* inputs, double* input) {
  if (meetsInputConstraints(inputs, input)) {
    return;
  }
  double outside[NU];
  double middle[NU];
  copyVector(input, outside, NU);
  copyVector(inputs->member, input, NU);
  for (int k = 0; k < 8; k++) {
    for (int i = 0; i < NU; i++) {
      middle[i] = (input[i] + outside[i]) / 2;
    }
    copyVector(middle, meetsInputConstraints(inputs, middle) ? input : outside, NU);
  }
}
