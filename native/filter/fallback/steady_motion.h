// Watches a machine under its fallback, at even intervals, until it is in a motion that it keeps: rest, a straight
// course or a circle. Then it gives a box that holds all the motion to come.
#pragma once

#include "fallback/state_roles.h"

// A motion is followed for so many horizons, which stand for ever.
static const double kSteadyHorizons = 1000;

// A state is still if it would move by less than this share of its range in a horizon.
static const double kStill = 1e-4;

// Anything less than this share is rounding.
static const double kFixed = 1e-11;

typedef struct {
  double previous[NX], change[NX], firstCentre[NX];
  double low[NX], high[NX];
  double still, fastest, turned;
  int stillFor;
  bool repeats;  // Whether the steady motion is rest or a closed circle, and so goes nowhere new but in time.
} SteadyMotion;

// Starts to watch, with kStill or a coarser share.
static void startMotion(SteadyMotion* motion, const double* state, double still) {
  memset(motion, 0, sizeof *motion);
  copyVector(state, motion->previous, NX);
  motion->still = still;
}

// Returns the horizons in which a state's creep would die out, at the pace that it changes.
static double creepLifetime(const SteadyMotion* motion, const double* state, int i, double intervals) {
  const double step = state[i] - motion->previous[i];
  const double fading = fabs(step - motion->change[i]) * intervals;
  return fabs(step) < kSteadyHorizons * fading ? fabs(step) / fading : kSteadyHorizons;
}

static void goStraightOn(SteadyMotion* motion, const double* state, double internal, double intervals) {
  motion->repeats = true;
  for (int i = 0; i < NX; i++) {
    const double move = (state[i] - motion->previous[i]) * intervals;
    const double doubt = greater(fabs(move), kRoles[i].isPosition ? 0 : internal * intervals * kRoles[i].width);
    const bool drifts = doubt > motion->still * kRoles[i].width;
    const double travel =
        move * (drifts || internal <= kFixed ? kSteadyHorizons : creepLifetime(motion, state, i, intervals));
    motion->low[i] = state[i] + lesser(drifts ? 0 : -doubt, travel);
    motion->high[i] = state[i] + greater(drifts ? 0 : doubt, travel);
    motion->repeats = motion->repeats && (!drifts || i == kClock);
  }
}

// On a circle that turns by a in each interval, x + x'' / (2 - 2 cos a) is its centre.
static bool hasGoneRound(SteadyMotion* motion, const double* state, double angle, double intervals) {
  const bool isFirst = motion->turned == 0 || motion->stillFor == 2;
  const bool isRound = motion->turned >= 1;
  motion->repeats = true;
  for (int i = 0; i < NX; i++) {
    const double previous = motion->previous[i];
    // An arc leaves its chord by about an eighth of the second difference.
    const double bulge = fabs(state[i] - previous - motion->change[i]) / 7;
    motion->low[i] = lesser(isFirst ? state[i] : motion->low[i], previous - bulge);
    motion->high[i] = greater(isFirst ? state[i] : motion->high[i], previous + bulge);
    if (kRoles[i].isPosition && (isFirst || isRound)) {
      const double centre = previous + (state[i] - previous - motion->change[i]) / (2 - 2 * cos(angle));
      motion->firstCentre[i] = isFirst ? centre : motion->firstCentre[i];
      const double drift = centre - motion->firstCentre[i];
      if (fabs(drift) > motion->still * kRoles[i].width) {
        const double laps = kSteadyHorizons * intervals * angle / (2 * HALF_TURN);
        motion->low[i] += lesser(0, laps * drift);
        motion->high[i] += greater(0, laps * drift);
        motion->repeats &= i == kClock;
      }
    }
  }
  return isRound;
}

// Takes the state after one more interval, and returns whether the motion is steady.
static bool observeMotion(SteadyMotion* motion, const double* state, double interval) {
  double internal = 0;
  double turn = 0;
  for (int i = 0; i < NX; i++) {
    const double share = fabs(state[i] - motion->previous[i]) / kRoles[i].width;
    if (kRoles[i].isHeading) {
      turn = greater(turn, share);
    } else if (!kRoles[i].isPosition) {
      internal = greater(internal, share);
    }
  }
  const double intervals = kHorizon / interval;
  motion->fastest = greater(motion->fastest, internal);
  // Slowness is not enough: a machine leaves an unstable balance slowly too.
  const bool isFixed = internal <= kFixed;
  const bool isSlowing = internal * intervals <= motion->still && 2 * internal <= motion->fastest;
  motion->stillFor = isFixed || isSlowing ? motion->stillFor + 1 : 0;
  bool steady;
  if (turn * intervals > motion->still) {
    steady = motion->stillFor > 1 && hasGoneRound(motion, state, 2 * HALF_TURN * turn, intervals);
  } else {
    steady = motion->stillFor > (isFixed ? 0 : 1);
    if (steady) {
      goStraightOn(motion, state, internal, intervals);
    }
  }
  motion->turned = motion->stillFor > 1 ? motion->turned + turn : 0;
  for (int i = 0; i < NX; i++) {
    motion->change[i] = state[i] - motion->previous[i];
    motion->previous[i] = state[i];
  }
  return steady;
}

// Returns whether the steady motion is a closed circle, all of which has been seen.
static inline bool isLap(const SteadyMotion* motion) { return motion->repeats && motion->turned >= 1; }
