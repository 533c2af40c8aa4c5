// The fallback as a barrier, or backup CBF: B is the least value of a part of h while the fallback runs. A command is
// judged by holding it for the look-ahead, and then falling back. Unlike H, B asks nothing of a machine that is at rest
// or moves along a wall. It only advises: the verifier judges whatever it allows.
//
// Its rows are those of U, the conditions of the nearest obstacles' parts, and one that keeps a correction from making
// the machine faster than the baseline would.
#pragma once

#include "cbf/least_parts.h"
#include "cbf/part_conditions.h"
#include "search/input_search.h"

typedef struct guard_fallback_barrier FallbackBarrier;

// Changes of B below this share of its size are rounding, and H is level if it falls by less than the next.
static const double kPartRounding = 1e-9;
static const double kLevel = 1e-4;

// A correction may be faster than the baseline by this share of the usual speed.
static const double kSpeedRoom = 0.06;

// A baseline is in full haste at this share of that speed.
static const double kHasty = 0.35;

// The look-ahead is cut to this share of the time constant of alpha.
static const double kMostLookahead = 0.6;

static void setUpFallbackBarrier(Filter* filter) {
  const double longest = lesser(kFallbackReach, kMostLookahead / setUpParts(filter));
  const double periods = lesser(filter->settings.lookahead, longest) / filter->settings.period;
  filter->fallbackBarrier.periodsHeld = (int)within(floor(periods + 0.25), 1, 1e9);
}

// Returns whether it should shape the corrections at a state: whether the fallback stops the machine, and the nearest
// obstacle stands still. Rest is no refuge from one that moves. Without H, it always does.
static bool fallbackLeads(Filter* filter, const double* from) {
  FallbackBarrier* barrier = &filter->fallbackBarrier;
  barrier->leastBarrier = selectLowest(filter, from, filter->mismatch.delay, &barrier->nearest);
  return !kHasTable || (kFallbackRests && isStill(nearObstacle(filter, 0)));
}

static void holdOwnInput(Filter* filter) {
  const FallbackBarrier* barrier = &filter->fallbackBarrier;
  double own[NU];
  chooseFallback(filter, barrier->start, own);
  holdCommand(filter, barrier->start, own, barrier->periodsHeld);
  fallBack(filter);
}

// Finds B at that state, which may or may not follow on from the one that it last saw.
static void beginFallbackBarrier(Filter* filter, const double* from, bool continues) {
  FallbackBarrier* barrier = &filter->fallbackBarrier;
  const LeastParts* least = &filter->leastParts;
  const bool keepsLevels = continues && stateDistance(from, barrier->start) > 1e-6;
  filter->search.mayBeRough = keepsLevels;
  const double duration = barrier->periodsHeld * filter->settings.period;
  copyVector(from, barrier->start, NX);
  holdCommand(filter, from, kIdleInput, 0);
  fallBack(filter);
  barrier->mostSpeed = INF;
  barrier->isPushed = barrier->isPressed = false;
  barrier->isClear = barrier->meetsNoMore = true;
  for (int k = 0; k < nearCount(filter); k++) {
    barrier->isPushed = prepareParts(filter, k, duration, keepsLevels) || barrier->isPushed;
    for (int i = 0; i < GUARD_PARTS; i++) {
      barrier->isClear = barrier->isClear && least->after[k][i] >= 0;
      barrier->meetsNoMore = barrier->meetsNoMore && (least->after[k][i] >= 0 || least->during[k][i] < 0);
    }
  }
#if HAS_CLOUDS
  // Points wander, and people come close. Neither is a reason to do more than fall back.
  barrier->isPushed = false;
  if (variesInTime(filter)) {
    holdOwnInput(filter);
    // B then allows for a late stop, and may be below 0 though a plan passes.
    barrier->isClear = true;
  }
  for (int i = 0; i < GUARD_PARTS; i++) {
    filter->parts.needed[0][i] = lesser(filter->parts.needed[0][i], least->after[0][i]);
  }
#endif
}

// Where it is close, asks a command to do as well as the fallback would in its place.
static void matchFallback(Filter* filter) {
  holdOwnInput(filter);
  for (int k = 0; k < nearCount(filter); k++) {
    matchParts(filter, k);
  }
}

// Returns the speed at the end of the input that was held last.
static double speedAfter(Filter* filter, const double* input) {
  double rates[NX];
  ratesAt(filter, filter->leastParts.state, input, rates);
  return travelOf(rates);
}

static inline int fallbackRowCount(const Filter* filter) {
  return GUARD_HARD_ROWS + nearCount(filter) * GUARD_PARTS + 1;
}

