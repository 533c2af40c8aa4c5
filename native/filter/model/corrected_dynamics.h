// f with the gain and the bias of each rate that the watcher has found.
#pragma once

#include "model/mismatch.h"

static inline bool isCorrected(const Filter* filter) { return GUARD_TUBES && filter->mismatch.corrects; }

// Writes the rates under the input that is held.
static inline void correctedRates(Filter* filter, const double* state, double* rate) {
  evaluateRates(filter, state, filter->memo, rate);
  if (isCorrected(filter)) {
    for (int i = 0; i < NX; i++) {
      rate[i] = filter->mismatch.gain[i] * rate[i] + filter->mismatch.bias[i];
    }
  }
}
