// The filter of Wiltz and Dimarogonas, which proposes the input nearest to the baseline that meets every barrier
// condition. As f need not be affine in u, it is solved as a sequence of quadratic programs, from several starts.
#pragma once

#if HAS_TABLE
#include "cbf/qp_rows.h"
#else
#include "cbf/input_rows.h"
#endif
#include "search/input_search.h"

#if HAS_TABLE
static double leastBarrierRow(const Filter* filter, const double* rows) {
  double least = INF;
  for (int row = GUARD_HARD_ROWS; row < qpRowCount(filter); row++) {
    least = lesser(least, rows[row]);
  }
  return least;
}

// Returns the position of the obstacle whose row an input violates most, or -1.
static int mostViolated(Filter* filter, const double* input) {
  double* rows = filter->qpRows.rows;
  writeQpRows(filter, input, rows);
  int worst = -1;
  for (int row = GUARD_HARD_ROWS; row < qpRowCount(filter); row++) {
    if (rows[row] < (worst < 0 ? 0 : rows[worst])) {
      worst = row;
    }
  }
  return worst < 0 ? -1 : obstacleOfRow(filter, worst);
}

// The next-sample rows seldom bind, so they join the search only if its answer breaks one.
static bool meetConditions(Filter* filter, const double* target, bool isThorough, double* input) {
  QpRows* qpRows = &filter->qpRows;
  qpRows->sampledRows = 0;
  const bool feasible =
      searchInput(filter, target, filter->inputSet.member, isThorough, !filter->settings.plans, input);
  const double least = lesser(0, leastBarrierRow(filter, filter->search.best.rows));
  qpRows->sampledRows = qpRows->sampledCount;
  writeQpRows(filter, input, qpRows->rows);
  if (leastBarrierRow(filter, qpRows->rows) >= least) {
    qpRows->sampledRows = 0;
    return feasible;
  }
  return searchInput(filter, target, filter->inputSet.member, isThorough, !filter->settings.plans, input);
}
#endif

typedef struct {
  Fault fault;
  int binding;  // The position of the barrier that shaped the input, or -1.
} Proposal;

// Writes an input that is always in U. If none meets the conditions, it breaks them least.
static Proposal solveCbfQp(Filter* filter, const double* baseline, bool isThorough, double* input) {
  Proposal proposal = {allFinite(baseline, NU) ? kNoFault : kInvalidInput, -1};
  double target[NU];
  for (int i = 0; i < NU; i++) {
    const double wanted = isnan(baseline[i]) ? filter->inputSet.member[i] : baseline[i];
    target[i] = isfinite(wanted) ? wanted : clampInput(i, wanted);
  }
#if HAS_TABLE
  if (!meetConditions(filter, target, isThorough, input)) {
    proposal.binding = mostViolated(filter, input);
    proposal.fault = worseFault(proposal.fault, explainViolation(filter, filter->qpRows.rows));
  } else if (!identical(input, target, NU)) {
    // The barrier that binds is the one most violated a little of the way back to the baseline.
    for (int i = 0; i < NU; i++) {
      target[i] = input[i] + 1e-2 * (clampInput(i, target[i]) - input[i]);
    }
    proposal.binding = mostViolated(filter, target);
  }
#else
  searchInput(filter, target, filter->inputSet.member, isThorough, false, input);
#endif
  return proposal;
}
