// The least value of each part of the nearest obstacles along a predicted path: a command that is held for some
// periods, and then the fallback.
#pragma once

#include "algebra/matrices.h"
#include "fallback/fallback_run.h"
#include "value/lowest_barriers.h"
#if HAS_CLOUDS
#include "cbf/shelter_clock.h"
#endif

typedef struct guard_least_parts LeastParts;

// At most so many are selected. Saying so keeps compilers from warning of overruns.
static inline int nearCount(const Filter* filter) {
  const int count = filter->fallbackBarrier.nearest.count;
  return count < GUARD_NEAREST ? count : GUARD_NEAREST;
}

static inline Obstacle* nearObstacle(Filter* filter, int near) {
  return &filter->obstacles[filter->fallbackBarrier.nearest.positions[near]];
}

static void forgetParts(double (*least)[GUARD_PARTS]) {
  for (int k = 0; k < GUARD_NEAREST; k++) {
    for (int i = 0; i < GUARD_PARTS; i++) {
      least[k][i] = INF;
    }
  }
}

// Returns whether any fell.
static bool lowerParts(Filter* filter, double (*least)[GUARD_PARTS], const double* state, double since) {
#if HAS_CLOUDS
  double point[NX];
  if (advanceClock(filter, state)) {
    lowerAtEntry(filter, least[0]);
  }
  readClock(filter, point);
  state = point;
#endif
  bool hasFallen = false;
  for (int k = 0; k < nearCount(filter); k++) {
    double parts[GUARD_PARTS];
    clearanceParts(filter, nearObstacle(filter, k), state, filter->mismatch.delay + since, parts);
    for (int i = 0; i < GUARD_PARTS; i++) {
      hasFallen |= parts[i] < least[k][i];
      least[k][i] = lesser(least[k][i], parts[i]);
    }
  }
  return hasFallen;
}

// Returns whether the passing of time can no longer lower a part, on the path that is being predicted.
static inline bool isSheltered(const Filter* filter) {
#if HAS_CLOUDS
  return isClockStopped(filter);
#else
  return !variesInTime(filter);
#endif
}

// Holds an input. For no periods, the least values during it are the parts at the start.
static void holdCommand(Filter* filter, const double* start, const double* input, int periods) {
  LeastParts* least = &filter->leastParts;
  forgetParts(least->during);
  copyVector(start, least->state, NX);
#if HAS_CLOUDS
  startClock(filter, start);
#endif
  int done = 0;
  do {
    const int more = periods - done < filter->span ? periods - done : filter->span;
    done += more;
    least->held = done * filter->settings.period;
    if (more > 0) {
      predict(filter, least->state, input, more * filter->settings.period, least->state);
    }
    lowerParts(filter, least->during, least->state, least->held);
  } while (done < periods);
}

// Goes on under the fallback, until nothing new can come.
static void fallBack(Filter* filter) {
  LeastParts* least = &filter->leastParts;
  bool areStill = true;
  for (int k = 0; k < nearCount(filter); k++) {
    areStill = areStill && isStill(nearObstacle(filter, k));
  }
  forgetParts(least->after);
  lowerParts(filter, least->after, least->state, least->held);
  FallbackRun run;
  startRun(&run, least->state);
  for (int knot = 0;
       knot < filter->fallbackKnots && !(areStill && run.steady && run.motion.repeats && isSheltered(filter)); knot++) {
    advanceRun(filter, &run);
    if (!lowerParts(filter, least->after, run.state, least->held + run.elapsed) && areStill && run.isFaint) {
      break;
    }
  }
#if HAS_CLOUDS
  readClock(filter, least->end);
#else
  copyVector(run.state, least->end, NX);
#endif
  least->endsAfter = least->held + run.elapsed;
}

// Adds what each part of one of the nearest obstacles may lose within some radii, where the fallback last ended.
static void measureLoss(Filter* filter, int near, const double* radii, double* losses) {
  const LeastParts* least = &filter->leastParts;
  const double ahead = filter->mismatch.delay + least->endsAfter;
  if (!GUARD_TUBES || dotStates(radii, radii) == 0) {
    return;
  }
  double point[NX];
  double middle[GUARD_PARTS];
  copyVector(least->end, point, NX);
  clearanceParts(filter, nearObstacle(filter, near), point, ahead, middle);
  for (int i = 0; i < NX; i++) {
    double worse[GUARD_PARTS] = {0};
    for (int side = -1; side <= 1 && radii[i] > 0; side += 2) {
      double parts[GUARD_PARTS];
      point[i] = least->end[i] + side * radii[i];
      clearanceParts(filter, nearObstacle(filter, near), point, ahead, parts);
      for (int part = 0; part < GUARD_PARTS; part++) {
        worse[part] = middle[part] - parts[part] > worse[part] ? middle[part] - parts[part] : worse[part];
      }
    }
    point[i] = least->end[i];
    addMultiple(losses, 1, worse, GUARD_PARTS);
  }
}
