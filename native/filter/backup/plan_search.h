// Finds the plan of a step, which starts with the baseline or with an input close to it. Its sources are the fallback,
// which is calm, and the backup policy, which finds the way round.
//
// A new plan must stay above a floor, while the last one need only stay above 0. The gap lets it survive a state that
// is not quite as predicted.
#pragma once

#include "backup/least_harm.h"
#if HAS_TABLE
#include "backup/step_aside.h"
#else
#include "backup/no_backup.h"
#endif

typedef struct guard_plan_search PlanSearch;

// H's proposal is taken only if it intervenes this many times less than the fallback's.
static const double kBias = 2;

// An obstacle has gone if the clearance grows this many times in a step.
static const double kGone = 4;

// Starts a step, at the verifier's start.
static void beginPlanSearch(Filter* filter, const double* baseline) {
  PlanSearch* search = &filter->planSearch;
  const double* start = filter->verifier.start;
  const bool continues = beginCandidates(filter, start);
  const double clearance = startClearance(filter);
  // A machine that starts close may stay close, but is never let back once it has got away.
  search->floor = continues ? search->floor : 0;
  search->floor = clearance / 2 > search->floor ? lesser(filter->reserve, clearance / 2) : search->floor;
  search->isAboveFloor = clearance >= search->floor;
  search->culprit = -1;
  search->isOverruled = false;
  search->hasGone = clearance > kGone * search->lastClearance;
  search->lastClearance = clearance;
  search->fallbackLeads = kPlansFallback && fallbackLeads(filter, start);
  beginSmoothing(&filter->smoothing, baseline, continues, search->fallbackLeads && (kIsSensed || isUncertain(filter)));
  if (kPlansFallback && search->fallbackLeads) {
    beginFallbackBarrier(filter, start, continues);
  }
  if (!search->fallbackLeads || !continues) {
    resetDetour(filter);
  }
  search->isTakenOver = stepsAside(filter, filter->smoothing.asked);
}

// Spreads a jolt over several steps, if a plan still follows. Returns whether it did.
static bool softenPlan(Filter* filter) {
  double wanted[NU];
  double softer[NU];
  copyVector(bestPlan(filter)->inputs[0], wanted, NU);
  for (int firmness = 1; firmness <= 2 && softenInput(filter, wanted, firmness, softer); firmness++) {
    if ((!bestPlan(filter)->isFallback && findAfter(filter, softer, kDirect)) ||
        (kPlansFallback && findFallbackAfter(filter, softer))) {
      return true;
    }
  }
  return false;
}

// Returns whether the fallback's barrier allows the baseline, and a plan follows it.
static bool baselinePasses(Filter* filter, const double* baseline) {
  PlanSearch* search = &filter->planSearch;
  if (!kPlansFallback || !search->fallbackLeads || search->isTakenOver) {
    return false;
  }
  const bool passes = fallbackPasses(filter, filter->inputSet.coupled ? baseline : filter->smoothing.asked);
  search->culprit = filter->fallbackBarrier.binding;
  // A detour may be more than the barrier asks for, and noise or a new cloud may free the way at a stroke. Then the
  // correction is let go of gently, unless its cause is gone altogether.
  const bool eases = filter->detour.turned >= 0 || (filter->smoothing.isNoisy && !search->hasGone);
  // Once the baseline has passed, only a jolt is still worth spreading, but among clouds.
  filter->smoothing.isNoisy &= kIsSensed || !passes;
  if (passes && !(eases && softenPlan(filter))) {
    resetDetour(filter);
  }
  return passes;
}

// Asks the backup policy for a plan that starts with H's proposal, at most once in a step.
static bool followProposal(Filter* filter, const double* proposal) {
  const bool tries = filter->planSearch.mayFollowProposal;
  filter->planSearch.mayFollowProposal = false;
  return tries && (findAfter(filter, proposal, kHurried) || findAfter(filter, proposal, kDetours));
}

// Bisects between the best plan's input and a wanted one. Each plan found replaces the last.
static void approachInput(Filter* filter, const double* wanted) {
  double backup[NU];
  double blend[NU];
  copyVector(bestPlan(filter)->inputs[0], backup, NU);
  double reached = 0;
  for (int k = 1; k <= 4 && !identical(backup, wanted, NU); k++) {
    const double share = reached + 1.0 / (1 << k);
    for (int i = 0; i < NU; i++) {
      blend[i] = clampInput(i, backup[i] + share * (wanted[i] - backup[i]));
    }
    if (meetsInputConstraints(&filter->inputSet, blend) &&
        (kPlansFallback && bestPlan(filter)->isFallback ? findFallbackAfter(filter, blend)
                                                        : findAfter(filter, blend, kDirect))) {
      reached = share;
    }
  }
}

