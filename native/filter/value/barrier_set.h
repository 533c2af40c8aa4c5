// The barriers of all obstacles. Their common safe set is the terminal set: from a state at which every barrier is at
// least 0, the table promises a way on.
#pragma once

#include "constraint/constraint_set.h"
#if HAS_TABLE
#include "value/extended_value.h"

static double barrierValue(Filter* filter, int position, const double* state, double ahead, bool* uncertified) {
  Obstacle* obstacle = &filter->obstacles[position];
  GridPoint point;
  gridPointOf(obstacle, state, ahead, &point);
  return extendedValue(&point, uncertified) + shiftAhead(filter, obstacle, ahead);
}

// Returns the least barrier, which counts as negative in a cell that has no value.
static double terminalDepth(Filter* filter, const double* state, double ahead) {
  double least = INF;
  for (int i = 0; i < filter->obstacleCount; i++) {
    bool uncertified;
    const double value = barrierValue(filter, i, state, ahead, &uncertified);
    least = lesser(least, uncertified ? lesser(value, -DBL_MIN) : value);
  }
  return least;
}
#else

#if !HAS_ROBOT
// Without a table, h itself ranks the obstacles, and there is no terminal set.
static double barrierValue(Filter* filter, int position, const double* state, double ahead, bool* uncertified) {
  *uncertified = false;
  return clearanceFrom(filter, &filter->obstacles[position], state, ahead);
}
#endif

static inline double terminalDepth(Filter* filter, const double* state, double ahead) {
  (void)filter, (void)state, (void)ahead;
  return -INF;
}
#endif

// A plan must be in the terminal set somewhere in its last quarter.
static inline int firstTerminalKnot(int end) { return (int)(0.75 * end) + 1; }
