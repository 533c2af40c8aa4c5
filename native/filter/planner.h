// Finds plans by tactics that climb the table. A course is a plan, or an attempt at one: input 0 for the present
// period, input 1 for its first periods, and the others for a whole span of periods each.
#pragma once

#include "climber.h"
#include "opponent.h"

typedef struct guard_course Course;
typedef struct guard_planner Planner;

// An opening, followed by climbing.
typedef struct {
  double share;   // For how much of the horizon the opening lasts.
  int anchor;     // The input that it holds, or -1 for the last plan.
  int foresight;  // How many knots ahead the climb looks; 0 for a quick climb.
} Tactic;

// The direct tactics nearly always suffice. Repairs keep ever less of a last plan whose end has gone wrong. Detours are
// the ways round what climbing cannot see: another obstacle, or a moving one.
typedef enum { kDirect, kRepairs, kDetours } Family;

static int tacticCount(const Filter* filter, Family family) {
  return family == kDirect ? 3 : family == kRepairs ? 5 : 1 + 2 * filter->inputs.anchorCount;
}

static Tactic tacticOf(const Filter* filter, Family family, int number) {
  static const Tactic direct[3] = {{1, -1, 0}, {0, -1, 0}, {0, -1, 1}};
  static const Tactic repairs[5] = {{1, -1, 1}, {0.75, -1, 1}, {0.5, -1, 1}, {0.25, -1, 1}, {0.1, -1, 1}};
  if (family != kDetours) {
    return family == kDirect ? direct[number] : repairs[number];
  }
  const int anchors = filter->inputs.anchorCount;
  const Tactic farSighted = {0, -1, 3};
  const Tactic held = {number <= anchors ? 0.125 : 0.4, (number - 1) % anchors, 0};
  return number == 0 ? farSighted : held;
}

// The last step's course, moved on to the present; this step's latest plan or least harm; and the attempt at hand.
static inline Course* lastCourse(Filter* filter) { return &filter->planner.courses[filter->planner.last]; }
static inline Course* bestCourse(Filter* filter) { return &filter->planner.courses[filter->planner.best]; }
static inline Course* trialCourse(Filter* filter) { return &filter->planner.courses[filter->planner.trial]; }

static inline void swapWithBest(Planner* planner, int* course) {
  const int spent = planner->best;
  planner->best = *course;
  *course = spent;
}

static inline void keepTrial(Filter* filter) { swapWithBest(&filter->planner, &filter->planner.trial); }

// A plan keeps every constraint, and in its last quarter reaches a state where every barrier is at least 0.
static inline bool isPlan(const Course* course) { return course->harm == 0 && course->end >= 0; }

static void judgeTrial(Filter* filter) {
  Course* trial = trialCourse(filter);
  trial->size = filter->knots + 1;
  trial->harm = harmOf(&filter->flight);
  trial->culprit = filter->flight.culprit;
  trial->end = -INF;
  for (int k = trial->size; k > 0.75 * trial->size && trial->end < 0; k--) {
    const double height = heightAsEnd(filter, trial->states[k], trial->times[k]);
    trial->end = height > trial->end ? height : trial->end;
  }
}

// Fills the trial, and returns whether its harm was bearable to the end. Unless the input is fixed, it is only a hint.
static bool attemptCourse(Filter* filter, Tactic tactic, const double* input, bool fixed, double least,
                          double bearable) {
  Flight* flight = &filter->flight;
  const Course* last = lastCourse(filter);
  Course* trial = trialCourse(filter);
  const double period = filter->settings.period;
  const bool reuses = tactic.anchor < 0 && tactic.share > 0;
  if (reuses && last->size == 0) {
    return false;
  }
  int opening = (int)ceil(tactic.share * (filter->knots + 1));
  opening = reuses && last->size < opening ? last->size : opening;
  trial->first = reuses ? last->first : filter->span;
  startFlight(flight, filter->planner.start, filter->planner.lead, least, bearable);
  copyVector(flight->state, trial->states[0], NX);
  trial->times[0] = flight->ahead;
  for (int k = 0; k <= filter->knots; k++) {
    double* chosen = trial->inputs[k];
    if (k == 0 && fixed) {
      copyVector(input, chosen, NU);
    } else if (k < opening) {
      copyVector(tactic.anchor < 0 ? last->inputs[k] : filter->inputs.anchors[tactic.anchor], chosen, NU);
    } else {
      copyVector(k == 0 ? input : trial->inputs[k - 1], chosen, NU);
      chooseInput(filter, (tactic.foresight > 1 ? tactic.foresight : 1) * period * filter->span, tactic.foresight > 0,
                  chosen);
    }
    if (!flyInput(filter, chosen, period * (k == 0 ? 1 : k == 1 ? trial->first : filter->span))) {
      filter->planner.spoiler = fixed && flight->culprit >= 0 ? flight->culprit : filter->planner.spoiler;
      return false;
    }
    copyVector(flight->state, trial->states[k + 1], NX);
    trial->times[k + 1] = flight->ahead;
  }
  judgeTrial(filter);
  return true;
}

// Looks for a plan that starts with an input, and stays above the floor.
static bool findAfter(Filter* filter, const double* input, Family family) {
  for (int i = 0; i < tacticCount(filter, family); i++) {
    if (attemptCourse(filter, tacticOf(filter, family, i), input, true, filter->planner.floor, 0) &&
        isPlan(trialCourse(filter))) {
      keepTrial(filter);
      return true;
    }
  }
  return false;
}

// Looks for any plan, or else for less harm.
static bool findAny(Filter* filter, const double* hint, Family family) {
  for (int i = 0; i < tacticCount(filter, family) && !isPlan(bestCourse(filter)); i++) {
    const Course* best = bestCourse(filter);
    const Course* trial = trialCourse(filter);
    if (attemptCourse(filter, tacticOf(filter, family, i), hint, false, 0, best->harm) &&
        (trial->harm < best->harm || (trial->harm == best->harm && trial->end > best->end))) {
      keepTrial(filter);
    }
  }
  return isPlan(bestCourse(filter));
}
