// H, extended so that the greedy policy can raise it from any state. It is never above h, follows the change in h
// beyond the grid, and falls towards what the table does not cover.
#pragma once

#include "value/value_function.h"

// Also writes whether the point is in a cell without a value.
static double extendedValue(const GridPoint* point, bool* uncertified) {
  const double h = constraintAt(point->at);
  double inside[NX];
  double cost = 0;
  bool beyond = false;
  bool isDistant = false;
  for (int i = 0; i < NX; i++) {
    inside[i] = nearestOn(i, point->at[i]);
    if (inside[i] != point->at[i]) {
      beyond = true;
      isDistant = isDistant || point->open[i] || kAxes[i].cost == 0;
      cost += point->open[i] ? 0 : kAxes[i].cost * fabs(point->at[i] - inside[i]);
    }
  }
  const double hInside = beyond && h < INF ? constraintAt(inside) : h;
  double value = tableValue(inside);
  *uncertified = value == NONE && !isDistant;
  if (value == NONE) {
    const Estimate estimate = extrapolate(inside, point->open);
    const double nearby = isnan(estimate.value) ? lesser(hInside, kLargestValue) - kLargestValue : estimate.value;
    value = nearby - (isDistant ? 0 : kLargestValue * estimate.depth);
  }
  return lesser(h < INF ? value + (h - hInside) : value, h) - cost;
}
