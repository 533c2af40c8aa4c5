// Tangent planes of the rows, value + gradient' (u - target), and the nearest input that meets them. One tangent cannot
// describe a kink, so a plane that shaped the last step is kept for as long as it lies above its row.
#pragma once

#include "search/least_norm_qp.h"
#include "search/precision.h"

typedef struct guard_plane Plane;

// The step of the one-sided differences, as a share of an input's range.
static const double kDifferenceStep = 1e-7;

// Planes aim this far inside their rows, so that rounding and curvature leave them met.
static const double kAimInRanges = 1e-8;

static inline double riseOf(const Search* search, const Plane* plane, const double* input) {
  double sum = 0;
  for (int i = 0; i < NU; i++) {
    sum += plane->gradient[i] * (input[i] - search->target[i]);
  }
  return sum;
}

// Adds a plane of every row at the current trial.
static void linearise(Filter* filter) {
  Search* search = &filter->search;
  const Trial* at = &search->current;
  Plane* planes = search->planes + search->planeCount;
  const int rows = rowCount(filter);
  double probe[NU];
  copyVector(at->input, probe, NU);
  for (int i = 0; i < NU; i++) {
    const double size = greater(kDifferenceStep * widthOf(i), 64 * DBL_EPSILON * fabs(probe[i]));
    probe[i] = clampInput(i, probe[i] + (probe[i] + size <= kInputMax[i] ? size : -size));
    const double step = probe[i] - at->input[i];
    if (step != 0) {
      writeRows(filter, probe, search->probeRows);
    }
    for (int row = 0; row < rows; row++) {
      const double slope = (search->probeRows[row] - at->rows[row]) / step;
      planes[row].gradient[i] = isfinite(slope) ? slope : 0;
    }
    probe[i] = at->input[i];
  }
  for (int row = 0; row < rows; row++) {
    planes[row].row = row;
    planes[row].value = at->rows[row] - riseOf(search, &planes[row], at->input);
  }
  search->planeCount += rows;
}

// Returns whether a plane from an earlier trial shaped the last solution.
static bool hasOldPlanes(const Filter* filter) {
  for (int p = 0; p < filter->search.planeCount - rowCount(filter); p++) {
    if (isActiveRow(&filter->search.qp, filter->search.planes[p].rowInQp)) {
      return true;
    }
  }
  return false;
}

// Keeps the planes that shaped the last solution and lie above their rows at the current trial.
static void keepUpperPlanes(Search* search) {
  int kept = 0;
  for (int p = 0; p < search->planeCount; p++) {
    const Plane* plane = &search->planes[p];
    if (isActiveRow(&search->qp, plane->rowInQp) &&
        plane->value + riseOf(search, plane, search->current.input) > search->current.rows[plane->row]) {
      search->planes[kept++] = *plane;
    }
  }
  search->planeCount = kept;
}

// Adds a plane to the QP. One that is level or always met is left out: returns its violation.
static double addPlane(Filter* filter, Plane* plane, const double* goal) {
  Search* search = &filter->search;
  const bool soft = plane->row >= GUARD_HARD_ROWS;
  const double value = plane->value + riseOf(search, plane, goal);
  double span = 0;
  double least = plane->value;
  double normal[NU];
  for (int i = 0; i < NU; i++) {
    const double slope = plane->gradient[i];
    span += fabs(slope) * widthOf(i);
    least += slope * ((slope > 0 ? kInputMin[i] : kInputMax[i]) - search->target[i]);
    normal[i] = dotInputs(filter->inputSet.inverse[i], plane->gradient);
  }
  plane->rowInQp = -1;
  if (span == 0 || least > kAimInRanges * span || !isfinite(value)) {
    return soft && value < 0 ? -value : 0;
  }
  const double original = search->origin.rows[plane->row];
  const double aim =
      kAimInRanges * span - (soft && original < 0 && isfinite(original) ? precisionOf(search).aim * original : 0);
  if (dotInputs(normal, normal) > 0) {
    plane->rowInQp = addQpRow(&search->qp, normal, aim - value, soft);
  }
  return 0;
}

// Makes the next input the one nearest to a goal that meets the planes, or violates them least, within a share of each
// range from the current trial. Returns the violation that the planes predict there, or NaN if they have no solution.
static double solvePlanes(Filter* filter, const double* goal, double radius) {
  Search* search = &filter->search;
  search->qp.rowCount = 0;
  for (int i = 0; i < NU; i++) {
    for (int sign = -1; sign <= 1; sign += 2) {
      double normal[NU];
      for (int k = 0; k < NU; k++) {
        normal[k] = sign * filter->inputSet.inverse[k][i];
      }
      const double limit = clampInput(i, search->current.input[i] - sign * (radius * widthOf(i)));
      addQpRow(&search->qp, normal, sign * (limit - goal[i]), false);
    }
  }
  double unavoidable = 0;
  for (int p = 0; p < search->planeCount; p++) {
    unavoidable = greater(unavoidable, addPlane(filter, &search->planes[p], goal));
  }
  if (!solveQp(&search->qp, unavoidable, kViolationTolerance)) {
    return UNDEFINED;
  }
  for (int i = 0; i < NU; i++) {
    double change = 0;
    for (int k = i; k < NU; k++) {
      change += filter->inputSet.inverse[k][i] * search->qp.solution[k];
    }
    search->next[i] = clampInput(i, goal[i] + change);
  }
  return search->qp.relaxation;
}
