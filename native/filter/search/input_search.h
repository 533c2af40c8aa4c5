// Finds the input nearest to a target that meets the rows, or else the one that violates them least. The feasible set
// need not be convex, so further starts are spread over all that could be cheaper than the local search's answer.
#pragma once

#include "search/restarts.h"

// Lattice points along an input, by the number of inputs.
static const int kCoarseSide[5] = {2, 7, 3, 3, 3};
static const int kMediumSide[5] = {2, 17, 5, 3, 3};
static const int kFineSide[5] = {2, 65, 9, 5, 4};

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
    offerStart(filter, fallback);
  }
  spreadStarts(filter, kCoarseSide, true);
  if (!isFeasible(&search->best) && persistent) {
    spreadStarts(filter, kFineSide, true);
  }
  return isFeasible(&search->best);
}

// Evaluates the target, moved into the box. Returns whether there may be a better input.
static bool beginSearch(Filter* filter, const double* target) {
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
  return !isFeasible(&search->origin) || (filter->inputSet.coupled && search->origin.cost > 0);
}

// Writes the best input for a finite target, and returns whether it meets every row. The fallback is in U, if any is.
static bool searchInput(Filter* filter, const double* target, const double* fallback, bool restarts, bool persistent,
                        double* input) {
  Search* search = &filter->search;
  if (beginSearch(filter, target)) {
    searchFrom(filter, &search->origin, false);
    if (!restarts) {
      offerStart(filter, fallback);
    } else if (isFeasible(&search->best)) {
      improveBest(filter, false);
    } else if (findFeasible(filter, fallback, persistent)) {
      pullBack(filter);
      improveBest(filter, true);
    }
  }
  copyVector(search->best.input, input, NU);
  return isFeasible(&search->best);
}

#if !HAS_ROBOT
// The best input is on a row's edge if its slack is below a fifth of the origin's violation.
static bool isOnEdge(const Filter* filter) {
  for (int row = 0; row < rowCount(filter); row++) {
    if (filter->search.best.rows[row] < -0.2 * filter->search.origin.rows[row]) {
      return true;
    }
  }
  return false;
}

// The same search, but it stays with the local optimum near a start, such as the last step's answer. So the answer
// moves little from step to step. Where f saturates, the rows have no slope to follow, and it bisects for their edge.
static bool searchNear(Filter* filter, const double* target, const double* start, const double* fallback,
                       double* input) {
  const Trial* best = &filter->search.best;
  if (beginSearch(filter, target)) {
    followStart(filter, start);
    if (!isFeasible(best)) {
      offerStart(filter, fallback);
    }
    if (!isFeasible(best)) {
      followStart(filter, fallback);
    } else if (!isOnEdge(filter)) {
      pullBack(filter);
    }
  }
  copyVector(best->input, input, NU);
  return isFeasible(best);
}
#endif
