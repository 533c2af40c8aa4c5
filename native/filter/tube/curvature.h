// What a linear model misses across a tube's box, from the second differences of f along its sides.
#pragma once

#include "model/predictor.h"
#include "tube/tube.h"

// Across a side below this share of the range, f counts as straight.
static const double kStraight = 0.03;

// A bend that adds less than this share to a radius is left out.
static const double kSlightBend = 1e-3;

// Adds it to the box of a knot's rate errors.
static void addCurvature(Filter* filter, const Tube* tube, int knot, double* box) {
  for (int j = 0; j < NX; j++) {
    const double radius = radiusAt(tube, knot, j);
    if (radius > kStraight * scaleOf(j) && !kAxes[j].movable) {
      double point[NX];
      double rates[3][NX];
      copyVector(tube->states[knot], point, NX);
      for (int side = -1; side <= 1; side++) {
        point[j] = tube->states[knot][j] + side * radius;
        ratesAt(filter, point, tube->inputs[knot], rates[side + 1]);
      }
      for (int i = 0; i < NX; i++) {
        const double bend = fabs((rates[2][i] + rates[0][i]) / 2 - rates[1][i]);
        box[i] += bend * knotDuration(tube, knot) <= kSlightBend * radiusAt(tube, knot, i) ? 0 : bend;
      }
    }
  }
}
