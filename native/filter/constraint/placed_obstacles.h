// The constraints of a table's filter: copies of its h, each placed and shifted.
#pragma once

#include "constraint/dips.h"
#include "constraint/obstacle.h"

// Starts a step, whose plans reach over a span of time. The obstacles move on to its time.
static void moveObstacles(Filter* filter, double now, double span) {
  filter->time = now;
  for (int i = 0; i < filter->obstacleCount && isfinite(now); i++) {
    moveFrame(&filter->obstacles[i], now);
    if (filter->obstacles[i].shiftAt) {
      scanDips(&filter->obstacles[i], now, span);
    }
  }
}

// A shift that is defined only for the near future stays as it is now.
static inline double shiftAhead(const Filter* filter, const Obstacle* obstacle, double ahead) {
  const double shift = shiftOf(obstacle, filter->time + ahead);
  return isfinite(shift) ? shift : shiftOf(obstacle, filter->time);
}

static inline double clearanceFrom(const Filter* filter, Obstacle* obstacle, const double* state, double ahead) {
  return constraintFrom(obstacle, state, ahead) + shiftAhead(filter, obstacle, ahead);
}

// Writes the parts of which the clearance is the least.
static void clearanceParts(const Filter* filter, Obstacle* obstacle, const double* state, double ahead, double* parts) {
  partsFrom(obstacle, state, ahead, parts);
  const double shift = shiftAhead(filter, obstacle, ahead);
  for (int i = 0; i < GUARD_PARTS; i++) {
    parts[i] += shift;
  }
}

// A table's h has no time in it.
static inline bool variesInTime(const Filter* filter) {
  (void)filter;
  return false;
}

// A shift that varies is known only for the span of a plan.
static inline bool isKnownForEver(const Obstacle* obstacle) { return !obstacle->shiftAt; }

// Returns a number that an obstacle's clearance is not below, in a box and a span of time.
static double boundClearance(const Filter* filter, Obstacle* obstacle, const double* low, const double* high,
                             double from, double to, bool* doubtful) {
  double shift = obstacle->shift;
  if (obstacle->shiftAt) {
    shift = lesser(lesser(shiftAhead(filter, obstacle, from), shiftAhead(filter, obstacle, to)),
                   leastDip(&obstacle->dips, filter->time + from, filter->time + to));
  }
  return lowerBound(obstacle, low, high, from, to, doubtful) + shift;
}
