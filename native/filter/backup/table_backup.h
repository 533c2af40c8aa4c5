// The backup policy: it tries manoeuvres in turn, the cheapest first, and keeps the best that the verifier finds.
#pragma once

#include "backup/candidates.h"
#include "backup/greedy_policy.h"
#include "backup/manoeuvre.h"
#include "verifier/plan_verifier.h"

// Replaces the last input by the middle of U, which mostly goes straight on. Returns for how many knots to hold the
// next.
static int hurry(Filter* filter, int knot, int stride, double* input) {
  double middle[NU];
  for (int j = 0; j < NU; j++) {
    middle[j] = kInputMin[j] + widthOf(j) / 2;
  }
  pullIn(&filter->inputSet, middle);
  const bool wasKept = knot > 1 && identical(input, middle, NU);
  copyVector(middle, input, NU);
  return wasKept ? 2 * stride : stride;
}

// Has a manoeuvre verified into the trial, and returns whether it was simulated to its end. Unless the first input is
// fixed, it is only a hint.
static bool attempt(Filter* filter, Manoeuvre manoeuvre, const double* first, bool fixed, double least,
                    double harmLimit) {
  const Plan* last = lastPlan(filter);
  Plan* trial = trialPlan(filter);
  const bool reuses = manoeuvre.anchor < 0 && manoeuvre.share > 0;
  if (reuses && (last->size == 0 || last->isFallback)) {
    return false;
  }
  const int opening = (int)lesser(ceil(manoeuvre.share * (filter->knots + 1)), reuses ? last->size : INF);
  int nextChoice = 0;
  double input[NU];
  copyVector(first, input, NU);
  beginPlan(filter, reuses ? last->firstSpan : filter->span, least, harmLimit, trial);
  for (int k = 0; k == 0 || extendPlan(filter, input, trial); k++) {
    if (k == 0 && fixed) {
      continue;
    }
    if (k < opening) {
      copyVector(reuses ? last->inputs[k] : filter->inputSet.anchors[manoeuvre.anchor], input, NU);
    } else {
      // The hint is the input that was simulated last, which after a late step is not the one that was chosen.
      copyVector(k > 0 ? trial->inputs[k - 1] : first, input, NU);
      if (k >= nextChoice) {
        const int knots = manoeuvre.stride > 1 ? hurry(filter, k, manoeuvre.stride, input) : 1;
        chooseInput(filter, trial->states[k], trial->times[k],
                    manoeuvre.foresight > knots ? manoeuvre.foresight : knots, manoeuvre.foresight > 0, input);
        nextChoice = k + knots;
      }
    }
  }
  if (trial->size == 0 && fixed && trial->culprit >= 0) {
    filter->candidates.culprit = trial->culprit;
  }
  return trial->size > 0;
}

// Looks for a plan that starts with an input, and stays above the floor.
static bool findAfter(Filter* filter, const double* input, Family family) {
  for (int i = 0; i < manoeuvreCount(filter, family); i++) {
    const Manoeuvre manoeuvre = manoeuvreOf(filter, family, i);
    if (keepIfPassed(filter, attempt(filter, manoeuvre, input, true, filter->planSearch.floor, 0))) {
      return true;
    }
  }
  return false;
}

// Looks for any plan, or else for less harm.
static bool findAny(Filter* filter, const double* hint, Family family) {
  for (int i = 0; i < manoeuvreCount(filter, family) && !hasPassed(bestPlan(filter)); i++) {
    if (attempt(filter, manoeuvreOf(filter, family, i), hint, false, 0, bestPlan(filter)->harm) &&
        isBetterPlan(trialPlan(filter), bestPlan(filter))) {
      keepTrial(filter);
    }
  }
  return hasPassed(bestPlan(filter));
}
