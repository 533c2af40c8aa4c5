// A few RK4 steps under one input, with the path between them. On each step that is a cubic, kept as four Bezier
// points, within whose box it stays. Step k runs from point 3 k to point 3 k + 3.
#pragma once

#include "model/runge_kutta.h"

typedef struct guard_path_segment PathSegment;

static inline double segmentTime(const PathSegment* segment, int step) { return segment->start + step * segment->step; }

// Integrates from a state under the input that is held, and moves it to the end. Returns whether that is finite.
static bool traceSegment(PathSegment* segment, double* memo, double* from) {
  const double third = segment->step / 3;
  double state[NX];
  double first[NX];
  double last[NX];
  copyVector(from, state, NX);
  copyVector(state, segment->points[0], NX);
  for (int at = 0; at < 3 * segment->steps; at += 3) {
    rungeKutta(memo, state, segment->step, first, last);
    for (int i = 0; i < NX; i++) {
      segment->points[at + 1][i] = segment->points[at][i] + third * first[i];
      segment->points[at + 2][i] = state[i] - third * last[i];
      segment->points[at + 3][i] = state[i];
    }
  }
  copyVector(state, from, NX);
  return allFinite(state, NX);
}

static inline void boxAround(double (*points)[NX], int count, double* low, double* high) {
  for (int i = 0; i < NX; i++) {
    double least = points[0][i];
    double most = least;
    for (int at = 1; at < count; at++) {
      least = points[at][i] < least ? points[at][i] : least;
      most = points[at][i] > most ? points[at][i] : most;
    }
    low[i] = least;
    high[i] = most;
  }
}

// Cuts a cubic into two, of seven points in all (de Casteljau).
static void halveCubic(double (*points)[NX], double (*halves)[NX]) {
  for (int i = 0; i < NX; i++) {
    const double middle = (points[1][i] + points[2][i]) / 2;
    halves[0][i] = points[0][i];
    halves[6][i] = points[3][i];
    halves[1][i] = (points[0][i] + points[1][i]) / 2;
    halves[5][i] = (points[2][i] + points[3][i]) / 2;
    halves[2][i] = (halves[1][i] + middle) / 2;
    halves[4][i] = (halves[5][i] + middle) / 2;
    halves[3][i] = (halves[2][i] + halves[4][i]) / 2;
  }
}
