// What a machine does when in doubt: a feedback law that brings it to a steady motion. An export writes the law.
#pragma once

#include "search/input_set.h"
#if HAS_ROBOT
#include "fallback/joint_biases.h"
#endif

// Writes an input of U. Where the law is not a number, it is the one nearest to 0.
static void chooseFallback(const Filter* filter, const double* state, double* input) {
#if HAS_ROBOT
  evaluateBraking(filter, state, input);
#else
  evaluateFallback(filter, state, input);
#endif
  for (int j = 0; j < NU; j++) {
#if HAS_PARAMETERS
    input[j] += filter->fallbackOffsets[j];
#endif
    input[j] = isnan(input[j]) ? filter->inputSet.member[j] : clampInput(j, input[j] + filter->fallbackShifts[j]);
  }
  pullIn(&filter->inputSet, input);
}
