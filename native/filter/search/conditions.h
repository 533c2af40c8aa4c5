// What a search is to meet: functions of the input, called rows, that should all be at least 0. The hard rows come
// first and define U. The QP and the fallback's barrier each define two of these functions.
#pragma once

#include "storage/exported.h"

static inline int qpRowCount(const Filter* filter);
static void writeQpRows(Filter* filter, const double* input, double* rows);

#if HAS_ROBOT
// A robot's barrier has linear rows, which need no search.
static inline int rowCount(const Filter* filter) { return qpRowCount(filter); }
static inline void writeRows(Filter* filter, const double* input, double* rows) { writeQpRows(filter, input, rows); }
#else
static inline int fallbackRowCount(const Filter* filter);
static void writeFallbackRows(Filter* filter, const double* input, double* rows);

static inline int rowCount(const Filter* filter) {
  return kPlansFallback && filter->search.isForFallback ? fallbackRowCount(filter) : qpRowCount(filter);
}

static inline void writeRows(Filter* filter, const double* input, double* rows) {
  if (kPlansFallback && filter->search.isForFallback) {
    writeFallbackRows(filter, input, rows);
  } else {
    writeQpRows(filter, input, rows);
  }
}
#endif
