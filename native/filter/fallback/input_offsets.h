// Shifts the fallback's inputs so as to cancel the biases of the rates, as more thrust cancels more weight. A fallback
// that did not would never settle. The biases are cut to what the shift cancels, and the rest counts as an error of the
// rates. An export has found the fallback's steady motion, and the shifts that cancel each bias there.
#pragma once

#include "model/runge_kutta.h"
#include "search/input_set.h"

static void cancelBiases(Filter* filter) {
  Mismatch* mismatch = &filter->mismatch;
  double input[NU];
  for (int j = 0; j < NU; j++) {
    double wanted = kTrimInput[j];
    for (int i = 0; i < NX; i++) {
      wanted -= kShiftsByBias[j][i] * mismatch->bias[i] / mismatch->gain[i];
    }
    input[j] = clampInput(j, wanted);
  }
  if (!meetsInputConstraints(&filter->inputSet, input)) {
    copyVector(kTrimInput, input, NU);
  }
  double rates[2][NX];
  for (int k = 0; k < 2; k++) {
    holdInput(filter, k == 0 ? kTrimInput : input, kMidpoints);
    evaluateRates(filter, kTrimState, filter->memo, rates[k]);
  }
  for (int i = 0; i < NX; i++) {
    const double cancelled = mismatch->gain[i] * (rates[0][i] - rates[1][i]);
    mismatch->rateError[i] += fabs(mismatch->bias[i] - cancelled);
    mismatch->bias[i] = cancelled;
  }
  for (int j = 0; j < NU; j++) {
    filter->fallbackShifts[j] = input[j] - kTrimInput[j];
  }
}
