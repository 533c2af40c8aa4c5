// Continues a table to states at which it has no value, so that a search has a slope to follow back. An estimate
// certifies nothing.
#pragma once

#include "grid/interpolator.h"

typedef struct {
  double value;   // H, continued linearly beyond the grid and from the corners that have values; else h.
  double atEdge;  // The value at the nearest point of the grid.
  double depth;   // About how many cells the state is from those that are certified or open.
} Estimate;

// Averages the corners that have values. A missing one spoils all within a cell of it; the way is the shortest out.
static Estimate averageCorners(const Cell* cell) {
  double sum = 0;
  double certified = 0;
  double depth = 0;
  bool isUpper[NX + 2] = {false};
  for (int carry = NX + 1; carry >= 2;) {
    int node = cell->node;
    double weight = 1;
    double way = 1;
    for (int i = 2; i < NX + 2; i++) {
      const double share = isUpper[i] ? cell->fraction[i] : 1 - cell->fraction[i];
      node += isUpper[i] ? cell->step[i] : 0;
      weight *= share;
      way = lesser(way, share);
    }
    const double value = kValues[node];
    if (isfinite(value)) {
      sum += weight * value;
      certified += weight;
    } else {
      depth = greater(depth, way);
    }
    for (carry = NX + 1; carry >= 2 && (isUpper[carry] || cell->step[carry] == 0); carry--) {
      isUpper[carry] = false;
    }
    isUpper[carry] = true;
  }
  const Estimate estimate = {sum / certified, sum / certified, certified == 0 ? 1 : depth};
  return estimate;
}

static Estimate extrapolate(const double* state, const bool* open) {
  double inside[NX];
  for (int i = 0; i < NX; i++) {
    inside[i] = nearestOn(i, state[i]);
  }
  Cell cell;
  Estimate estimate = {UNDEFINED, UNDEFINED, UNDEFINED};
  if (!locate(inside, &cell)) {
    return estimate;
  }
  estimate = averageCorners(&cell);
  for (int i = 0; i < NX; i++) {
    const double beyond = state[i] - inside[i];
    if (beyond != 0) {
      const double slope = tableSlope(inside, i, beyond < 0);
      estimate.value += isnan(slope) ? 0 : slope * beyond;
      estimate.depth += open[i] ? 0 : fabs(beyond) * (kAxes[i].cells > 0 ? kAxes[i].cellsPerUnit : 1);
    }
  }
  return estimate;
}
