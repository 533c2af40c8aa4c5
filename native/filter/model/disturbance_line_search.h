// Looks for the worst disturbance between the cases, since it is not always an extreme one: a weak wind can push a
// robot into a post that a strong wind carries it past. From the worst case it tries the straight line to each
// neighbour, and searches it if the terminal depth that an input reaches falls there.
#pragma once

#include "model/plan_timing.h"
#include "model/runge_kutta.h"
#include "value/barrier_set.h"

typedef struct {
  Filter* filter;
  const double *state, *input;
  double ahead, duration;
  double least, share;
  double bottom[sizeof kCases[0] / sizeof(double)];  // The disturbances that give the least depth so far.
  double direction[sizeof kCases[0] / sizeof(double)];
} LineSearch;

static double depthOnLine(const LineSearch* search, double along) {
  Filter* filter = search->filter;
  double point[sizeof search->direction / sizeof(double)] = {0};
  double end[NX];
  for (int i = 0; i < kCaseLength; i++) {
    point[i] = search->bottom[i] + along * search->direction[i];
  }
  const int steps = stepsFor(search->duration, filter->fineStep);
  advanceState(filter, search->state, search->input, point, search->duration, steps, end);
  return terminalDepth(filter, end, search->ahead + search->duration);
}

static void offerShare(LineSearch* search, double along) {
  const double depth = along > 0 ? depthOnLine(search, along) : search->least;
  if (depth < search->least) {
    search->least = depth;
    search->share = along;
  }
}

static void followLine(LineSearch* search, int from, int to) {
  for (int i = 0; i < kCaseLength; i++) {
    search->direction[i] = kCases[to][i] - kCases[from][i];
  }
  const double first = depthOnLine(search, 1.0 / 32);
  if (!(first < search->least || (first <= search->least && depthOnLine(search, 0.5) < search->least))) {
    return;
  }
  search->share = 0;
  for (int k = 1; k < 4; k++) {
    offerShare(search, k / 4.0);
  }
  for (int k = 1; k <= 4; k++) {
    const double centre = search->share;
    offerShare(search, centre - 1.0 / (4 << k));
    offerShare(search, centre + 1.0 / (4 << k));
  }
  for (int i = 0; i < kCaseLength; i++) {
    search->bottom[i] += search->share * search->direction[i];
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

// Starts from the worst case, whose depth the search holds.
static void searchBetweenCases(LineSearch* search, int worst) {
  copyVector(kCases[worst], search->bottom, kCaseLength);
  int stride = 1;
  for (int i = 0; i < kCaseLength; i++) {
    const int levels = levelsOf(i, stride);
    const int level = worst / stride % levels;
    if (level > 0) {
      followLine(search, worst, worst - stride);
    }
    if (level + 1 < levels) {
      followLine(search, worst, worst + stride);
    }
    stride *= levels;
  }
}
