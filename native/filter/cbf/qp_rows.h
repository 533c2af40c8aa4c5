// All the rows of one step: those of U, a look-ahead row and a coverage row for each active barrier, and then the
// next-sample rows.
#pragma once

#include "cbf/barrier_condition.h"
#include "model/plan_timing.h"
#include "model/runge_kutta.h"
#include "search/conditions.h"
#include "search/input_set.h"

typedef struct guard_qp_rows QpRows;

static inline int firstSampledRow(const Filter* filter) { return GUARD_HARD_ROWS + 2 * filter->qpRows.activeCount; }
static inline int qpRowCount(const Filter* filter) { return firstSampledRow(filter) + filter->qpRows.sampledRows; }

static int obstacleOfRow(const Filter* filter, int row) {
  const int first = firstSampledRow(filter);
  return row < first ? filter->qpRows.active[(row - GUARD_HARD_ROWS) / 2] : filter->qpRows.sampled[row - first];
}

// Starts a step. Returns the worst that is wrong at its time and state.
static Fault beginRows(Filter* filter, const double* state) {
  QpRows* qpRows = &filter->qpRows;
  copyVector(state, qpRows->state, NX);
  qpRows->activeCount = qpRows->sampledCount = 0;
  const bool valid = isfinite(filter->time) && allFinite(state, NX);
  Fault fault = valid ? kNoFault : kInvalidInput;
  for (int i = 0; i < filter->obstacleCount; i++) {
    Obstacle* obstacle = &filter->obstacles[i];
    deactivate(obstacle);
    if (valid) {
      fault = worseFault(fault, prepareCondition(filter, obstacle, state));
    }
    if (obstacle->active) {
      qpRows->active[qpRows->activeCount++] = i;
      obstacle->coverageRow = firstSampledRow(filter) - 1;
    }
    if (isfinite(obstacle->neededNext)) {
      qpRows->sampled[qpRows->sampledCount++] = i;
    }
  }
  return fault;
}

static bool predictState(Filter* filter, const double* input, int which, double duration, double* end) {
  const int steps = filter->settings.substeps > 0 ? filter->settings.substeps : stepsFor(duration, filter->coarseStep);
  return advanceState(filter, filter->qpRows.state, input, kCases[which], duration, steps, end);
}

static void writeCase(Filter* filter, int which, const double* input, double* rows) {
  const guard_settings* settings = &filter->settings;
  QpRows* qpRows = &filter->qpRows;
  if ((qpRows->activeCount > 0 && !predictState(filter, input, which, settings->lookahead, qpRows->stateAhead)) ||
      (qpRows->sampledRows > 0 && !predictState(filter, input, which, settings->period, qpRows->nextState))) {
    for (int row = GUARD_HARD_ROWS; row < qpRowCount(filter); row++) {
      rows[row] = UNDEFINED;
    }
    return;
  }
  for (int i = 0; i < qpRows->activeCount; i++) {
    writeLookahead(filter, &filter->obstacles[qpRows->active[i]], rows);
  }
  for (int i = 0; i < qpRows->sampledRows; i++) {
    writeNextSample(filter, &filter->obstacles[qpRows->sampled[i]], rows, firstSampledRow(filter) + i);
  }
}

// Each row takes the case of the disturbances that is worst for it. NaN counts as the worst violation.
static void writeQpRows(Filter* filter, const double* input, double* rows) {
  writeInputRows(&filter->inputSet, input, rows);
  writeCase(filter, 0, input, rows);
  for (int which = 1; which < kCaseCount; which++) {
    writeCase(filter, which, input, filter->qpRows.caseRows);
    for (int row = GUARD_HARD_ROWS; row < qpRowCount(filter); row++) {
      rows[row] = lesser(rows[row], filter->qpRows.caseRows[row]);
    }
  }
}

// Returns why the last input that was evaluated gave these rows, some of which it violates.
static Fault explainViolation(Filter* filter, const double* rows) {
  const guard_settings* settings = &filter->settings;
  Fault fault = kInfeasible;
  for (int row = GUARD_HARD_ROWS; row < qpRowCount(filter); row++) {
    Obstacle* obstacle = &filter->obstacles[obstacleOfRow(filter, row)];
    if (isnan(rows[row])) {
      return kInvalidInput;
    }
    if (obstacle->active && row == obstacle->coverageRow && rows[row] < 0) {
      GridPoint point;
      gridPointOf(obstacle, filter->qpRows.stateAhead, filter->mismatch.delay + settings->lookahead, &point);
      fault = worseFault(fault, lackOfCoverage(&point));
      if (filter->qpRows.sampledRows > 0) {
        gridPointOf(obstacle, filter->qpRows.nextState, filter->mismatch.delay + settings->period, &point);
        fault = worseFault(fault, lackOfCoverage(&point));
      }
    }
  }
  return fault;
}
