// Tells a robot's law the gains and biases of the rates that its inputs set, which it cancels in any pose; and for how
// long its input is held, which follows from the filter's period.
#pragma once

#include "fallback/fallback_timing.h"
#include "model/corrected_dynamics.h"

static void evaluateBraking(const Filter* filter, const double* state, double* input) {
  double arguments[NX + 2 * NU + 1] = {0};
  copyVector(state, arguments, NX);
  for (int j = 0; j < NU && isCorrected(filter); j++) {
    arguments[NX + j] = filter->mismatch.gain[kFirstDriven + j] - 1;
    arguments[NX + NU + j] = filter->mismatch.bias[kFirstDriven + j];
  }
  arguments[NX + 2 * NU] = fallbackInterval(filter);
  evaluateFallback(filter, arguments, input);
}