// Where the fallback leads, it makes the correction. Elsewhere it can only pass the baseline.
static bool findCalmly(Filter* filter, const double* baseline, const double* proposal) {
  if (!filter->planSearch.fallbackLeads) {
    if (kBias * interventionOf(filter, filter->smoothing.asked) >= interventionOf(filter, proposal)) {
      return false;
    }
    beginFallbackBarrier(filter, filter->verifier.start, false);
    filter->planSearch.isOverruled = fallbackPasses(filter, filter->smoothing.asked);
    return filter->planSearch.isOverruled;
  }
  if (!filter->fallbackBarrier.isClear) {
    return false;
  }
  // H counts on all of U, which leaves no room for a tube's feedback or the next scan.
  const bool isRival = !kIsSensed && !isUncertain(filter) && isNoFaster(filter, proposal);
  double calm[NU];
  proposeCalmly(filter, baseline, calm);
  const bool prefersProposal = isRival && kBias * interventionOf(filter, proposal) < interventionOf(filter, calm);
  if (prefersProposal && followProposal(filter, proposal) && isGentle(bestPlan(filter))) {
    dropDetour(filter);
  } else if (!findFallbackAfter(filter, calm) && !hasPassed(bestPlan(filter)) && findFallbackAtOnce(filter)) {
    approachInput(filter, calm);
  }
  return hasPassed(bestPlan(filter));
}

// Makes the rest of the committed tube the best if it still passes, and returns whether.
static bool resumeTube(Filter* filter) { return keepIfPassed(filter, resumePlan(filter, trialPlan(filter))); }

static bool findPlan(Filter* filter, const double* baseline, const double* proposal) {
  PlanSearch* search = &filter->planSearch;
  search->mayFollowProposal = search->isAboveFloor;
  if (kPlansFallback && findCalmly(filter, baseline, proposal)) {
    return true;
  }
  // A tube that was calm a step ago is better than a new one that is violent.
  if (search->fallbackLeads && lastPlan(filter)->isFallback && resumeTube(filter)) {
    return true;
  }
#if HAS_TABLE
  const double* measured = isUncertain(filter) ? trialTube(filter)->states[0] : filter->verifier.start;
  if (search->fallbackLeads && startClearance(filter) >= 0 && holdsStill(filter, measured, baseline)) {
    return findAnyFallback(filter);
  }
#endif
  if (followProposal(filter, proposal)) {
    return true;
  }
  search->culprit = filter->candidates.culprit >= 0 ? filter->candidates.culprit : search->culprit;
  const bool found = findAny(filter, proposal, kRepairs) || findAny(filter, proposal, kDirect) ||
                     findAny(filter, proposal, kDetours) || (kPlansFallback && findAnyFallback(filter));
  if (found && search->isAboveFloor) {
    approachInput(filter, proposal);
  }
  return found;
}

// Returns whether a correction rests on H's proposal. Otherwise that is only a rival.
static bool needsProposal(const Filter* filter) {
  return !filter->planSearch.fallbackLeads || filter->planSearch.isTakenOver || !filter->fallbackBarrier.isClear;
}

// Finds the plan that changes the baseline least, or else decides what to do without one. H has made the proposal, for
// the sake of the barrier that binds.
static void correctBaseline(Filter* filter, const double* baseline, const double* proposal, int binding) {
  PlanSearch* search = &filter->planSearch;
  const bool fallsBack = kPlansFallback && !filter->settings.recover;
  const bool isInside = fallsBack && startClearance(filter) < 0;
  if (search->isTakenOver || (!isInside && findPlan(filter, baseline, proposal))) {
    softenPlan(filter);
  } else if (!resumeTube(filter) && fallsBack) {
    chooseLeastHarm(filter, baseline);
  }
  // Where the fallback has overruled H and nothing was being corrected, no obstacle binds.
  const bool isOverruled = search->isOverruled && interventionOf(filter, filter->smoothing.asked) == 0;
  search->culprit = search->culprit >= 0 || isOverruled ? search->culprit : binding;
}

// Ends a step, and writes the plan's first input if there is a plan.
static void endPlanSearch(Filter* filter, double* input) {
  commitBest(filter);
  const Plan* chosen = lastPlan(filter);
  if (chosen->size > 0) {
    copyVector(chosen->inputs[0], input, NU);
    filter->planSearch.culprit = chosen->culprit >= 0 ? chosen->culprit : filter->planSearch.culprit;
  }
  endSmoothing(&filter->smoothing, input);
}

// Stands in for the search in a step that has no plan to make.
static void skipPlanSearch(Filter* filter, int binding) {
  clearPlan(lastPlan(filter));
  filter->planSearch.culprit = binding;
}
