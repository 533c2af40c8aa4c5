// The filter of Wiltz and Dimarogonas, which proposes an input.
#pragma once

#include "input_search.h"

static double leastBarrierRow(const Filter* filter, const double* rows) {
  double least = INF;
  for (int row = GUARD_HARD_ROWS; row < rowCount(filter); row++) {
    least = lesser(least, rows[row]);
  }
  return least;
}

// Returns the position of the obstacle whose row an input violates most, or -1.
static int mostViolated(Filter* filter, const double* input) {
  double* rows = filter->conditions.rows;
  writeRows(filter, input, rows);
  int worst = -1;
  for (int row = GUARD_HARD_ROWS; row < rowCount(filter); row++) {
    if (rows[row] < (worst < 0 ? 0 : rows[worst])) {
      worst = row;
    }
  }
  return worst < 0 ? -1 : obstacleOfRow(filter, worst);
}

// The next-sample rows seldom bind, so they join the search only if its answer breaks one.
static bool meetConditions(Filter* filter, const double* target, double* input) {
  Conditions* conditions = &filter->conditions;
  conditions->sampledRows = 0;
  const bool feasible = searchInput(filter, target, filter->inputs.member, !filter->settings.plans, input);
  const double least = lesser(0, leastBarrierRow(filter, filter->search.best.rows));
  conditions->sampledRows = conditions->sampledCount;
  writeRows(filter, input, conditions->rows);
  if (leastBarrierRow(filter, conditions->rows) >= least) {
    conditions->sampledRows = 0;
    return feasible;
  }
  return searchInput(filter, target, filter->inputs.member, !filter->settings.plans, input);
}

// Writes the proposal under the prepared conditions, and notes the obstacle that binds.
static guard_status proposeInput(Filter* filter, const double* baseline, double* input) {
  const guard_status status = allFinite(baseline, NU) ? GUARD_UNCHANGED : GUARD_INVALID_INPUT;
  double target[NU];
  for (int i = 0; i < NU; i++) {
    const double wanted = isnan(baseline[i]) ? filter->inputs.member[i] : baseline[i];
    target[i] = isfinite(wanted) ? wanted : clampInput(i, wanted);
  }
  filter->binding = -1;
  if (!meetConditions(filter, target, input)) {
    filter->binding = mostViolated(filter, input);
    return worseOf(status, explainViolation(filter, filter->conditions.rows));
  }
  if (identical(input, target, NU)) {
    return status;
  }
  // The obstacle that binds is the one most violated a little of the way back to the baseline.
  for (int i = 0; i < NU; i++) {
    target[i] = input[i] + 1e-2 * (clampInput(i, target[i]) - input[i]);
  }
  filter->binding = mostViolated(filter, target);
  return worseOf(status, GUARD_CORRECTED);
}
