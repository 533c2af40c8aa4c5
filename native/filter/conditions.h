// What a step asks of an input, as rows that should be at least 0. Those of U come first. With b = H + lambda, the
// look-ahead e and the period p, each active obstacle then has
//   - a look-ahead row, (b(t + e) - b(t)) / e + alpha(b(t)) - margin;
//   - a coverage row, which is negative where a predicted state has no value.
// Last come the next-sample rows, which keep g = min(H, h) + lambda from falling through 0 within p.
#pragma once

#include "inputs.h"
#include "motion.h"
#include "obstacle.h"

typedef struct guard_conditions Conditions;

// When rows conflict, the next sample comes before the look-ahead, and that before coverage.
static const double kCoveragePerCell = 1e-2;
static const double kNextSampleWeight = 100;

static inline guard_status worseOf(guard_status a, guard_status b) { return a >= b ? a : b; }
static inline int firstSampledRow(const Filter* filter) { return GUARD_HARD_ROWS + 2 * filter->conditions.activeCount; }
static inline int rowCount(const Filter* filter) { return firstSampledRow(filter) + filter->conditions.sampledRows; }

static int obstacleOfRow(const Filter* filter, int row) {
  const int first = firstSampledRow(filter);
  return row < first ? filter->conditions.active[(row - GUARD_HARD_ROWS) / 2] : filter->conditions.sampled[row - first];
}

// Returns H continued beyond a certified face, never falling outwards; otherwise +infinity.
static inline double outerValue(Reading reading) {
  return reading.depth == 0 ? greater(reading.value, reading.atEdge) : INF;
}

static void deactivate(Obstacle* obstacle) {
  obstacle->active = false;
  obstacle->value = obstacle->clearance = obstacle->neededNext = UNDEFINED;
}

static void prepareNextSample(const Filter* filter, Obstacle* obstacle, Reading reading, double now, double next) {
  const guard_settings* settings = &filter->settings;
  const double b = obstacle->active ? obstacle->value : outerValue(reading) + now;
  obstacle->guardsBarrier = b >= 0;
  if (!(obstacle->clearance >= 0) || (!obstacle->guardsBarrier && obstacle->clearance == INF)) {
    return;
  }
  double g = obstacle->guardsBarrier ? lesser(b, obstacle->clearance) : 0;
  if (!obstacle->active && obstacle->guardsBarrier) {
    // Only a face of the table on which b is negative needs a gentle approach.
    const double atFace = reading.atEdge + now;
    g = atFace < 0 && reading.depth == 0 ? lesser(g, -atFace) : 0;
  }
  const double decay = greater(g / settings->lookahead, alphaOf(filter, g));
  obstacle->neededNext = greater(0, g - settings->period * decay) + settings->period * settings->margin - next;
}

// Prepares one obstacle's rows at a finite time and state. Returns what is wrong there, if anything.
static guard_status prepareObstacle(const Filter* filter, Obstacle* obstacle, const double* state) {
  const guard_settings* settings = &filter->settings;
  const double time = filter->time + settings->delay;
  const double now = shiftOf(obstacle, time);
  const double next = shiftOf(obstacle, time + settings->period);
  const double ahead = shiftOf(obstacle, time + settings->lookahead);
  watchShift(filter, obstacle, now, next);
  if (!isfinite(now + next + ahead)) {
    return GUARD_INVALID_INPUT;
  }
  Spot spot;
  spotFrom(obstacle, state, settings->delay, &spot);
  obstacle->active = !isFarAway(&spot);
  const Reading reading = readSpot(&spot);
  if (obstacle->active) {
    const double b = reading.value + now;
    obstacle->value = tableValue(spot.at) + now;
    obstacle->neededAhead =
        isfinite(b) ? b + settings->lookahead * (settings->margin - alphaOf(filter, b)) - ahead : -INF;
  }
  obstacle->clearance = constraintFrom(obstacle, state, settings->delay) + now;
  prepareNextSample(filter, obstacle, reading, now, next);
  return obstacle->value == NONE ? lackOfCoverage(&spot) : GUARD_UNCHANGED;
}

