// Finds the way round something that stands straight ahead. There the least correction is to brake for ever, since a
// slight swerve gains nothing. So while the baseline is held back, this looks for a turn of one input that clears the
// obstacle and still gets the machine on. It only changes what is tried, so no status rests on it. To keep each step
// short, a look tries one input and one length of turn in a step.
#pragma once

#include "constraint/constraint_set.h"
#include "fallback/fallback_run.h"

// It looks so often in a horizon. A trial lasts so many looks before the fallback. An input's range is tried in so many
// steps, and the way on from a detour at so many places.
enum { kLooks = 20, kTrialLooks = 10, kTurnLevels = 10, kLooksBeyond = 8 };

// The looks that a turn may last. The longest is made on the spot, before the trial.
enum { kTurnKinds = 3 };
static const int kTurns[kTurnKinds] = {3, 6, kTrialLooks};

// In each step, the input moves this share of the way to the value that was found.
static const double kRamp = 0.3;

// In the baseline's direction, a detour must get this share as far as the baseline would. It must also get further
// than where that is blocked, by the next.
static const double kProgress = 0.5;
static const double kBeyondBlock = 0.15;

// It keeps this share of the level that the barrier would hold it at.
static const double kOfLevel = 0.8;

// One look from a start. Own is the fallback's input there, and the way is how far the baseline would take the
// positions, of which a detour must get the share that is needed.
typedef struct {
  const double *start, *baseline;
  double own[NU], state[NX], way[NX], lastClear[NX];
  double floor, needed;
} Look;

static inline int periodsPerLook(const Filter* filter) { return stepsFor(kHorizon / kLooks, filter->settings.period); }

// Forgets its choice, as the baseline is no longer held back.
static inline void resetDetour(Filter* filter) {
  filter->detour.turned = -1;
  filter->detour.next = 0;
  filter->detour.untilLook = 0;
}

// Forgets the choice until the next look, as another input was preferred.
static inline void dropDetour(Filter* filter) { filter->detour.turned = -1; }

static bool looksClear(Filter* filter, Look* look, double ahead) {
  const bool clear = isInRange(look->state, look->start) &&
                     leastClearance(filter, look->state, filter->mismatch.delay + ahead) >= look->floor;
  if (clear) {
    copyVector(look->state, look->lastClear, NX);
  }
  return clear;
}

// Predicts the baseline with one input at a value for some looks, and then at the fallback's. Returns whether that and
// the fallback after it are clear. It may be told to stop at the first state that is not.
static bool flyTurn(Filter* filter, Look* look, int j, double first, int looks, bool stops) {
  const double interval = periodsPerLook(filter) * filter->settings.period;
  const int waits = looks == kTrialLooks ? looks : 0;
  bool clear = true;
  copyVector(look->start, look->state, NX);
  copyVector(look->start, look->lastClear, NX);
  for (int k = 0; k < waits + kTrialLooks && (clear || !stops); k++) {
    double input[NU];
    for (int i = 0; i < NU; i++) {
      input[i] = i == j || k < waits ? look->own[i] : clampInput(i, look->baseline[i]);
    }
    input[j] = k < looks ? clampInput(j, first) : input[j];
    pullIn(&filter->inputSet, input);
    predict(filter, look->state, input, interval, look->state);
    clear = clear && looksClear(filter, look, (k + 1) * interval);
  }
  FallbackRun run;
  startRun(&run, look->state);
  for (int k = 0; k < filter->fallbackKnots && !run.steady && (clear || !stops); k++) {
    advanceRun(filter, &run);
    copyVector(run.state, look->state, NX);
    clear = clear && looksClear(filter, look, (waits + kTrialLooks) * interval + run.elapsed);
  }
  return clear;
}

// Returns whether the way is open beyond a detour's end, in the baseline's direction. At a wall it is not, though a
// long robot gets closer to one by turning.
static bool goesOn(Filter* filter, Look* look) {
  const double length = kTrialLooks * periodsPerLook(filter) * filter->settings.period;
  const double share = kUsualSpeed * length / kLooksBeyond / travelOf(look->way);
  bool clear = true;
  for (int k = 0; k < kLooksBeyond && clear; k++) {
    for (int i = 0; i < NX; i++) {
      look->state[i] += share * look->way[i];
    }
    clear = leastClearance(filter, look->state, filter->mismatch.delay + length) >= 0;
  }
  return clear;
}

