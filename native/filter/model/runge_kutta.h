// The classical RK4, under an input that is held. The memo starts with the input and the disturbances. It also keeps
// what depends on them alone, and the last sines, which the middle stages often share.
#pragma once

#include "model/corrected_dynamics.h"

static void forgetMemo(double* memo) {
  for (int i = 0; i < GUARD_MEMO; i++) {
    memo[i] = UNDEFINED;
  }
}

static inline void holdInput(Filter* filter, const double* input, const double* disturbances) {
  double* memo = filter->memo;
  if (!identical(memo, input, NU) || !identical(memo + NU, disturbances, kCaseLength)) {
    copyVector(input, memo, NU);
    copyVector(disturbances, memo + NU, kCaseLength);
    evaluateHeld(filter, memo);
  }
}

// Writes the uncorrected rates, and leaves the filter's own memo as it is.
static void modelRates(const Filter* filter, const double* state, const double* input, double* rate) {
  double memo[GUARD_MEMO];
  forgetMemo(memo);
  copyVector(input, memo, NU);
  copyVector(kMidpoints, memo + NU, kCaseLength);
  evaluateHeld(filter, memo);
  evaluateRates(filter, state, memo, rate);
}

// Moves a state on by one step, and writes the rate at its start.
static inline void rungeKutta(Filter* filter, double* state, double step, double* first) {
  double stage[NX];
  double last[NX];
  double sum[NX];
  correctedRates(filter, state, first);
  for (int i = 0; i < NX; i++) {
    sum[i] = first[i];
    stage[i] = state[i] + step / 2 * first[i];
  }
  for (int k = 1; k < 4; k++) {
    correctedRates(filter, stage, last);
    for (int i = 0; i < NX; i++) {
      sum[i] += (k == 3 ? 1 : 2) * last[i];
      stage[i] = state[i] + (k == 1 ? step / 2 : step) * last[i];
    }
  }
  for (int i = 0; i < NX; i++) {
    state[i] += step / 6 * sum[i];
  }
}

// Writes the state after some time under constant disturbances, and returns whether it is finite.
static bool advanceState(Filter* filter, const double* state, const double* input, const double* disturbances,
                         double duration, int steps, double* end) {
  double first[NX];
  holdInput(filter, input, disturbances);
  copyVector(state, end, NX);
  for (int i = 0; i < steps; i++) {
    rungeKutta(filter, end, duration / steps, first);
  }
  return allFinite(end, NX);
}
