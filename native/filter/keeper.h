// Lets a proposed input through only as far as a plan follows it. A plan that leaves the last one must stay above a
// floor, while the last one need only stay above 0. The gap lets it survive a state that is not quite as predicted.
#pragma once

#include "give_way.h"

// Returns whether two states are too far apart for one to be the other, badly predicted.
static bool areUnrelated(const double* one, const double* other) {
  double largest = 0;
  for (int i = 0; i < NX; i++) {
    const double share = kAxes[i].width > 0 ? (one[i] - other[i]) / kAxes[i].width : 0;
    largest = greater(largest, fabs(kAxes[i].widthWraps ? share - rint(share) : share));
  }
  return !(largest <= 0.1);
}

// Moves a course on by one period, so that every input stays at its time.
static void advanceCourse(Course* course, int span) {
  if (course->size < 2) {
    course->size = 0;
    return;
  }
  copyVector(course->inputs[1], course->inputs[0], NU);
  if (--course->first == 0) {
    course->first = span;
    course->size--;
    for (int k = 1; k < course->size; k++) {
      copyVector(course->inputs[k + 1], course->inputs[k], NU);
    }
  }
}

// Brings the last plan to the present, or drops it if it was made for another state.
static void moveOn(Filter* filter, const double* state) {
  Course* last = lastCourse(filter);
  const double periods = rint((filter->time - filter->planner.lastTime) / filter->settings.period);
  const bool repeated = filter->time == filter->planner.lastTime && identical(state, last->states[0], NX);
  filter->planner.lastTime = filter->time;
  if (repeated || !(periods >= 0 && periods * filter->settings.period < kHorizon / 4) ||
      areUnrelated(state, last->states[1])) {
    last->size = 0;
  }
  for (int64_t k = 0; (double)k < greater(1, periods) && last->size > 0; k++) {
    advanceCourse(last, filter->span);
  }
}

// Bisects between the backup's input and the proposal. Each plan found replaces the last.
static void approachProposal(Filter* filter, const double* proposal) {
  double backup[NU];
  double blend[NU];
  copyVector(bestCourse(filter)->inputs[0], backup, NU);
  double reached = 0;
  for (int k = 1; k <= 4 && !identical(backup, proposal, NU); k++) {
    const double share = reached + 1.0 / (1 << k);
    for (int i = 0; i < NU; i++) {
      blend[i] = clampInput(i, backup[i] + share * (proposal[i] - backup[i]));
    }
    if (isAllowed(&filter->inputs, blend) && findAfter(filter, blend, kDirect)) {
      reached = share;
    }
  }
}

static void followProposal(Filter* filter, const double* proposal, bool isAboveFloor) {
  filter->planner.culprit = -1;
  if (isAboveFloor && (findAfter(filter, proposal, kDirect) || findAfter(filter, proposal, kDetours))) {
    return;
  }
  filter->planner.culprit = filter->planner.spoiler;
  const bool found =
      findAny(filter, proposal, kRepairs) || findAny(filter, proposal, kDirect) || findAny(filter, proposal, kDetours);
  if (found && isAboveFloor) {
    approachProposal(filter, proposal);
  }
}

// Changes a proposed input as little as gives a plan from the state at which it will act. Returns whether there is one.
static bool keepToPlan(Filter* filter, const double* state, double* input) {
  Planner* planner = &filter->planner;
  moveOn(filter, state);
  double clearance = INF;
  for (int i = 0; i < filter->obstacleCount; i++) {
    clearance = lesser(clearance, clearanceFrom(filter, &filter->obstacles[i], state, filter->settings.delay));
  }
  // A system that starts close may stay close, but is never let back once it has got away.
  planner->floor = lastCourse(filter)->size > 0 ? planner->floor : 0;
  planner->floor = clearance / 2 > planner->floor ? lesser(filter->reserve, clearance / 2) : planner->floor;

  copyVector(state, planner->start, NX);
  planner->lead = filter->settings.delay;
  planner->spoiler = -1;
  bestCourse(filter)->size = 0;
  bestCourse(filter)->harm = INF;
  bestCourse(filter)->end = -INF;
  if (!givesWay(filter, input)) {
    followProposal(filter, input, clearance >= planner->floor);
  }

  swapWithBest(planner, &planner->last);
  const Course* chosen = lastCourse(filter);
  if (chosen->size > 0) {
    copyVector(chosen->inputs[0], input, NU);
    planner->culprit = chosen->culprit >= 0 ? chosen->culprit : planner->culprit;
  }
  if (planner->culprit < 0 || planner->culprit >= filter->obstacleCount) {
    planner->culprit = filter->binding;
  }
  filter->binding = planner->culprit;
  watchPusher(filter, planner->culprit);
  return isPlan(chosen) && clearance >= 0;
}