// Starts a step. Returns the worst that is wrong at its time and state.
static guard_status prepareConditions(Filter* filter, const double* state) {
  Conditions* conditions = &filter->conditions;
  copyVector(state, conditions->state, NX);
  conditions->activeCount = conditions->sampledCount = 0;
  const bool valid = isfinite(filter->time) && allFinite(state, NX);
  guard_status status = valid ? GUARD_UNCHANGED : GUARD_INVALID_INPUT;
  for (int i = 0; i < filter->obstacleCount; i++) {
    Obstacle* obstacle = &filter->obstacles[i];
    deactivate(obstacle);
    if (valid) {
      status = worseOf(status, prepareObstacle(filter, obstacle, state));
    }
    if (obstacle->active) {
      conditions->active[conditions->activeCount++] = i;
      obstacle->coverageRow = firstSampledRow(filter) - 1;
    }
    if (isfinite(obstacle->neededNext)) {
      conditions->sampled[conditions->sampledCount++] = i;
    }
  }
  return status;
}

static bool predictState(Filter* filter, const double* input, int which, double duration, double* end) {
  const int steps = filter->settings.substeps > 0 ? filter->settings.substeps : stepsFor(duration, filter->coarseStep);
  return advanceState(filter, filter->conditions.state, input, kCases[which], duration, steps, end);
}

static void writeNextSample(Filter* filter, Obstacle* obstacle, double* rows, int at) {
  double local[NX];
  toLocal(obstacle, filter->conditions.nextState, filter->settings.delay + filter->settings.period, local);
  double reached = constraintAt(local);
  if (obstacle->guardsBarrier) {
    Spot spot;
    spotOf(local, obstacle->placed, &spot);
    const Reading reading = readSpot(&spot);
    reached = lesser(reached, obstacle->active ? reading.value : outerValue(reading));
    if (obstacle->active) {
      rows[obstacle->coverageRow] -= kCoveragePerCell * reading.depth;
    }
  }
  rows[at] = kNextSampleWeight * (reached - obstacle->neededNext) / filter->settings.period;
}

static void writeCase(Filter* filter, int which, const double* input, double* rows) {
  const guard_settings* settings = &filter->settings;
  Conditions* conditions = &filter->conditions;
  if ((conditions->activeCount > 0 &&
       !predictState(filter, input, which, settings->lookahead, conditions->stateAhead)) ||
      (conditions->sampledRows > 0 && !predictState(filter, input, which, settings->period, conditions->nextState))) {
    for (int row = GUARD_HARD_ROWS; row < rowCount(filter); row++) {
      rows[row] = UNDEFINED;
    }
    return;
  }
  for (int i = 0; i < conditions->activeCount; i++) {
    Obstacle* obstacle = &filter->obstacles[conditions->active[i]];
    Spot spot;
    spotFrom(obstacle, conditions->stateAhead, settings->delay + settings->lookahead, &spot);
    const Reading reading = readSpot(&spot);
    rows[obstacle->coverageRow - 1] = (reading.value - obstacle->neededAhead) / settings->lookahead;
    rows[obstacle->coverageRow] = -kCoveragePerCell * reading.depth;
  }
  for (int i = 0; i < conditions->sampledRows; i++) {
    writeNextSample(filter, &filter->obstacles[conditions->sampled[i]], rows, firstSampledRow(filter) + i);
  }
}

// Each row takes the case of the disturbances that is worst for it. NaN counts as the worst violation.
static void writeRows(Filter* filter, const double* input, double* rows) {
  writeInputRows(&filter->inputs, input, rows);
  writeCase(filter, 0, input, rows);
  for (int which = 1; which < kCaseCount; which++) {
    writeCase(filter, which, input, filter->conditions.caseRows);
    for (int row = GUARD_HARD_ROWS; row < rowCount(filter); row++) {
      rows[row] = lesser(rows[row], filter->conditions.caseRows[row]);
    }
  }
}

// Returns why the last input that was evaluated gave these rows, some of which it violates.
static guard_status explainViolation(Filter* filter, const double* rows) {
  const guard_settings* settings = &filter->settings;
  guard_status status = GUARD_INFEASIBLE;
  for (int row = GUARD_HARD_ROWS; row < rowCount(filter); row++) {
    Obstacle* obstacle = &filter->obstacles[obstacleOfRow(filter, row)];
    if (isnan(rows[row])) {
      return GUARD_INVALID_INPUT;
    }
    if (obstacle->active && row == obstacle->coverageRow && rows[row] < 0) {
      Spot spot;
      spotFrom(obstacle, filter->conditions.stateAhead, settings->delay + settings->lookahead, &spot);
      status = worseOf(status, lackOfCoverage(&spot));
      if (filter->conditions.sampledRows > 0) {
        spotFrom(obstacle, filter->conditions.nextState, settings->delay + settings->period, &spot);
        status = worseOf(status, lackOfCoverage(&spot));
      }
    }
  }
  return status;
}
