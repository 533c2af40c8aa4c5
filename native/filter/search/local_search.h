// Follows one start to a local optimum, by solving the linearised problem again and again within a trust region.
#pragma once

#include "search/linear_model.h"

// A start must promise to save this share of the cost.
static const double kWorthwhile = 1e-3;

static bool promisesMore(const Search* search, const Trial* than, double violation, double cost, double share) {
  const double tolerance = 4 * kViolationTolerance + share * violation;
  if (than->hardViolation > 0 || (than->violation > 0 && violation < greater(than->violation - tolerance, tolerance))) {
    return true;
  }
  return violation <= than->violation + tolerance && isCheaper(search, cost, than->cost, share);
}

// Returns whether the search has converged; or, if it is speculative, is behind the best and promises no better.
static bool isSpent(const Filter* filter, double violation, bool speculative) {
  const Search* search = &filter->search;
  const double cost = squaredDistance(&filter->inputSet, search->next, search->target);
  if (speculative && !identical(search->current.input, search->best.input, NU) &&
      !promisesMore(search, &search->best, violation, cost, kWorthwhile)) {
    return true;
  }
  const bool asPredicted = search->current.violation == 0 || violation >= 2 * kViolationTolerance;
  return asPredicted && !promisesMore(search, &search->current, violation, cost, precisionOf(search).converged);
}

// Moves to the next input, or part of the way if the rows are NaN there.
static void moveToNext(Filter* filter) {
  Trial* current = &filter->search.current;
  const bool wasDefined = isDefined(current);
  double previous[NU];
  copyVector(current->input, previous, NU);
  copyVector(filter->search.next, current->input, NU);
  offerTrial(filter, current);
  for (int k = 0; k < 10 && wasDefined && !isDefined(current); k++) {
    for (int i = 0; i < NU; i++) {
      current->input[i] = (current->input[i] + previous[i]) / 2;
    }
    offerTrial(filter, current);
  }
  keepUpperPlanes(&filter->search);
}

// Takes Newton steps onto the feasible set, from an iterate that has stopped just outside.
static void projectCurrent(Filter* filter) {
  filter->search.planeCount = 0;
  for (int i = 0; i < precisionOf(&filter->search).projections && !isFeasible(&filter->search.current); i++) {
    linearise(filter);
    if (isnan(solvePlanes(filter, filter->search.current.input, 1))) {
      return;
    }
    moveToNext(filter);
  }
}

static void searchFrom(Filter* filter, const Trial* start, bool speculative) {
  Search* search = &filter->search;
  const double* current = search->current.input;
  copyTrial(filter, start, &search->current);
  search->planeCount = 0;
  const Precision precision = precisionOf(search);
  double radius = 1;
  for (int iteration = 0; iteration < precision.iterations; iteration++) {
    linearise(filter);
    const double violation = solvePlanes(filter, search->target, radius);
    if (isnan(violation)) {
      break;
    }
    if (isSpent(filter, violation, speculative)) {
      return;
    }
    double length = 0;
    double alignment = 0;
    for (int i = 0; i < NU; i++) {
      const double step = widthOf(i) > 0 ? (search->next[i] - current[i]) / widthOf(i) : 0;
      length = greater(length, fabs(step));
      alignment += step * search->lastStep[i];
      search->lastStep[i] = step;
    }
    if (length < 1e-10) {
      break;
    }
    if (alignment < 0 && iteration > 1) {
      radius = lesser(radius, 0.6 * length);
    }
    const bool isLast =
        radius == 1 && !hasOldPlanes(filter) &&
        squaredDistance(&filter->inputSet, search->next, current) <
            precision.slight * precision.slight * squaredDistance(&filter->inputSet, current, search->origin.input);
    moveToNext(filter);
    if (isLast && isFeasible(&search->current)) {
      return;
    }
  }
  projectCurrent(filter);
}
