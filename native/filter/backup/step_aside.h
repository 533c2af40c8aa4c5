// Steps aside for a moving obstacle that pushes the system along. The least correction in front of a walker is to keep
// ahead of them for ever. So once that has lasted, the filter follows the plan under which they have passed soonest.
#pragma once

#include "backup/table_backup.h"

typedef struct guard_step_aside StepAside;

// Returns what an obstacle's own motion adds to h in one period, at a knot of a plan.
static double retreatOf(Filter* filter, int position, const Plan* plan, int knot) {
  Obstacle* obstacle = &filter->obstacles[position];
  const double now = constraintFrom(obstacle, plan->states[knot], plan->times[knot]);
  return constraintFrom(obstacle, plan->states[knot], plan->times[knot] + filter->settings.period) - now;
}

// Notes which obstacle changed the baseline in the step just made, or -1.
static void observePusher(Filter* filter, int binding) {
  StepAside* aside = &filter->stepAside;
  const Plan* plan = lastPlan(filter);
  const double period = filter->settings.period;
  const bool keepsPace = binding >= 0 && plan->size > 0 && aside->remaining <= 0 &&
                         slip(&filter->obstacles[binding], plan->states[0], plan->states[1], period) < 0.5;
  const double push = keepsPace ? -retreatOf(filter, binding, plan, 0) : 0;
  aside->hardestPush = binding >= 0 || aside->remaining > 0 ? greater(aside->hardestPush, push) : 0;
  aside->pushedFor = push > 0 ? aside->pushedFor + period : 0;
  aside->pusher = binding;
}

static double timeOfPassing(Filter* filter, const Plan* plan) {
  for (int knot = 1; knot < plan->size; knot++) {
    if (retreatOf(filter, filter->stepAside.pusher, plan, knot) > 0.5 * filter->stepAside.hardestPush) {
      return plan->times[knot] - plan->times[0];
    }
  }
  return INF;
}

// Returns whether it has made a plan of its own the best candidate, whatever is proposed.
static bool stepsAside(Filter* filter, const double* proposal) {
  StepAside* aside = &filter->stepAside;
  aside->remaining -= filter->settings.period;
  if (lastPlan(filter)->size == 0 || aside->pusher >= filter->obstacleCount) {
    aside->pushedFor = aside->hardestPush = aside->remaining = 0;
  }
  if (aside->remaining > 0) {
    return findAny(filter, proposal, kRepairs);
  }
  if (aside->pushedFor < 0.1 * kHorizon) {
    return false;
  }
  aside->pushedFor = 0;
  double soonest = kHorizon / 2;
  for (int i = 0; i < manoeuvreCount(filter, kDetours); i++) {
    if (attempt(filter, manoeuvreOf(filter, kDetours, i), proposal, false, filter->planSearch.floor, 0) &&
        hasPassed(trialPlan(filter))) {
      const double passed = timeOfPassing(filter, trialPlan(filter));
      if (passed < soonest) {
        soonest = aside->remaining = passed;
        keepTrial(filter);
      }
    }
  }
  return aside->remaining > 0;
}
