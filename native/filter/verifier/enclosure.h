// Boxes around a simulated path, widened by the errors of all its steps so far. Each state's errors are summed.
#pragma once

#include "model/path_segment.h"
#include "tube/tube.h"

typedef struct guard_enclosure Enclosure;

static inline void startEnclosure(Enclosure* enclosure) {
  memset(enclosure->drift, 0, sizeof enclosure->drift);
  enclosure->heldFrom = UNDEFINED;
}

// Returns whether it is widened by a tube.
static inline bool isWide(const Enclosure* enclosure) { return GUARD_TUBES && enclosure->tube; }

// Between its knots, a tube's radii are taken to change evenly.
static void addTube(Enclosure* enclosure, double from, double to) {
  const Tube* tube = enclosure->tube;
  const int knot = enclosure->knot;
  const double early = (from - tube->times[knot]) / knotDuration(tube, knot);
  const double late = (to - tube->times[knot]) / knotDuration(tube, knot);
  for (int i = 0; i < NX; i++) {
    const double growth = radiusAt(tube, knot + 1, i) - radiusAt(tube, knot, i);
    const double radius = radiusAt(tube, knot, i) + growth * (growth > 0 ? late : early);
    enclosure->low[i] -= radius;
    enclosure->high[i] += radius;
  }
}

// Starts a hold. One from the same time as the last takes its place, as another case of it.
static inline void holdEnclosure(Enclosure* enclosure, double from) {
  for (int i = 0; i < NX; i++) {
    enclosure->drift[i] = enclosure->driftAtHold[i] =
        from == enclosure->heldFrom ? enclosure->driftAtHold[i] : enclosure->drift[i];
  }
  enclosure->heldFrom = from;
}

static inline void passSegment(Enclosure* enclosure, const PathSegment* segment) {
  for (int i = 0; i < NX; i++) {
    enclosure->drift[i] += segment->error[i];
  }
}

static inline void aroundSegment(Enclosure* enclosure, const PathSegment* segment) {
  for (int i = 0; i < NX; i++) {
    enclosure->low[i] = segment->low[i] - enclosure->drift[i] - segment->error[i];
    enclosure->high[i] = segment->high[i] + enclosure->drift[i] + segment->error[i];
  }
  if (isWide(enclosure)) {
    addTube(enclosure, segment->start, segmentTime(segment, segment->steps));
  }
}

// The error grows with the segment's time, so a path may start on the very edge of a constraint.
static void aroundCubic(Enclosure* enclosure, const PathSegment* segment, double (*points)[NX], double from,
                        double span) {
  const double length = segment->steps * segment->step;
  const double share = (from - segment->start) / length;
  const double growth = span / length / 3;
  for (int i = 0; i < NX; i++) {
    double least = INF;
    double most = -INF;
    for (int k = 0; k < 4; k++) {
      const double error = enclosure->drift[i] + (share + k * growth) * segment->error[i];
      least = points[k][i] - error < least ? points[k][i] - error : least;
      most = points[k][i] + error > most ? points[k][i] + error : most;
    }
    enclosure->low[i] = least;
    enclosure->high[i] = most;
  }
  if (isWide(enclosure)) {
    addTube(enclosure, from, from + span);
  }
}

// Returns whether the last box is within a share of each state's range.
static bool isWithin(const Enclosure* enclosure, const PathSegment* segment, double share) {
  for (int i = 0; i < NX; i++) {
    const double own = enclosure->high[i] - enclosure->low[i] - 2 * (enclosure->drift[i] + segment->error[i]);
    if (kAxes[i].width > 0 && own > share * kAxes[i].width) {
      return false;
    }
  }
  return true;
}
