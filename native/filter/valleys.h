// Looks between the cases of the disturbances. A wind from the left and one from the right both blow past a post, which
// a weaker one hits. So from the worst case it tries the way to each neighbour, and searches it if the height falls.
#pragma once

#include "flight.h"

typedef struct {
  Filter* filter;
  const double* input;
  double duration;
  double least, share;
  double bottom[sizeof kCases[0] / sizeof(double)];  // The disturbances that give the least height so far.
  double way[sizeof kCases[0] / sizeof(double)];
} Valley;

static double heightOnWay(const Valley* valley, double along) {
  Filter* filter = valley->filter;
  double point[sizeof valley->way / sizeof(double)] = {0};
  double end[NX];
  for (int i = 0; i < kDisturbanceCount; i++) {
    point[i] = valley->bottom[i] + along * valley->way[i];
  }
  const int steps = stepsFor(valley->duration, filter->fineStep);
  advanceState(filter, filter->flight.state, valley->input, point, valley->duration, steps, end);
  return heightAsEnd(filter, end, filter->flight.ahead + valley->duration);
}

static void offerShare(Valley* valley, double along) {
  const double height = along > 0 ? heightOnWay(valley, along) : valley->least;
  if (height < valley->least) {
    valley->least = height;
    valley->share = along;
  }
}

static void followWay(Valley* valley, int from, int to) {
  for (int i = 0; i < kDisturbanceCount; i++) {
    valley->way[i] = kCases[to][i] - kCases[from][i];
  }
  const double first = heightOnWay(valley, 1.0 / 32);
  if (!(first < valley->least || (first <= valley->least && heightOnWay(valley, 0.5) < valley->least))) {
    return;
  }
  valley->share = 0;
  for (int k = 1; k < 4; k++) {
    offerShare(valley, k / 4.0);
  }
  for (int k = 1; k <= 4; k++) {
    const double centre = valley->share;
    offerShare(valley, centre - 1.0 / (4 << k));
    offerShare(valley, centre + 1.0 / (4 << k));
  }
  for (int i = 0; i < kDisturbanceCount; i++) {
    valley->bottom[i] += valley->share * valley->way[i];
  }
}

// The cases count through each disturbance's levels in turn, so its first level comes back after the last.
static int levelsOf(int disturbance, int stride) {
  int levels = 1;
  for (int which = stride; which < kCaseCount && kCases[which][disturbance] != kCases[0][disturbance];
       which += stride) {
    levels++;
  }
  return levels;
}

// Starts from the worst case, whose height the valley holds.
static void searchValleys(Valley* valley, int worst) {
  copyVector(kCases[worst], valley->bottom, kDisturbanceCount);
  int stride = 1;
  for (int i = 0; i < kDisturbanceCount; i++) {
    const int levels = levelsOf(i, stride);
    const int level = worst / stride % levels;
    if (level > 0) {
      followWay(valley, worst, worst - stride);
    }
    if (level + 1 < levels) {
      followWay(valley, worst, worst + stride);
    }
    stride *= levels;
  }
}
