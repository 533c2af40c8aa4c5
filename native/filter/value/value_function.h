// The barrier function H, in an obstacle's own states. It advises on inputs and says where a plan may end, but never
// that a path is clear. The open axes are those along which the obstacle is placed: beyond the table there, the system
// is merely far away.
#pragma once

#include "constraint/obstacle.h"
#include "value/extrapolation.h"

// A state as the grid sees it, which for a reduced table is its image.
typedef struct {
  double at[NX];
  bool open[NX];
} GridPoint;

// Where the reduction is undefined, a state stands for itself.
static inline void imageOf(const double* state, double* image) {
  evaluateReduction(state, image);
  if (kReduced) {
    const bool defined = allFinite(state, NX) && allFinite(image, NX);
    for (int i = 0; i < NX; i++) {
      const double coordinate = defined ? image[i] : state[i];
      image[i] = excessOn(i, coordinate) <= kAxes[i].rounding ? nearestOn(i, coordinate) : coordinate;
    }
  }
}

static inline void toGridPoint(const double* state, const bool* placed, GridPoint* point) {
  imageOf(state, point->at);
  for (int i = 0; i < NX; i++) {
    point->open[i] = placed[i];
    if (kReduced) {
      for (int j = 0; j < NX; j++) {
        point->open[i] = point->open[i] || (placed[j] && (kAxes[i].openers >> j & 1U) != 0);
      }
      point->open[i] = point->open[i] && point->at[i] >= kAxes[i].holeBelow && point->at[i] <= kAxes[i].holeAbove;
    }
  }
}

static inline void gridPointOf(Obstacle* obstacle, const double* state, double ahead, GridPoint* point) {
  double local[NX];
  toLocal(obstacle, state, ahead, local);
  toGridPoint(local, obstacle->placed, point);
}

static Estimate estimateAt(const GridPoint* point) {
  const double value = tableValue(point->at);
  Estimate estimate = {value, value, 0};
  if (value == NONE) {
    estimate = extrapolate(point->at, point->open);
    estimate.value = isnan(estimate.value) ? constraintAt(point->at) : estimate.value;
  }
  return estimate;
}

static bool isFar(const GridPoint* point) {
  for (int i = 0; i < NX; i++) {
    if (point->open[i] && excessOn(i, point->at[i]) > 0) {
      return true;
    }
  }
  return false;
}