// Returns how far a state is along the baseline's way, as a share.
static double progressOf(const Look* look, const double* reached) {
  double along = 0;
  double whole = 0;
  for (int i = 0; i < NX; i++) {
    along += look->way[i] * (reached[i] - look->start[i]);
    whole += look->way[i] * look->way[i];
  }
  return along / whole;
}

// Returns whether the baseline meets something that a turn of one input may get past.
static bool isBlocked(Filter* filter, Look* look, int j) {
  if (flyTurn(filter, look, j, look->baseline[j], kTurns[0], false) || !isInRange(look->state, look->start)) {
    return false;
  }
  for (int i = 0; i < NX; i++) {
    look->way[i] = kRoles[i].isPosition && i != kClock ? look->state[i] - look->start[i] : 0;
  }
  look->needed = greater(kProgress, progressOf(look, look->lastClear) + kBeyondBlock);
  return look->needed < 1;
}

// Chooses the least turn of some length that gets past, on one side unless that is 0.
static void tryTurns(Filter* filter, Look* look, const double* last, int j, int looks, double side) {
  double least = INF;
  for (int level = 0; level <= kTurnLevels; level++) {
    const double tried = kInputMin[j] + widthOf(j) * level / kTurnLevels;
    const double cost = fabs(tried - clampInput(j, look->baseline[j])) + fabs(tried - last[j]);
    if (cost < least && side * (tried - look->own[j]) >= 0 && flyTurn(filter, look, j, tried, looks, true) &&
        progressOf(look, look->state) > look->needed && goesOn(filter, look)) {
      least = cost;
      filter->detour.turned = j;
      filter->detour.value = tried;
    }
  }
}

// Goes on with a look, the shortest turns first, and returns whether it has ended. Once it has chosen a side, it looks
// only there, and a new look must follow if that fails.
static bool lookForDetour(Filter* filter, Look* look, const double* last) {
  struct guard_detour* detour = &filter->detour;
  const int before = detour->turned;
  bool hasTried = false;
  detour->turned = -1;
  for (int seen = 0; seen < NU && NU > 1 && !hasTried; seen++, detour->next++) {
    const int j = detour->next % NU;
    const int first = detour->next / NU;
    // An input that the barrier turns by itself leads round with less correction.
    const bool swerves = fabs(last[j] - clampInput(j, look->baseline[j])) > widthOf(j) / kTurnLevels;
    const double side = before < 0 ? 0 : detour->value - look->own[j];
    hasTried = (before < 0 ? first < kTurnKinds && !swerves : j == before) && isBlocked(filter, look, j);
    for (int turn = first; hasTried && detour->turned < 0 && turn < (before < 0 ? first + 1 : kTurnKinds); turn++) {
      tryTurns(filter, look, last, j, kTurns[turn], side);
    }
  }
  const bool hasEnded = detour->turned >= 0 || !hasTried || detour->next == kTurnKinds * NU;
  detour->next = hasEnded || before >= 0 ? 0 : detour->next;
  return hasEnded;
}

// Turns one input of a target, from its last value, if that leads round what is ahead.
static void steerRound(Filter* filter, const double* start, const double* baseline, const double* last, double level,
                       double* target) {
  struct guard_detour* detour = &filter->detour;
  if (detour->untilLook-- <= 0) {
    const double clearance = leastClearance(filter, start, filter->mismatch.delay);
    const double kept = greater(lesser(4 * filter->reserve, clearance / 2), kOfLevel * lesser(level, clearance));
    Look look = {start, baseline, {0}, {0}, {0}, {0}, kept, 0};
    chooseFallback(filter, start, look.own);
    const bool hasEnded = lookForDetour(filter, &look, last);
    detour->untilLook = hasEnded ? (detour->turned < 0 ? 2 : 1) * periodsPerLook(filter) - 1 : 0;
  }
  for (int j = 0; j < NU; j++) {
    target[j] = j == detour->turned ? last[j] + kRamp * (detour->value - last[j]) : target[j];
  }
}
