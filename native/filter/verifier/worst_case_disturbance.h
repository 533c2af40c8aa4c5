// Chooses the disturbances while a plan is simulated. The first input is the one that will act, so it is simulated in
// every case, and in the worst that is found between them. Each must end at least the allowance deep in the terminal
// set: from there on, the table promises an answer. Each later input meets the one case that ends least deep.
//
// A first input that falls short is mostly judged by where it leads if it is held for a step of the table's synthesis.
// The table promises an answer only over that time: within one period, the slope of a cell may point the wrong way.
#pragma once

#include "model/disturbance_line_search.h"
#include "verifier/rollout.h"

// A step of a robust table's synthesis lasts so many knots.
static const double kSweptKnots = 2;

// What an input falls short by after one period counts this much.
static const double kNearWeight = 0.0625;

// The least depth that counts as safe, since interpolation may overstate it.
static double allowanceOf(const Filter* filter) { return 3 * filter->reserve; }

// Simulates the first input and comes back. Returns the depth reached, or NaN to give up.
static double holdFirst(Filter* filter, const double* input, const double* disturbances, double duration,
                        double weight) {
  Rollout* rollout = &filter->rollout;
  const double began = rollout->ahead;
  double start[NX];
  copyVector(rollout->state, start, NX);
  if (!holdInCase(filter, input, disturbances, duration)) {
    return UNDEFINED;
  }
  const double depth = terminalDepth(filter, rollout->state, rollout->ahead);
  copyVector(start, rollout->state, NX);
  rollout->ahead = began;
  const double shortfall = weight * (allowanceOf(filter) - depth);
  rollout->deepest = greater(rollout->deepest, isnan(shortfall) ? INF : shortfall);
  return harmOf(rollout) <= rollout->harmLimit ? depth : UNDEFINED;
}

// Simulates an input in every case. Returns the least depth reached, or NaN to give up.
static double lowestEnd(Filter* filter, const double* input, double duration, double weight) {
  LineSearch between = {filter, filter->rollout.state, input, filter->rollout.ahead, duration, INF, 0, {0}, {0}};
  int worst = 0;
  for (int which = 0; which < kCaseCount; which++) {
    const double depth = holdFirst(filter, input, kCases[which], duration, weight);
    if (isnan(depth)) {
      return UNDEFINED;
    }
    if (depth < between.least) {
      between.least = depth;
      worst = which;
    }
  }
  const double atCases = between.least;
  searchBetweenCases(&between, worst);
  return between.least < atCases ? holdFirst(filter, input, between.bottom, duration, weight) : atCases;
}

static bool survivesEveryCase(Filter* filter, const double* input, double duration) {
  double least = lowestEnd(filter, input, duration, kNearWeight);
  if (least < allowanceOf(filter)) {
    least = lowestEnd(filter, input, kSweptKnots * filter->span * filter->settings.period, 1);
  }
  return !isnan(least);
}

static int worstCase(Filter* filter, const double* input, double duration) {
  const int steps = stepsFor(duration, filter->coarseStep);
  int worst = 0;
  double least = INF;
  for (int which = 0; which < kCaseCount; which++) {
    double end[NX];
    if (!advanceState(filter, filter->rollout.state, input, kCases[which], duration, steps, end)) {
      return which;
    }
    const double depth = terminalDepth(filter, end, filter->rollout.ahead + duration);
    if (depth < least) {
      least = depth;
      worst = which;
    }
  }
  return worst;
}

// Holds an input for some time, and returns whether the harm is within its limit.
static bool holdInWorstCase(Filter* filter, const double* input, double duration) {
  if (kCaseCount == 1) {
    return holdInCase(filter, input, kMidpoints, duration);
  }
  if (filter->rollout.isFirstInput && !survivesEveryCase(filter, input, duration)) {
    return false;
  }
  filter->rollout.isFirstInput = false;
  // A tube covers all cases, so its path takes their middle.
  const double* disturbances = isUncertain(filter) ? kMidpoints : kCases[worstCase(filter, input, duration)];
  return holdInCase(filter, input, disturbances, duration);
}
