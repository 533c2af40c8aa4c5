// Every constraint that a plan must keep. Times ahead count from the present step.
#pragma once

#if HAS_TABLE
#include "constraint/placed_obstacles.h"
#else
#include "constraint/probed_constraint.h"
#endif

static double leastClearance(Filter* filter, const double* state, double ahead) {
  double least = INF;
  for (int i = 0; i < filter->obstacleCount; i++) {
    least = lesser(least, clearanceFrom(filter, &filter->obstacles[i], state, ahead));
  }
  return least;
}
