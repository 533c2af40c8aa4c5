// Steps aside for a moving obstacle that carries the system along. The least correction in front of a walker is to keep
// ahead of them for ever. So once that has lasted, the filter follows the plan under which they have passed soonest.
#pragma once

#include "planner.h"

// Returns what an obstacle's own motion adds to h in one period, at a knot of a course.
static double retreatOf(Filter* filter, int position, const Course* course, int knot) {
  Obstacle* obstacle = &filter->obstacles[position];
  const double now = constraintFrom(obstacle, course->states[knot], course->times[knot]);
  return constraintFrom(obstacle, course->states[knot], course->times[knot] + filter->settings.period) - now;
}

// Notes which obstacle changed the baseline in the step just made, or -1.
static void watchPusher(Filter* filter, int binding) {
  Planner* planner = &filter->planner;
  const Course* course = lastCourse(filter);
  const double period = filter->settings.period;
  const bool pushed = binding >= 0 && course->size > 0 && planner->remaining <= 0 &&
                      slipOf(&filter->obstacles[binding], course->states[0], course->states[1], period) < 0.5 &&
                      retreatOf(filter, binding, course, 0) < 0;
  planner->carried = pushed ? planner->carried + period : 0;
  planner->pusher = binding;
}

static double timeOfPassing(Filter* filter, const Course* course) {
  for (int knot = 1; knot < course->size; knot++) {
    if (retreatOf(filter, filter->planner.pusher, course, knot) > 0) {
      return course->times[knot] - course->times[0];
    }
  }
  return INF;
}

// Returns whether this step gives way. If so, the best course is the plan for it.
static bool givesWay(Filter* filter, const double* proposal) {
  Planner* planner = &filter->planner;
  planner->remaining -= filter->settings.period;
  if (lastCourse(filter)->size == 0 || planner->pusher >= filter->obstacleCount) {
    planner->carried = planner->remaining = 0;
  }
  if (planner->remaining > 0) {
    return findAny(filter, proposal, kRepairs);
  }
  if (planner->carried < 0.1 * kHorizon) {
    return false;
  }
  planner->carried = 0;
  double soonest = kHorizon / 2;
  for (int i = 0; i < tacticCount(filter, kDetours); i++) {
    if (attemptCourse(filter, tacticOf(filter, kDetours, i), proposal, false, planner->floor, 0) &&
        isPlan(trialCourse(filter))) {
      const double passed = timeOfPassing(filter, trialCourse(filter));
      if (passed < soonest) {
        soonest = planner->remaining = passed;
        keepTrial(filter);
      }
    }
  }
  return planner->remaining > 0;
}
