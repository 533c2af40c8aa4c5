// Simulates inputs, and proves that every clearance stays above a floor all along the path, or else measures the harm.
// Only a flight can make a status safe. Between RK4's steps the path is a cubic, kept as four Bezier points, within
// whose box it stays. The proof bounds h on such a box, and halves it until it is clear or holds a point that is not.
#pragma once

#include "motion.h"
#include "surroundings.h"

typedef struct guard_flight Flight;

// Starts a flight, which is given up once its harm is more than is bearable.
static void startFlight(Flight* flight, const double* from, double ahead, double least, double bearable) {
  copyVector(from, flight->state, NX);
  flight->ahead = ahead;
  flight->floor = least;
  flight->bearable = bearable;
  flight->deepest = flight->accrued = 0;
  flight->culprit = -1;
  flight->halvingsLeft = 4096;
  flight->opening = true;
}

// Returns the greatest depth below the floor plus the mean depth over a horizon; 0 if clear.
static inline double harmOf(const Flight* flight) { return flight->deepest + flight->accrued; }

static inline double arcTime(const Flight* flight, int step) { return flight->arcStart + step * flight->arcStep; }

// Integrates a few steps under the input that is held. Returns whether their end is finite.
static bool traceArc(Filter* filter) {
  Flight* flight = &filter->flight;
  const double third = flight->arcStep / 3;
  double state[NX];
  double first[NX];
  double last[NX];
  copyVector(flight->state, state, NX);
  copyVector(state, flight->points[0], NX);
  for (int at = 0; at < 3 * flight->arcSteps; at += 3) {
    rungeKutta(filter->memo, state, flight->arcStep, first, last);
    for (int i = 0; i < NX; i++) {
      flight->points[at + 1][i] = flight->points[at][i] + third * first[i];
      flight->points[at + 2][i] = state[i] - third * last[i];
      flight->points[at + 3][i] = state[i];
    }
  }
  copyVector(state, flight->state, NX);
  return allFinite(state, NX);
}

static inline void boxRound(double (*points)[NX], int count, double* low, double* high) {
  for (int i = 0; i < NX; i++) {
    double least = points[0][i];
    double most = least;
    for (int at = 1; at < count; at++) {
      least = points[at][i] < least ? points[at][i] : least;
      most = points[at][i] > most ? points[at][i] : most;
    }
    low[i] = least;
    high[i] = most;
  }
}

// Cuts a cubic into two, of seven points in all (de Casteljau).
static void halveCubic(double (*points)[NX], double (*halves)[NX]) {
  for (int i = 0; i < NX; i++) {
    const double middle = (points[1][i] + points[2][i]) / 2;
    halves[0][i] = points[0][i];
    halves[6][i] = points[3][i];
    halves[1][i] = (points[0][i] + points[1][i]) / 2;
    halves[5][i] = (points[2][i] + points[3][i]) / 2;
    halves[2][i] = (halves[1][i] + middle) / 2;
    halves[4][i] = (halves[5][i] + middle) / 2;
    halves[3][i] = (halves[2][i] + halves[4][i]) / 2;
  }
}

// Returns a bound of at least the floor on one step, or else a clearance or a bound below it. It goes depth first: each
// depth keeps its second half for later. What is in doubt when the halvings are spent counts as harm.
static double lowestOnStep(Filter* filter, Obstacle* obstacle, int step, double shift) {
  Flight* flight = &filter->flight;
  double laterFrom[GUARD_HALVINGS] = {0};
  double laterShift[GUARD_HALVINGS] = {0};
  bool waiting[GUARD_HALVINGS] = {false};
  double(*points)[NX] = flight->points + 3 * step;
  double from = arcTime(flight, step);
  for (int depth = 0;;) {
    const double span = flight->arcStep / (1 << depth);
    double low[NX];
    double high[NX];
    boxRound(points, 4, low, high);
    const double bound = constraintBound(obstacle, low, high, from, from + span) + shift;
    if (bound >= flight->floor) {
      while (depth > 0 && !waiting[depth - 1]) {
        depth--;
      }
      if (depth == 0) {
        return bound;
      }
      waiting[depth - 1] = false;
      points = flight->halves[depth - 1] + 3;
      from = laterFrom[depth - 1];
      shift = laterShift[depth - 1];
      continue;
    }
    if (depth == GUARD_HALVINGS || flight->halvingsLeft-- <= 0) {
      return bound;
    }
    halveCubic(points, flight->halves[depth]);
    points = flight->halves[depth];
    laterFrom[depth] = from + span / 2;
    const double found = clearanceFrom(filter, obstacle, points[3], laterFrom[depth]);
    if (!(found >= flight->floor)) {
      return found;
    }
    const double shiftThere = shiftAhead(filter, obstacle, laterFrom[depth]);
    shift = lesser(shiftThere, shiftAhead(filter, obstacle, from));
    laterShift[depth] = lesser(shiftThere, shiftAhead(filter, obstacle, from + span));
    waiting[depth++] = true;
  }
}

// Harm at the horizon counts for a tenth, since there is time to avert it.
static void noteHarm(Flight* flight, int position, int step, double clearance) {
  if (!(clearance >= flight->floor)) {
    const double weight = 1 - 0.9 * lesser(1, arcTime(flight, step) / kHorizon);
    const double depth = greater(weight * (isnan(clearance) ? INF : flight->floor - clearance), DBL_MIN);
    flight->accrued += depth * flight->arcStep / kHorizon;
    if (depth > flight->deepest) {
      flight->deepest = depth;
      flight->culprit = position;
    }
  }
}

static void inspectArc(Filter* filter) {
  Flight* flight = &filter->flight;
  double low[NX];
  double high[NX];
  double shifts[GUARD_ARC_STEPS + 1] = {0};
  boxRound(flight->points, 3 * flight->arcSteps + 1, low, high);
  for (int i = 0; i < filter->obstacleCount; i++) {
    Obstacle* obstacle = &filter->obstacles[i];
    double leastShift = INF;
    for (int k = 0; k <= flight->arcSteps; k++) {
      shifts[k] = obstacle->shiftAt ? shiftAhead(filter, obstacle, arcTime(flight, k)) : obstacle->shift;
      leastShift = shifts[k] < leastShift ? shifts[k] : leastShift;
    }
    if (constraintBound(obstacle, low, high, flight->arcStart, flight->ahead) + leastShift > flight->floor) {
      continue;
    }
    for (int k = 0; k < flight->arcSteps && harmOf(flight) <= flight->bearable; k++) {
      const double end = clearanceFrom(filter, obstacle, flight->points[3 * k + 3], arcTime(flight, k + 1));
      noteHarm(flight, i, k,
               end >= flight->floor ? lowestOnStep(filter, obstacle, k, lesser(shifts[k], shifts[k + 1])) : end);
    }
  }
}

// Holds an input for some time under constant disturbances, and returns whether the flight goes on.
static bool flyCase(Filter* filter, const double* input, const double* disturbances, double duration) {
  Flight* flight = &filter->flight;
  int steps = stepsFor(duration, filter->fineStep);
  flight->arcStep = duration / steps;
  holdInput(filter->memo, input, disturbances);
  for (; steps > 0; steps -= flight->arcSteps) {
    flight->arcSteps = steps < GUARD_ARC_STEPS ? steps : GUARD_ARC_STEPS;
    flight->arcStart = flight->ahead;
    if (!traceArc(filter)) {
      flight->deepest = INF;
      return false;
    }
    flight->ahead = arcTime(flight, flight->arcSteps);
    inspectArc(filter);
    if (harmOf(flight) > flight->bearable) {
      return false;
    }
  }
  return true;
}
