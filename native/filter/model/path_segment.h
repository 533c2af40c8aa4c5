// Pairs of RK4 steps under one input, with the path between them. On each step that is the cubic which has the slope
// f at both ends, kept as four Bezier points, within whose box it stays. Step k runs from point 3 k to point 3 k + 3.
#pragma once

#include "model/runge_kutta.h"

typedef struct guard_path_segment PathSegment;

static inline double segmentTime(const PathSegment* segment, int step) { return segment->start + step * segment->step; }

// Sets the points on either side of one between two steps, from the rate there.
static inline void lean(PathSegment* segment, int at, const double* rate) {
  const double third = segment->step / 3;
  for (int i = 0; at > 0 && i < NX; i++) {
    segment->points[at - 1][i] = segment->points[at][i] - third * rate[i];
  }
  for (int i = 0; at < 3 * segment->steps && i < NX; i++) {
    segment->points[at + 1][i] = segment->points[at][i] + third * rate[i];
  }
}

// Compares two steps with Simpson's rule on the rates at their ends, which differs from them by more than their own
// error (Milne's device). Between the ends, a cubic is off by a sixteenth of what one over both steps would be.
static inline double pairError(double (*points)[NX], int i) {
  const double from = points[0][i];
  const double middle = points[3][i];
  const double to = points[6][i];
  const double first = points[1][i] - from;
  const double last = to - points[5][i];
  const double simpson = to - from - (first + 4 * (points[4][i] - middle) + last);
  const double bulge = middle - (from + to) / 2 - 0.75 * (first - last);
  const double sum = fabs(simpson) + fabs(bulge) / 16;
  return sum <= 1e-14 * (fabs(from) + fabs(to)) ? 0 : sum;
}

// Integrates from a state under the input that is held, and estimates the error as if f were smooth.
static void traceSegment(Filter* filter, PathSegment* segment, const double* from) {
  const int steps = segment->steps;
  double state[NX];
  double rate[NX];
  copyVector(from, state, NX);
  copyVector(state, segment->points[0], NX);
  for (int at = 0; at < 3 * steps; at += 3) {
    rungeKutta(filter, state, segment->step, rate);
    copyVector(state, segment->points[at + 3], NX);
    lean(segment, at, rate);
  }
  correctedRates(filter, state, rate);
  lean(segment, 3 * steps, rate);
  for (int i = 0; i < NX; i++) {
    double least = from[i];
    double most = least;
    for (int at = 1; at <= 3 * steps; at++) {
      least = segment->points[at][i] < least ? segment->points[at][i] : least;
      most = segment->points[at][i] > most ? segment->points[at][i] : most;
    }
    segment->low[i] = least;
    segment->high[i] = most;
    segment->error[i] = 0;
    for (int k = 0; k < steps; k += 2) {
      segment->error[i] += pairError(segment->points + 3 * k, i);
    }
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
