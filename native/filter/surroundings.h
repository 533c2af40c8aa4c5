// All the obstacles, as a plan sees them. Times count from the present step. The height of a state is its least
// barrier, continued to where the table has no value.
#pragma once

#include "obstacle.h"

// A shift that is defined only for the near future stays as it is now.
static inline double shiftAhead(const Filter* filter, const Obstacle* obstacle, double ahead) {
  const double shift = shiftOf(obstacle, filter->time + ahead);
  return isfinite(shift) ? shift : shiftOf(obstacle, filter->time);
}

static inline double clearanceFrom(const Filter* filter, Obstacle* obstacle, const double* state, double ahead) {
  return constraintFrom(obstacle, state, ahead) + shiftAhead(filter, obstacle, ahead);
}

static double heightOver(Filter* filter, int position, const double* state, double ahead, bool asEnd) {
  Obstacle* obstacle = &filter->obstacles[position];
  Spot spot;
  bool uncertified;
  spotFrom(obstacle, state, ahead, &spot);
  const double height = heightOfSpot(&spot, &uncertified) + shiftAhead(filter, obstacle, ahead);
  return asEnd && uncertified ? lesser(height, -DBL_MIN) : height;
}

// Returns the height as a plan's end: negative in a cell that has no value.
static double heightAsEnd(Filter* filter, const double* state, double ahead) {
  double least = INF;
  for (int i = 0; i < filter->obstacleCount; i++) {
    least = lesser(least, heightOver(filter, i, state, ahead, true));
  }
  return least;
}

// Returns the height, and brings the lowest obstacles there into focus. A choice between inputs looks at only those.
static double focusOn(Filter* filter, const double* state, double ahead) {
  int* focus = filter->planner.focus;
  double heights[GUARD_IN_FOCUS] = {0};
  int focused = 0;
  for (int i = 0; i < filter->obstacleCount; i++) {
    const double height = heightOver(filter, i, state, ahead, false);
    if (focused < GUARD_IN_FOCUS || height < heights[GUARD_IN_FOCUS - 1]) {
      int at = focused < GUARD_IN_FOCUS ? focused++ : GUARD_IN_FOCUS - 1;
      for (; at > 0 && height < heights[at - 1]; at--) {
        heights[at] = heights[at - 1];
        focus[at] = focus[at - 1];
      }
      heights[at] = height;
      focus[at] = i;
    }
  }
  filter->planner.focused = focused;
  return heights[0];
}

// Returns the height among the obstacles in focus, or any number up to a bar that it misses.
static double heightInFocus(Filter* filter, const double* state, double ahead, double bar) {
  double least = INF;
  for (int i = 0; i < filter->planner.focused && least > bar; i++) {
    least = lesser(least, heightOver(filter, filter->planner.focus[i], state, ahead, false));
  }
  return least;
}
