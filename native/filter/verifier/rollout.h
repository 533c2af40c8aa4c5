// Simulates inputs, and proves that every clearance stays above a floor all along the path. The proof bounds h on boxes
// around the path, and halves a box until it is clear or holds a point that is not. Where the proof fails, it measures
// the harm: how deep and for how long the path is below the floor.
#pragma once

#include "constraint/constraint_set.h"
#include "model/path_tracer.h"
#include "verifier/enclosure.h"
#if !HAS_TABLE
#include "verifier/clear_box.h"
#endif

typedef struct guard_rollout Rollout;

// The error of a segment, as a share of each state's range.
static const double kPathTolerance = 4e-5;

// Halving does not make a tube narrower, so there it ends sooner.
enum { kHalvingsInTube = 3 };

// Starts a rollout, which is given up once its harm is over a limit.
static void startRollout(Rollout* rollout, const double* from, double ahead, double least, double harmLimit) {
  copyVector(from, rollout->state, NX);
  rollout->ahead = ahead;
  rollout->floor = least;
  rollout->harmLimit = harmLimit;
  rollout->depth = rollout->deepest = rollout->accrued = 0;
  rollout->culprit = -1;
  rollout->halvingsLeft = 4096;
  rollout->doubtsLeft = 256;
  startEnclosure(&rollout->enclosure);
  rollout->isFirstInput = true;
#if !HAS_TABLE
  startClearBox(&rollout->clearBox);
#endif
}

// Returns the greatest depth below the floor plus the mean depth over a horizon; 0 if clear.
static inline double harmOf(const Rollout* rollout) { return rollout->deepest + rollout->accrued; }

// Where h may be undefined, a rollout halves some boxes to the end. A doubt that outlasts them comes from loose bounds,
// and is then pursued only to a thousandth of each range.
static bool pursuesDoubt(Rollout* rollout) {
  if (rollout->doubtsLeft > 0) {
    rollout->doubtsLeft--;
    return true;
  }
  return !isWithin(&rollout->enclosure, &rollout->segment, 1e-3);
}

// Returns a bound of at least the floor on one step, or else a clearance or a bound below it. It goes depth first: each
// depth keeps its second half for later. What is in doubt when the halvings are spent counts as harm.
static double lowestOnStep(Filter* filter, Obstacle* obstacle, int step) {
  Rollout* rollout = &filter->rollout;
  PathSegment* segment = &rollout->segment;
  double laterFrom[GUARD_HALVINGS] = {0};
  bool waiting[GUARD_HALVINGS] = {false};
  double(*points)[NX] = segment->points + 3 * step;
  double from = segmentTime(segment, step);
  const int halvings = isWide(&rollout->enclosure) ? kHalvingsInTube : GUARD_HALVINGS;
  for (int depth = 0;;) {
    const double span = segment->step / (1 << depth);
    bool doubtful = false;
    aroundCubic(&rollout->enclosure, segment, points, from, span);
    const double bound =
        boundClearance(filter, obstacle, rollout->enclosure.low, rollout->enclosure.high, from, from + span, &doubtful);
    const bool isClear = bound >= rollout->floor;
    if (isClear && !(doubtful && depth < halvings && pursuesDoubt(rollout))) {
      while (depth > 0 && !waiting[depth - 1]) {
        depth--;
      }
      if (depth == 0) {
        return bound;
      }
      waiting[depth - 1] = false;
      points = rollout->halves[depth - 1] + 3;
      from = laterFrom[depth - 1];
      continue;
    }
    if (!isClear && (depth == halvings || rollout->halvingsLeft-- <= 0)) {
      return bound;
    }
    halveCubic(points, rollout->halves[depth]);
    points = rollout->halves[depth];
    laterFrom[depth] = from + span / 2;
    const double found = clearanceFrom(filter, obstacle, points[3], laterFrom[depth]);
    if (!(found >= rollout->floor)) {
      return found;
    }
    waiting[depth++] = true;
  }
}

// Harm at the horizon counts for a tenth, since there is time to avert it.
static void noteHarm(Rollout* rollout, int position, int step, double clearance) {
  if (!(clearance >= rollout->floor)) {
    const double weight = 1 - 0.9 * lesser(1, segmentTime(&rollout->segment, step) / kHorizon);
    const double violation = isnan(clearance) ? INF : rollout->floor - clearance;
    const double depth = greater(weight * violation, DBL_MIN);
    rollout->depth = greater(rollout->depth, violation);
    rollout->accrued += depth * rollout->segment.step / kHorizon;
    if (depth > rollout->deepest) {
      rollout->deepest = depth;
      rollout->culprit = position;
    }
  }
}

static void inspectSegment(Filter* filter) {
  Rollout* rollout = &filter->rollout;
  PathSegment* segment = &rollout->segment;
  for (int i = 0; i < filter->obstacleCount; i++) {
    Obstacle* obstacle = &filter->obstacles[i];
    bool doubtful = false;
    aroundSegment(&rollout->enclosure, segment);
#if !HAS_TABLE
    if (boxCovers(filter, rollout->enclosure.low, rollout->enclosure.high)) {
      continue;
    }
#endif
    const double bound = boundClearance(filter, obstacle, rollout->enclosure.low, rollout->enclosure.high,
                                        segment->start, rollout->ahead, &doubtful);
    if (bound >= rollout->floor && !doubtful) {
      continue;
    }
    for (int k = 0; k < segment->steps && harmOf(rollout) <= rollout->harmLimit; k++) {
      const double end = clearanceFrom(filter, obstacle, segment->points[3 * k + 3], segmentTime(segment, k + 1));
      noteHarm(rollout, i, k, end >= rollout->floor ? lowestOnStep(filter, obstacle, k) : end);
    }
  }
}

// Holds an input for some time under constant disturbances, and returns whether the harm is within its limit.
static bool holdInCase(Filter* filter, const double* input, const double* disturbances, double duration) {
  Rollout* rollout = &filter->rollout;
  PathSegment* segment = &rollout->segment;
  const double end = rollout->ahead + duration;
  PathTracer tracer =
      beginTrace(rollout->ahead, duration, lesser(filter->coarseStep, 2 * filter->fineStep), kPathTolerance);
  holdEnclosure(&rollout->enclosure, rollout->ahead);
  holdInput(filter, input, disturbances);
  while (tracer.left > 0) {
    if (!traceNext(filter, &tracer, segment, rollout->state)) {
      rollout->deepest = INF;
      return false;
    }
    rollout->ahead = tracer.left > 0 ? segmentTime(segment, segment->steps) : end;
    inspectSegment(filter);
    passSegment(&rollout->enclosure, segment);
    if (harmOf(rollout) > rollout->harmLimit) {
      return false;
    }
  }
  return true;
}

// The same for a knot of a tube, with all of the tube around it.
static bool holdKnot(Filter* filter, const Tube* tube, int knot) {
  Rollout* rollout = &filter->rollout;
  copyVector(tube->states[knot], rollout->state, NX);
  rollout->ahead = tube->times[knot];
  rollout->enclosure.tube = tube;
  rollout->enclosure.knot = knot;
  const bool isWithinLimit = holdInCase(filter, tube->inputs[knot], kMidpoints, knotDuration(tube, knot));
  rollout->enclosure.tube = NULL;
  return isWithinLimit;
}
