// Checks the settings, and derives all that a step needs from them.
#pragma once

#include "cbf/backup_barrier.h"
#include "cbf/cbf_qp.h"
#include "model/cadence.h"
#include "model/plan_timing.h"
#include "search/input_search.h"
#include "verifier/commitment.h"
#include "watch/watcher.h"

// Keeps the first reason, and returns false.
static bool refuse(Filter* filter, const char* reason) {
  filter->error = filter->error ? filter->error : reason;
  return false;
}

// Refuses a filter that was never set up.
static bool requireReady(Filter* filter) {
  return filter->ready || refuse(filter, "the filter is not set up; call guard_init first");
}

static inline bool isPositive(double value) { return value > 0 && isfinite(value); }

static const char* errorIn(const guard_settings* settings) {
  if (!hasSoundArithmetic()) {
    return "the filter's bounds rest on IEEE arithmetic; compile it without flags that ignore NaN or reorder sums";
  }
  if (!isPositive(settings->period) || !isPositive(settings->slope) || !isPositive(settings->lookahead)) {
    return "the period, the slope or the look-ahead is not a finite number above 0; start from guard_defaults";
  }
  if (greater(settings->lookahead, settings->period) > 10 * kHorizon) {
    return "the look-ahead or the period is over 10 times the horizon; shorten it";
  }
#if !HAS_TABLE
  if (4 * settings->period > kHorizon) {
    return "the period is over a quarter of the horizon; shorten it";
  }
  if (!settings->plans || settings->recover) {
    return "a filter without a table has only the fallback's plans; leave plans and recover as guard_defaults has them";
  }
#endif
  if (!(settings->margin >= 0 && settings->delay >= 0 && isfinite(settings->margin + settings->delay))) {
    return "the margin or the delay is negative or not finite; give a number of at least 0";
  }
  if (settings->delay > 0 && kCaseCount > 1) {
    return "a robust table holds only without a delay; write the delay into the problem's dynamics as a lag";
  }
  if (kDeclaresDelay && settings->delay > 0 && (settings->delay < kDelayMin || settings->delay > kDelayMax)) {
    return "the delay is outside the problem's uncertainty.delay; leave it at 0";
  }
  if (settings->watch && !GUARD_TUBES) {
    return "the watcher was left out by GUARD_TUBES=0; compile without that, or set watch to false";
  }
  const double longest = kDeclaresDelay ? kDelayMax : settings->delay;
  if (longest > 0 && stepsFor(longest, settings->period) > GUARD_MAX_DELAY) {
    return "the delay is longer than GUARD_MAX_DELAY periods; compile with a larger limit";
  }
  return settings->substeps < 0 || settings->substeps > 1000 ? "the substeps are out of range; give 0 to 1000" : NULL;
}

// Finds the input of U that is nearest to 0, and a few that are spread over U. With no obstacles, the rows are U's.
static bool findAnchors(Filter* filter) {
  InputSet* inputs = &filter->inputSet;
  double target[NU];
  for (int i = 0; i < NU; i++) {
    target[i] = clampInput(i, 0);
  }
  // A set with no interior, such as an equality, can be met only to a tolerance.
  inputs->allowance = -1e-9;
  const bool hasInterior = searchInput(filter, target, target, true, true, inputs->member);
  inputs->allowance = hasInterior ? 0 : 1e-6;
  if (!hasInterior && !searchInput(filter, target, target, true, true, inputs->member)) {
    return false;
  }
  Lattice lattice = latticeOf(freeInputs() <= 2 ? 3 : 2, GUARD_ANCHORS);
  while (nextPoint(&lattice, target)) {
    for (int i = 0; i < NU; i++) {
      target[i] = clampInput(i, kInputMin[i] + target[i] * widthOf(i));
    }
    searchInput(filter, target, inputs->member, true, true, inputs->anchors[inputs->anchorCount++]);
  }
  return true;
}

// Under declared bounds of the delay, any input may act at first, and the middle stands for all.
static void setIdleInput(Filter* filter) {
  for (int j = 0; j < NU; j++) {
    filter->delayLine.idle[j] = kDeclaresDelay ? kInputMin[j] + widthOf(j) / 2 : filter->inputSet.member[j];
  }
  pullIn(&filter->inputSet, filter->delayLine.idle);
}

// Forgets all that earlier steps have left, and any clouds, but not the last plan.
static void forgetSteps(Filter* filter) {
  clearDelayLine(&filter->delayLine);
  clearCadence(&filter->cadence);
#if HAS_CLOUDS
  for (struct guard_cloud* cloud = filter->clouds; cloud < filter->clouds + GUARD_CLOUDS; cloud++) {
    cloud->stamp = cloud->believed = -INF;
    cloud->error = NULL;
    cloud->count = 0;
    cloud->isSpoilt = cloud->moves = false;
  }
#endif
  filter->standIns.hasLastStep = false;
  forgetTubes(filter);
  filter->mismatch.delay = filter->settings.delay;
  if (GUARD_TUBES) {
    resetWatcher(filter);
  }
}

// The settings are a copy, since the caller's may lie within the filter.
static bool setUp(Filter* filter, guard_settings settings) {
  memset(filter, 0, sizeof *filter);
  filter->settings = settings;
  filter->planSearch.culprit = -1;
  filter->error = errorIn(&settings);
  if (filter->error) {
    return false;
  }
  if (!cholesky(&settings, &filter->inputSet)) {
    return refuse(filter, "the norm is not symmetric and positive definite; give finite weights above 0");
  }
#if !HAS_TABLE
  filter->obstacleCount = 1;
  filter->wasGivenObstacle = true;
  copyVector(kUsualParameters, filter->parameters, GUARD_PARAMETERS + 1);
  copyVector(kUsualParameters, filter->triedParameters, GUARD_PARAMETERS + 1);
#endif
#if HAS_MAPS
  setUsualMaps(filter);
#endif
  setTiming(filter);
  forgetMemo(filter->memo);
  filter->reserve = greater(kLeastReserve, lesser(settings.margin / settings.slope, kLargestValue) / kReserves);
  if (kPlansFallback) {
    setFallbackTiming(filter);
    setUpFallbackBarrier(filter);
  }
  filter->candidates.best = 1;
  filter->candidates.trial = 2;
  filter->ready =
      findAnchors(filter) || refuse(filter, "no input was found that meets the input constraints; check the norm");
  if (filter->ready) {
    setIdleInput(filter);
    forgetSteps(filter);
  }
  return filter->ready;
}
