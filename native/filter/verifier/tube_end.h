// Judges where a tube ends: within the terminal set, or around a steady motion that stays clear.
#pragma once

#include "tube/tube_propagation.h"
#include "verifier/fallback_tail.h"
#include "verifier/worst_case_disturbance.h"

// A tube's last pace of growth is that from this share of its time on.
static const double kLateInTube = 0.75;

// Widens the box of the steady motion by the tube, which may grow for as long again as it has so far, at its last pace.
// What its feedback cannot hold drifts for ever, unless that was only seen.
static void widenEnd(const Filter* filter, Tube* tube, const Propagation* propagation) {
  int late = tube->size;
  while (late > 0 && tube->times[late] > kLateInTube * tube->times[tube->fedUntil]) {
    late--;
  }
  double rates[NX];
  measureDrift(tube, propagation, kDisturbanceCount > 0 || !filter->mismatch.isSeen, rates);
  for (int i = 0; i < NX; i++) {
    const double radius = radiusAt(tube, tube->size, i);
    const double drift = rates[i] * kSteadyHorizons * kHorizon;
    const double reach = radius + (greater(0, radius - radiusAt(tube, late, i)) / (1 - kLateInTube) + drift);
    tube->isLap &= drift <= radius;
    tube->endLow[i] -= reach;
    tube->endHigh[i] += reach;
  }
}

// Takes from the depth at the middle what each side of the box loses at its worse end.
static bool boxIsInSet(Filter* filter, const Tube* tube, int knot) {
  const double* middle = tube->states[knot];
  double point[NX];
  copyVector(middle, point, NX);
  const double depth = terminalDepth(filter, point, tube->times[knot]);
  double left = depth - (kCaseCount > 1 ? allowanceOf(filter) : 0);
  for (int i = 0; i < NX && left >= 0 && depth < INF; i++) {
    double least = depth;
    for (int side = -1; side <= 1 && radiusAt(tube, knot, i) > 0; side += 2) {
      point[i] = middle[i] + side * radiusAt(tube, knot, i);
      least = lesser(least, terminalDepth(filter, point, tube->times[knot]));
    }
    point[i] = middle[i];
    left -= depth - least;
  }
  return left >= 0;
}

// Cuts a tube at the last knot whose box is in the terminal set, and returns whether any is.
static bool endsInSet(Filter* filter, Tube* tube, int first) {
  for (int k = tube->size; k >= first && k > tube->opening; k--) {
    if (boxIsInSet(filter, tube, k)) {
      tube->size = k;
      return true;
    }
  }
  return false;
}

static bool endsWell(Filter* filter, const Tube* tube) {
  return kPlansFallback && tube->settles
             ? staysClear(filter, tube->endLow, tube->endHigh, tube->isLap, tube->times[tube->size])
             : boxIsInSet(filter, tube, tube->size);
}
