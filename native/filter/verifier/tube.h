// Boxes around a simulated path, widened by the errors of all its steps so far. Each state's errors are summed.
#pragma once

#include "model/path_segment.h"

typedef struct guard_tube Tube;

static inline void startTube(Tube* tube) {
  memset(tube->drift, 0, sizeof tube->drift);
  tube->heldFrom = UNDEFINED;
}

// Starts a hold. One from the same time as the last takes its place, as another case of it.
static inline void holdTube(Tube* tube, double from) {
  for (int i = 0; i < NX; i++) {
    tube->drift[i] = tube->driftAtHold[i] = from == tube->heldFrom ? tube->driftAtHold[i] : tube->drift[i];
  }
  tube->heldFrom = from;
}

static inline void passSegment(Tube* tube, const PathSegment* segment) {
  for (int i = 0; i < NX; i++) {
    tube->drift[i] += segment->error[i];
  }
}

static inline void aroundSegment(Tube* tube, const PathSegment* segment) {
  for (int i = 0; i < NX; i++) {
    tube->low[i] = segment->low[i] - tube->drift[i] - segment->error[i];
    tube->high[i] = segment->high[i] + tube->drift[i] + segment->error[i];
  }
}

// The error grows with the segment's time, so a path may start on the very edge of a constraint.
static void aroundCubic(Tube* tube, const PathSegment* segment, double (*points)[NX], double from, double span) {
  const double length = segment->steps * segment->step;
  const double share = (from - segment->start) / length;
  const double growth = span / length / 3;
  for (int i = 0; i < NX; i++) {
    double least = INF;
    double most = -INF;
    for (int k = 0; k < 4; k++) {
      const double error = tube->drift[i] + (share + k * growth) * segment->error[i];
      least = points[k][i] - error < least ? points[k][i] - error : least;
      most = points[k][i] + error > most ? points[k][i] + error : most;
    }
    tube->low[i] = least;
    tube->high[i] = most;
  }
}

// Returns whether the last box is within a share of each state's range.
static bool isWithin(const Tube* tube, const PathSegment* segment, double share) {
  for (int i = 0; i < NX; i++) {
    const double own = tube->high[i] - tube->low[i] - 2 * (tube->drift[i] + segment->error[i]);
    if (kAxes[i].width > 0 && own > share * kAxes[i].width) {
      return false;
    }
  }
  return true;
}
