// The rows of a QP that has no H. They are those of U, so its answer is the input nearest to the baseline.
#pragma once

#include "cbf/fault.h"
#include "search/conditions.h"
#include "search/input_set.h"

static inline int qpRowCount(const Filter* filter) {
  (void)filter;
  return GUARD_HARD_ROWS;
}

// Starts a step. Returns what is wrong at its time and state.
static Fault beginRows(const Filter* filter, const double* state) {
  return isfinite(filter->time) && allFinite(state, NX) ? kNoFault : kInvalidInput;
}

static void writeQpRows(Filter* filter, const double* input, double* rows) {
  writeInputRows(&filter->inputSet, input, rows);
}
