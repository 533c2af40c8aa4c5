// Ways to choose further starts for the local search, given the best input so far.
#pragma once

#include "search/input_lattice.h"
#include "search/local_search.h"

// Evaluates one input, without following it.
static void offerStart(Filter* filter, const double* input) {
  copyVector(input, filter->search.start.input, NU);
  offerTrial(filter, &filter->search.start);
}

#if !HAS_ROBOT
// Follows one input to a local optimum.
static void followStart(Filter* filter, const double* input) {
  offerStart(filter, input);
  searchFrom(filter, &filter->search.start, false);
}
#endif

// A row that is convex, as on a ridge, and is met within a box, is met at a corner too.
static bool startMendsSomeRow(const Filter* filter) {
  for (int row = 0; row < rowCount(filter); row++) {
    const double original = filter->search.origin.rows[row];
    if (!(original >= 0) && !(filter->search.start.rows[row] < 0.1 * original)) {
      return true;
    }
  }
  return isFeasible(&filter->search.origin);
}

static void spreadStarts(Filter* filter, const int* sides, bool followAll) {
  Search* search = &filter->search;
  const double radius = isFeasible(&search->best) ? sqrt(search->best.cost) : INF;
  Lattice lattice = latticeOf(sides[freeInputs() < 4 ? freeInputs() : 4], 256);
  for (double point[NU]; nextPoint(&lattice, point);) {
    for (int i = 0; i < NU; i++) {
      const double low = clampInput(i, search->target[i] - radius * filter->inputSet.reach[i]);
      const double high = clampInput(i, search->target[i] + radius * filter->inputSet.reach[i]);
      search->start.input[i] = clampInput(i, low + point[i] * (high - low));
    }
    if (!identical(search->start.input, search->origin.input, NU)) {
      offerTrial(filter, &search->start);
      if (followAll || startMendsSomeRow(filter)) {
        searchFrom(filter, &search->start, true);
      }
    }
  }
}

// Starts on the edge of the feasible set, between a feasible best input and the origin.
static void pullBack(Filter* filter) {
  Trial* start = &filter->search.start;
  double feasible[NU];
  double infeasible[NU];
  copyVector(filter->search.best.input, feasible, NU);
  copyVector(filter->search.origin.input, infeasible, NU);
  for (int k = 0; k < precisionOf(&filter->search).bisections; k++) {
    for (int i = 0; i < NU; i++) {
      start->input[i] = (feasible[i] + infeasible[i]) / 2;
    }
    offerTrial(filter, start);
    copyVector(start->input, isFeasible(start) ? feasible : infeasible, NU);
  }
  searchFrom(filter, start, false);
}

// Looks for a neighbouring optimum, past a kink between two cells. At an angle to the best input and as far from the
// origin, a flat row keeps the share 1 - cos(angle) of its violation. One that keeps less may hide a better input.
static void probeBeside(Filter* filter) {
  Search* search = &filter->search;
  const double* origin = search->origin.input;
  double* start = search->start.input;
  for (int probe = 0; probe < 2 * NU; probe++) {
    const double squared = squaredDistance(&filter->inputSet, search->best.input, origin);
    copyVector(search->best.input, start, NU);
    start[probe / 2] += (probe % 2 == 0 ? 0.5 : -0.5) * sqrt(squared) * filter->inputSet.reach[probe / 2];
    const double scale = sqrt(squared / squaredDistance(&filter->inputSet, start, origin));
    for (int i = 0; i < NU; i++) {
      start[i] = clampInput(i, origin[i] + scale * (start[i] - origin[i]));
    }
    const double share = squaredDistance(&filter->inputSet, start, search->best.input) / (2 * squared);
    if (share > 1e-3) {
      offerTrial(filter, &search->start);
      if (search->start.violation < 0.8 * share * search->origin.violation) {
        searchFrom(filter, &search->start, true);
      }
    }
  }
}
