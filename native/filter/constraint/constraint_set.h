// Every constraint that a plan must keep. Times ahead count from the present step.
#pragma once

#include "constraint/obstacle.h"
#include "constraint/shift.h"

// A shift that is defined only for the near future stays as it is now.
static inline double shiftAhead(const Filter* filter, const Obstacle* obstacle, double ahead) {
  const double shift = shiftOf(obstacle, filter->time + ahead);
  return isfinite(shift) ? shift : shiftOf(obstacle, filter->time);
}

static inline double clearanceFrom(const Filter* filter, Obstacle* obstacle, const double* state, double ahead) {
  return constraintFrom(obstacle, state, ahead) + shiftAhead(filter, obstacle, ahead);
}

static double leastClearance(Filter* filter, const double* state, double ahead) {
  double least = INF;
  for (int i = 0; i < filter->obstacleCount; i++) {
    least = lesser(least, clearanceFrom(filter, &filter->obstacles[i], state, ahead));
  }
  return least;
}
