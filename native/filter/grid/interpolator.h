// Multilinear interpolation. A node of weight zero is never read, and any other missing corner gives no value.
#pragma once

#include "storage/exported.h"

// A state's cell: its lowest node, and for each axis the way to the next one, or 0 where the state is on a face.
// Two unused axes come first, so that there are always three.
typedef struct {
  double fraction[NX + 2];
  int step[NX + 2];
  int node;
} Cell;

static inline double excessOn(int axis, double coordinate) {
  return kAxes[axis].periodic ? -INF : greater(kAxes[axis].min - coordinate, coordinate - kAxes[axis].max);
}

static inline double nearestOn(int axis, double coordinate) {
  return kAxes[axis].periodic ? coordinate : within(coordinate, kAxes[axis].min, kAxes[axis].max);
}

// Returns the node at or below a coordinate, or -1, and writes how far on it is.
static inline int positionOn(const Axis* axis, double coordinate, double* fraction) {
  double offset = coordinate - axis->min;
  *fraction = 0;
  if (!(coordinate >= axis->min && coordinate <= axis->max)) {
    if (!axis->periodic || !isfinite(offset)) {
      return -1;
    }
    const double period = axis->max - axis->min;
    offset = within(offset - period * floor(offset / period), 0, period);
  }
  const double position = offset * axis->cellsPerUnit;
  const int below = (int)position;
  const double rest = position - below;
  if (rest <= axis->snap || 1 - rest <= axis->snap) {
    return rest > 0.5 ? below + 1 : below;
  }
  *fraction = rest;
  return below;
}

static inline bool locate(const double* state, Cell* cell) {
  cell->node = cell->step[0] = cell->step[1] = 0;
  cell->fraction[0] = cell->fraction[1] = 0;
  for (int i = 0; i < NX; i++) {
    const int below = positionOn(&kAxes[i], state[i], &cell->fraction[i + 2]);
    if (below < 0) {
      return false;
    }
    cell->node += below * kAxes[i].stride;
    cell->step[i + 2] = cell->fraction[i + 2] > 0 ? kAxes[i].stride : 0;
  }
  return true;
}

static inline double mix(double below, double above, double fraction) { return below + fraction * (above - below); }

static inline double alongLastTwo(const Cell* cell, int node) {
  const int next = node + cell->step[NX];
  return mix(mix(kValues[node], kValues[node + cell->step[NX + 1]], cell->fraction[NX + 1]),
             mix(kValues[next], kValues[next + cell->step[NX + 1]], cell->fraction[NX + 1]), cell->fraction[NX]);
}

// Counts through the corners of all axes but the last three. An axis holds its lower half's value for the upper half.
static inline double blendCell(const Cell* cell, int node) {
  double lower[NX + 2] = {0};
  bool isUpper[NX + 2] = {false};
  for (;;) {
    double value = mix(alongLastTwo(cell, node), alongLastTwo(cell, node + cell->step[NX - 1]), cell->fraction[NX - 1]);
    int axis = NX - 2;
    for (; axis >= 2 && (isUpper[axis] || cell->step[axis] == 0); axis--) {
      value = isUpper[axis] ? mix(lower[axis], value, cell->fraction[axis]) : value;
      node -= cell->step[axis];
      isUpper[axis] = false;
    }
    if (axis < 2) {
      return value;
    }
    lower[axis] = value;
    isUpper[axis] = true;
    node += cell->step[axis];
  }
}

static double tableValue(const double* state) {
  Cell cell;
  const double value = locate(state, &cell) ? blendCell(&cell, cell.node) : NONE;
  return isfinite(value) ? value : NONE;
}

// Returns the slope of the cell above or below a state along an axis, or NaN.
static double tableSlope(const double* state, int along, bool upward) {
  const Axis* axis = &kAxes[along];
  Cell cell;
  if (!locate(state, &cell)) {
    return UNDEFINED;
  }
  const int below = positionOn(axis, state[along], &cell.fraction[along + 2]);
  int entered = upward || cell.step[along + 2] > 0 ? below : below - 1;
  if (axis->periodic) {
    entered = entered < 0 ? axis->cells - 1 : entered < axis->cells ? entered : 0;
  }
  if (entered < 0 || entered >= axis->cells) {
    return UNDEFINED;
  }
  cell.step[along + 2] = 0;
  cell.fraction[along + 2] = 0;
  const int lower = cell.node + (entered - below) * axis->stride;
  const double rise = blendCell(&cell, lower + axis->stride) - blendCell(&cell, lower);
  return isfinite(rise) ? rise * axis->cellsPerUnit : UNDEFINED;
}