static void writeFallbackRows(Filter* filter, const double* input, double* rows) {
  const FallbackBarrier* barrier = &filter->fallbackBarrier;
  const LeastParts* least = &filter->leastParts;
  writeInputRows(&filter->inputSet, input, rows);
  holdCommand(filter, barrier->start, input, barrier->periodsHeld);
  fallBack(filter);
  int row = GUARD_HARD_ROWS;
  for (int k = 0; k < nearCount(filter); k++) {
    for (int i = 0; i < GUARD_PARTS; i++) {
      rows[row++] = slackOfPart(filter, k, i, least->during[k][i], least->after[k][i]) + kPartRounding;
    }
  }
  rows[row] = lesser(1, (barrier->mostSpeed - speedAfter(filter, input)) / kUsualSpeed);
}

// Returns the position of the obstacle that is most opposed to the input of some rows, or -1. The nearer wins a tie.
static int mostOpposed(const Filter* filter, const double* rows) {
  int binding = -1;
  double lowest = 0;
  for (int part = 0; part < nearCount(filter) * GUARD_PARTS; part++) {
    const double row = rows[GUARD_HARD_ROWS + part];
    if (row < lowest) {
      binding = filter->fallbackBarrier.nearest.positions[part / GUARD_PARTS];
      lowest = row - kPartRounding;
    }
  }
  return binding;
}

// Returns whether a correction of a baseline with some speed and slacks should also win back room that noise has cost.
// A machine that is well under way is not being wedged.
static bool tighten(Filter* filter, double speed, const double* slacks) {
  const double haste = lesser(1, speed / (kHasty * kUsualSpeed));
  const double duration = filter->fallbackBarrier.periodsHeld * filter->settings.period;
  bool isTighter = false;
  for (int k = 0; k < nearCount(filter) && speed < kUsualSpeed && !variesInTime(filter); k++) {
    isTighter |= tightenParts(filter, k, haste * haste, duration, slacks + k * GUARD_PARTS);
  }
  return isTighter;
}

// Returns by how much a correction may be faster than a baseline that ends at some speed. Among points, one that brakes
// gets hardly any room: at the brake's limit, a little more speed takes a far higher command.
static double speedRoom(Filter* filter, const double* baseline, double speed) {
  const double room = kSpeedRoom * kUsualSpeed;
  if (!kIsSensed) {
    return room;
  }
  double rates[NX];
  ratesAt(filter, filter->fallbackBarrier.start, baseline, rates);
  return travelOf(rates) > speed + 2 * room ? room / 10 : room;
}

// Returns whether a baseline meets every condition. Corrections may then be no faster than it.
static bool fallbackAllows(Filter* filter, const double* baseline) {
  FallbackBarrier* barrier = &filter->fallbackBarrier;
  double* rows = filter->search.probeRows;
  barrier->mostSpeed = INF;
  writeFallbackRows(filter, baseline, rows);
  const double speed = speedAfter(filter, baseline);
  barrier->mostSpeed = barrier->isPushed ? INF : speed + speedRoom(filter, baseline, speed);
  const bool isMet = largestViolation(rows, 0, fallbackRowCount(filter)) == 0;
  barrier->isPressed = GUARD_TUBES && !isMet && tighten(filter, speed, rows + GUARD_HARD_ROWS);
  barrier->binding = mostOpposed(filter, rows);
  // A machine that cannot stop is not to spend H's reserve of gamma t.
  const double ahead = filter->mismatch.delay + barrier->periodsHeld * filter->settings.period;
  return isMet && (!kHasTable || kFallbackRests ||
                   leastOfLowest(filter, &barrier->nearest, filter->leastParts.state, ahead, -INF) >=
                       barrier->leastBarrier - kLevel * kPartSizes[0]);
}

// Returns whether an input makes the machine no faster than that baseline.
static bool isNoFaster(Filter* filter, const double* input) {
  const FallbackBarrier* barrier = &filter->fallbackBarrier;
  holdCommand(filter, barrier->start, input, barrier->periodsHeld);
  return speedAfter(filter, input) <= barrier->mostSpeed;
}

// Writes the input of U nearest to a target that meets the conditions, or else breaks them least. It looks near a
// guess, and lets the machine go faster only if it must.
static bool solveFallbackBarrier(Filter* filter, const double* target, const double* guess, double* input) {
  FallbackBarrier* barrier = &filter->fallbackBarrier;
  double own[NU];
  chooseFallback(filter, barrier->start, own);
  filter->search.isForFallback = true;
  filter->parts.isTight = barrier->isPressed;
  bool isMet = filter->parts.isTight && searchNear(filter, target, guess, own, input);
  filter->parts.isTight = false;
  isMet = isMet || searchNear(filter, target, guess, own, input);
  if (!isMet) {
    const bool wasLimited = barrier->mostSpeed < INF;
    barrier->mostSpeed = INF;
    isMet = wasLimited && searchNear(filter, target, guess, own, input);
  }
  filter->search.isForFallback = false;
  return isMet;
}
