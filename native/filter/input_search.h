// Finds the input nearest to a target that meets the rows, or else the one that violates them least. The feasible set
// need not be convex, so further starts are spread over all that could be cheaper than the local search's answer.
#pragma once

#include "local_search.h"

// Lattice points along an input, by the number of inputs.
static const int kCoarseSide[5] = {2, 7, 3, 3, 3};
static const int kMediumSide[5] = {2, 17, 5, 3, 3};
static const int kFineSide[5] = {2, 65, 9, 5, 4};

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
      const double low = clampInput(i, search->target[i] - radius * filter->inputs.reach[i]);
      const double high = clampInput(i, search->target[i] + radius * filter->inputs.reach[i]);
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
  for (int k = 0; k < 8; k++) {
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
    const double squared = squaredDistance(&filter->inputs, search->best.input, origin);
    copyVector(search->best.input, start, NU);
    start[probe / 2] += (probe % 2 == 0 ? 0.5 : -0.5) * sqrt(squared) * filter->inputs.reach[probe / 2];
    const double scale = sqrt(squared / squaredDistance(&filter->inputs, start, origin));
    for (int i = 0; i < NU; i++) {
      start[i] = clampInput(i, origin[i] + scale * (start[i] - origin[i]));
    }
    const double share = squaredDistance(&filter->inputs, start, search->best.input) / (2 * squared);
    if (share > 1e-3) {
      offerTrial(filter, &search->start);
      if (search->start.violation < 0.8 * share * search->origin.violation) {
        searchFrom(filter, &search->start, true);
      }
    }
  }
}

// Several binding rows can cut the feasible set into slivers, which a coarse look would miss.
static void improveBest(Filter* filter, bool wasHardToFind) {
  const Search* search = &filter->search;
  int binding = 0;
  for (int row = 0; row < rowCount(filter); row++) {
    binding += search->origin.rows[row] < 0 || search->best.rows[row] < 0.1 * search->origin.rows[row] ? 1 : 0;
  }
  const bool thorough = wasHardToFind || binding > 1;
  const double cost = search->best.cost;
  spreadStarts(filter, thorough ? kMediumSide : kCoarseSide, thorough);
  if (isCheaper(search, search->best.cost, cost, 0.01)) {
    pullBack(filter);
    spreadStarts(filter, kMediumSide, true);
  }
  probeBeside(filter);
}

static bool findFeasible(Filter* filter, const double* fallback, bool persistent) {
  Search* search = &filter->search;
  if (search->best.hardViolation > 0) {
    copyVector(fallback, search->start.input, NU);
    offerTrial(filter, &search->start);
  }
  spreadStarts(filter, kCoarseSide, true);
  if (!isFeasible(&search->best) && persistent) {
    spreadStarts(filter, kFineSide, true);
  }
  return isFeasible(&search->best);
}

// Writes the best input for a finite target, and returns whether it meets every row. The fallback is in U, if any is.
static bool searchInput(Filter* filter, const double* target, const double* fallback, bool persistent, double* input) {
  Search* search = &filter->search;
  for (int i = 0; i < NU; i++) {
    // Rounding would hide the box from a target that is very far away.
    const double inside = clampInput(i, target[i]);
    const double farthest = 1e6 * widthOf(i);
    search->origin.input[i] = inside;
    search->target[i] =
        fabs(target[i] - inside) <= farthest ? target[i] : inside + copysign(farthest, target[i] - inside);
  }
  scoreTrial(filter, &search->origin);
  copyTrial(filter, &search->origin, &search->best);
  if (!isFeasible(&search->origin) || (filter->inputs.coupled && search->origin.cost > 0)) {
    searchFrom(filter, &search->origin, false);
    if (isFeasible(&search->best)) {
      improveBest(filter, false);
    } else if (findFeasible(filter, fallback, persistent)) {
      pullBack(filter);
      improveBest(filter, true);
    }
  }
  copyVector(search->best.input, input, NU);
  return isFeasible(&search->best);
}
