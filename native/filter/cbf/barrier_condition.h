// What one barrier b = H + lambda asks of an input, as rows that should be at least 0. With the look-ahead e and the
// period p, they are
//   - a look-ahead row, (b(t + e) - b(t)) / e + alpha(b(t)) - margin;
//   - a coverage row, which is negative where a predicted state has no value;
//   - a next-sample row, which keeps g = min(H, h) + lambda from falling through 0 within p.
#pragma once

#include "cbf/fault.h"
#include "constraint/shift.h"
#include "value/value_function.h"

// When rows conflict, the next sample comes before the look-ahead, and that before coverage.
static const double kCoveragePerCell = 1e-2;
static const double kNextSampleWeight = 100;

// Returns why the table does not cover a point, once that is moved in along the open axes; infeasible if it does.
static Fault lackOfCoverage(GridPoint* point) {
  bool outside = false;
  for (int i = 0; i < NX; i++) {
    point->at[i] = point->open[i] ? nearestOn(i, point->at[i]) : point->at[i];
    outside = outside || excessOn(i, point->at[i]) > 0;
  }
  if (outside && allFinite(point->at, NX)) {
    return kOutsideTable;
  }
  return tableValue(point->at) > NONE ? kInfeasible : kUncertified;
}

// Returns H continued beyond a certified face, never falling outwards; otherwise +infinity.
static inline double outerValue(Estimate estimate) {
  return estimate.depth == 0 ? greater(estimate.value, estimate.atEdge) : INF;
}

static void deactivate(Obstacle* obstacle) {
  obstacle->active = false;
  obstacle->value = obstacle->clearance = obstacle->neededNext = UNDEFINED;
}

static void prepareNextSample(const Filter* filter, Obstacle* obstacle, Estimate estimate, double now, double next) {
  const guard_settings* settings = &filter->settings;
  const double b = obstacle->active ? obstacle->value : outerValue(estimate) + now;
  obstacle->guardsBarrier = b >= 0;
  if (!(obstacle->clearance >= 0) || (!obstacle->guardsBarrier && obstacle->clearance == INF)) {
    return;
  }
  double g = obstacle->guardsBarrier ? lesser(b, obstacle->clearance) : 0;
  if (!obstacle->active && obstacle->guardsBarrier) {
    // Only a face of the table on which b is negative needs a gentle approach.
    const double atFace = estimate.atEdge + now;
    g = atFace < 0 && estimate.depth == 0 ? lesser(g, -atFace) : 0;
  }
  const double decay = greater(g / settings->lookahead, alphaOf(filter, g));
  obstacle->neededNext = greater(0, g - settings->period * decay) + settings->period * settings->margin - next;
}

// Prepares one obstacle's rows at a finite time and state. Returns what is wrong there, if anything.
static Fault prepareCondition(const Filter* filter, Obstacle* obstacle, const double* state) {
  const guard_settings* settings = &filter->settings;
  const double time = filter->time + filter->mismatch.delay;
  const double now = shiftOf(obstacle, time);
  const double next = shiftOf(obstacle, time + settings->period);
  const double ahead = shiftOf(obstacle, time + settings->lookahead);
  watchShift(filter, obstacle, now, next);
  if (!isfinite(now + next + ahead)) {
    return kInvalidInput;
  }
  GridPoint point;
  gridPointOf(obstacle, state, filter->mismatch.delay, &point);
  obstacle->active = !isFar(&point);
  const Estimate estimate = estimateAt(&point);
  if (obstacle->active) {
    const double b = estimate.value + now;
    obstacle->value = tableValue(point.at) + now;
    obstacle->neededAhead =
        isfinite(b) ? b + settings->lookahead * (settings->margin - alphaOf(filter, b)) - ahead : -INF;
  }
  obstacle->clearance = constraintFrom(obstacle, state, filter->mismatch.delay) + now;
  prepareNextSample(filter, obstacle, estimate, now, next);
  return obstacle->value == NONE ? lackOfCoverage(&point) : kNoFault;
}

static void writeLookahead(Filter* filter, Obstacle* obstacle, double* rows) {
  const guard_settings* settings = &filter->settings;
  GridPoint point;
  gridPointOf(obstacle, filter->qpRows.stateAhead, filter->mismatch.delay + settings->lookahead, &point);
  const Estimate estimate = estimateAt(&point);
  rows[obstacle->coverageRow - 1] = (estimate.value - obstacle->neededAhead) / settings->lookahead;
  rows[obstacle->coverageRow] = -kCoveragePerCell * estimate.depth;
}

static void writeNextSample(Filter* filter, Obstacle* obstacle, double* rows, int at) {
  double local[NX];
  toLocal(obstacle, filter->qpRows.nextState, filter->mismatch.delay + filter->settings.period, local);
  double reached = constraintAt(local);
  if (obstacle->guardsBarrier) {
    GridPoint point;
    toGridPoint(local, obstacle->placed, &point);
    const Estimate estimate = estimateAt(&point);
    reached = lesser(reached, obstacle->active ? estimate.value : outerValue(estimate));
    if (obstacle->active) {
      rows[obstacle->coverageRow] -= kCoveragePerCell * estimate.depth;
    }
  }
  rows[at] = kNextSampleWeight * (reached - obstacle->neededNext) / filter->settings.period;
}
