// The few barriers that are lowest at a state. A choice between inputs looks only at those.
#pragma once

#include "value/barrier_set.h"

typedef struct guard_lowest_barriers LowestBarriers;

// Selects them, and returns the least value.
static double selectLowest(Filter* filter, const double* state, double ahead, LowestBarriers* lowest) {
  double values[GUARD_NEAREST] = {0};
  bool uncertified;
  lowest->count = 0;
  for (int i = 0; i < filter->obstacleCount; i++) {
    const double value = barrierValue(filter, i, state, ahead, &uncertified);
    if (lowest->count < GUARD_NEAREST || value < values[GUARD_NEAREST - 1]) {
      int at = lowest->count < GUARD_NEAREST ? lowest->count++ : GUARD_NEAREST - 1;
      for (; at > 0 && value < values[at - 1]; at--) {
        values[at] = values[at - 1];
        lowest->positions[at] = lowest->positions[at - 1];
      }
      values[at] = value;
      lowest->positions[at] = i;
    }
  }
  return values[0];
}

// Returns the least of them at another state. It stops early once that is not above a bar.
static double leastOfLowest(Filter* filter, const LowestBarriers* lowest, const double* state, double ahead,
                            double bar) {
  double least = INF;
  bool uncertified;
  for (int i = 0; i < lowest->count && least > bar; i++) {
    least = lesser(least, barrierValue(filter, lowest->positions[i], state, ahead, &uncertified));
  }
  return least;
}
