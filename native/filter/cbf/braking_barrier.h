// The fallback as a barrier for a robot, which brakes along a straight line. So nothing is simulated. Each of h's
// tangents at a few places of that line must still be above its level after the look-ahead. That is linear in the
// joints' accelerations, and a correction is the least change of those, whatever the inputs are. It only advises.
//
// No row asks for more than the fallback would give with a gentle push, so they can all be met. A robot that starts
// below a level may stay there, and one that is pushed below it is brought back.
#pragma once

#include "cbf/joint_drive.h"
#include "cbf/push.h"
#include "cbf/tangents.h"
#include "fallback/fallback_policy.h"
#include "fallback/fallback_timing.h"

typedef struct guard_braking_barrier BrakingBarrier;

// Beyond what the plant's errors take, a push is at most this share of a joint's briskest rate.
static const double kMostPush = 0.25;

// A state that changed by less than this share of a range has not moved.
static const double kUnmoved = 1e-9;

static void setUpFallbackBarrier(Filter* filter) {
  BrakingBarrier* barrier = &filter->fallbackBarrier;
  barrier->lookahead = greater(filter->settings.lookahead, 2 * fallbackInterval(filter));
  barrier->periodsHeld = 1;
  barrier->isClear = barrier->meetsNoMore = true;
}

// Without H, it shapes every correction.
static inline bool fallbackLeads(const Filter* filter, const double* from) {
  (void)filter, (void)from;
  return !kHasTable;
}

static inline void matchFallback(const Filter* filter) { (void)filter; }

static inline bool isNoFaster(const Filter* filter, const double* input) {
  (void)filter, (void)input;
  return false;
}

static void takePlane(Filter* filter, const BrakingPath* path, int group, double value, const double* slopes,
                      double wanted) {
  BrakingBarrier* barrier = &filter->fallbackBarrier;
  double byRate[NU];
  barrier->least[group] = lesser(barrier->least[group], value);
  const double coasting = value + changeOnPath(path, slopes, byRate);
  const double level =
      value < 0 ? value
                : lesser(wanted + lossToErrors(&filter->drive, byRate), greater(barrier->reached[group], value));
  // Only a user's slope keeps a value from reaching its level in the look-ahead.
  const double slope = filter->settings.slope;
  const double mostFall = value > level && slope != kSlope ? barrier->lookahead * slope * (value - level) : INF;
  if (addLinearRow(&barrier->rows, coasting - greater(level, value - mostFall), byRate) && value < level) {
    addToPush(&barrier->push, level - value, byRate);
  }
}

static void addPlanes(Filter* filter, const double* from) {
  Tangents tangents;
  tangents.standOff = greater(filter->settings.margin / filter->settings.slope, 2 * filter->reserve);
  completeState(filter, from, tangents.arguments);
  beginBrakingPath(&tangents.path, from, filter->fallbackBarrier.lookahead);
  for (int k = 0; k <= (kFirstDriven > 0 ? GUARD_PIECES : 0); k++) {
    visitTangents(filter, &tangents, (double)k / GUARD_PIECES);
  }
}

// Finds the rows at a state, which may or may not follow on from the one that it last saw.
static void beginFallbackBarrier(Filter* filter, const double* from, bool continues) {
  BrakingBarrier* barrier = &filter->fallbackBarrier;
  const bool keepsLevels = continues && stateDistance(from, filter->drive.state) > kUnmoved;
  for (int group = 0; group < GUARD_GROUPS; group++) {
    barrier->reached[group] = keepsLevels ? greater(barrier->reached[group], barrier->least[group]) : 0;
    barrier->least[group] = INF;
  }
  if (!continues) {
    memset(barrier->recent, -1, sizeof barrier->recent);
  }
  double input[NU];
  double own[NU];
  placeDrive(filter, from);
  chooseFallback(filter, from, input);
  toDrivenRates(filter, input, own);
  measureDriveErrors(filter, input);
  barrier->rows.count = 0;
  clearPush(&barrier->push, barrier->lookahead * barrier->lookahead / 4);

  addPlanes(filter, from);
  const double* back = solvePush(&barrier->push);
  for (int j = 0; j < NU; j++) {
    double alone[NU] = {0};
    alone[j] = 1;
    const double most = kMostPush * kBriskest[j] + lossToErrors(&filter->drive, alone);
    own[j] += within(back[j], -most, most);
  }
  toDrivingInput(filter, own, input);
  toDrivenRates(filter, input, own);
  admitPoint(&barrier->rows, own);
  addInputBounds(&filter->drive, &barrier->rows);
}

// Returns whether a baseline meets every row.
static bool fallbackAllows(Filter* filter, const double* baseline) {
  double asked[NU];
  toDrivenRates(filter, baseline, asked);
  const bool isAllowed = allowPoint(&filter->fallbackBarrier.rows, asked);
  filter->fallbackBarrier.binding = isAllowed ? -1 : 0;
  return isAllowed;
}

// Writes the input of U whose rates are nearest to a target's and meet the rows, or else the fallback's.
static bool solveFallbackBarrier(Filter* filter, const double* target, const double* guess, double* input) {
  double asked[NU];
  double given[NU];
  (void)guess;
  toDrivenRates(filter, target, asked);
  if (!solveLinearRows(&filter->fallbackBarrier.rows, &filter->inputSet, &filter->search.qp, asked, given)) {
    chooseFallback(filter, filter->drive.state, input);
    return false;
  }
  toDrivingInput(filter, given, input);
  return true;
}
