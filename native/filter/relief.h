// What a step reads of the barrier H and the constraint h, in an obstacle's own states. The open axes are those along
// which the obstacle is placed: beyond the table there, the system is merely far away.
#pragma once

#include "table.h"

// A state as the grid sees it, which for a reduced table is its image.
typedef struct {
  double at[NX];
  bool open[NX];
} Spot;

typedef struct {
  double value;   // H, continued linearly beyond the grid and from the corners that have values; else h.
  double atEdge;  // The value at the nearest point of the grid.
  double depth;   // About how many cells the state is from those that are certified or open.
} Reading;

static inline double constraintAt(const double* state) {
  double value;
  evaluateConstraint(state, &value);
  return value;
}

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

static inline void spotOf(const double* state, const bool* placed, Spot* spot) {
  imageOf(state, spot->at);
  for (int i = 0; i < NX; i++) {
    spot->open[i] = placed[i];
    if (kReduced) {
      for (int j = 0; j < NX; j++) {
        spot->open[i] = spot->open[i] || (placed[j] && (kAxes[i].openers >> j & 1U) != 0);
      }
      spot->open[i] = spot->open[i] && spot->at[i] >= kAxes[i].holeBelow && spot->at[i] <= kAxes[i].holeAbove;
    }
  }
}

// Averages the corners that have values. A missing one spoils all within a cell of it; the way is the shortest out.
static Reading readCorners(const Cell* cell) {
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
  const Reading reading = {sum / certified, sum / certified, certified == 0 ? 1 : depth};
  return reading;
}

// Guesses at H where it has no value, so that a search has a slope to follow back. It certifies nothing.
static Reading continueTable(const double* state, const bool* open) {
  double inside[NX];
  for (int i = 0; i < NX; i++) {
    inside[i] = nearestOn(i, state[i]);
  }
  Cell cell;
  Reading reading = {UNDEFINED, UNDEFINED, UNDEFINED};
  if (!locate(inside, &cell)) {
    return reading;
  }
  reading = readCorners(&cell);
  for (int i = 0; i < NX; i++) {
    const double beyond = state[i] - inside[i];
    if (beyond != 0) {
      const double slope = tableSlope(inside, i, beyond < 0);
      reading.value += isnan(slope) ? 0 : slope * beyond;
      reading.depth += open[i] ? 0 : fabs(beyond) * (kAxes[i].cells > 0 ? kAxes[i].cellsPerUnit : 1);
    }
  }
  return reading;
}

static Reading readSpot(const Spot* spot) {
  const double value = tableValue(spot->at);
  Reading reading = {value, value, 0};
  if (value == NONE) {
    reading = continueTable(spot->at, spot->open);
    reading.value = isnan(reading.value) ? constraintAt(spot->at) : reading.value;
  }
  return reading;
}

static bool isFarAway(const Spot* spot) {
  for (int i = 0; i < NX; i++) {
    if (spot->open[i] && excessOn(i, spot->at[i]) > 0) {
      return true;
    }
  }
  return false;
}

// Returns why the table does not cover a spot, once that is moved in along the open axes; infeasible if it does.
static guard_status lackOfCoverage(Spot* spot) {
  bool outside = false;
  for (int i = 0; i < NX; i++) {
    spot->at[i] = spot->open[i] ? nearestOn(i, spot->at[i]) : spot->at[i];
    outside = outside || excessOn(i, spot->at[i]) > 0;
  }
  if (outside && allFinite(spot->at, NX)) {
    return GUARD_OUTSIDE_TABLE;
  }
  return tableValue(spot->at) > NONE ? GUARD_INFEASIBLE : GUARD_UNCERTIFIED;
}

// Returns what a plan climbs: H, never above h, continued beyond the grid by the change in h, and falling towards what
// the table does not cover. Writes whether the spot is in a cell without a value.
static double heightOfSpot(const Spot* spot, bool* uncertified) {
  const double h = constraintAt(spot->at);
  double inside[NX];
  double cost = 0;
  bool beyond = false;
  bool isFar = false;
  for (int i = 0; i < NX; i++) {
    inside[i] = nearestOn(i, spot->at[i]);
    if (inside[i] != spot->at[i]) {
      beyond = true;
      isFar = isFar || spot->open[i] || kAxes[i].cost == 0;
      cost += spot->open[i] ? 0 : kAxes[i].cost * fabs(spot->at[i] - inside[i]);
    }
  }
  const double hInside = beyond && h < INF ? constraintAt(inside) : h;
  double value = tableValue(inside);
  *uncertified = value == NONE && !isFar;
  if (value == NONE) {
    const Reading reading = continueTable(inside, spot->open);
    const double nearby = isnan(reading.value) ? lesser(hInside, kHeight) - kHeight : reading.value;
    value = nearby - (isFar ? 0 : kHeight * reading.depth);
  }
  return lesser(h < INF ? value + (h - hInside) : value, h) - cost;
}
