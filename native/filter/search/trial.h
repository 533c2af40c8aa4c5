// An input with its rows and its cost. A search keeps the best that any evaluation has met.
#pragma once

#include "search/conditions.h"
#include "search/input_space.h"

typedef struct guard_trial Trial;
typedef struct guard_search Search;

// Violations closer than this count as equal, and then the cost decides.
static const double kViolationTolerance = 1e-6;

static inline bool isFeasible(const Trial* trial) { return trial->hardViolation == 0 && trial->violation == 0; }
static inline bool isDefined(const Trial* trial) { return isfinite(trial->hardViolation + trial->violation); }

static inline double largestViolation(const double* rows, int from, int to) {
  double largest = 0;
  for (int row = from; row < to; row++) {
    if (!(rows[row] >= -largest)) {
      largest = isnan(rows[row]) ? INF : -rows[row];
    }
  }
  return largest;
}

static void scoreTrial(Filter* filter, Trial* trial) {
  writeRows(filter, trial->input, trial->rows);
  trial->cost = squaredDistance(&filter->inputSet, trial->input, filter->search.target);
  trial->hardViolation = largestViolation(trial->rows, 0, GUARD_HARD_ROWS);
  trial->violation = largestViolation(trial->rows, GUARD_HARD_ROWS, rowCount(filter));
}

static void copyTrial(const Filter* filter, const Trial* from, Trial* to) {
  copyVector(from->input, to->input, NU);
  copyVector(from->rows, to->rows, rowCount(filter));
  to->cost = from->cost;
  to->hardViolation = from->hardViolation;
  to->violation = from->violation;
}

// Orders trials: inside U first, then the less violating, then the cheaper.
static bool isBetterTrial(const Trial* one, const Trial* other) {
  if (one->hardViolation != other->hardViolation) {
    return one->hardViolation < other->hardViolation;
  }
  if ((one->violation == 0) != (other->violation == 0) ||
      fabs(one->violation - other->violation) > 4 * kViolationTolerance) {
    return one->violation < other->violation;
  }
  return one->cost < other->cost;
}

static void offerTrial(Filter* filter, Trial* trial) {
  scoreTrial(filter, trial);
  if (isBetterTrial(trial, &filter->search.best)) {
    copyTrial(filter, trial, &filter->search.best);
  }
}

// Returns whether a cost is below another by a share of what the conditions add to it.
static inline bool isCheaper(const Search* search, double cost, double other, double share) {
  return cost < other - share * fabs(other - search->origin.cost);
}
