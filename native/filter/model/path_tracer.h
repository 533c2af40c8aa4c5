// Integrates under the input that is held, one segment at a time, and controls the error along the very path that it
// follows. The error of a smooth f is estimated from the steps themselves. What their samples may have missed is
// bounded over the segment's box. A segment that is over the tolerance is halved.
#pragma once

#include "model/path_segment.h"
#include "model/plan_timing.h"

// A hold may take so many tries, besides one for each step of the longest kind. It is given up once an eighth of them
// are spent, if the rest would not suffice at that pace.
enum { kMostTries = 2048 };

typedef struct {
  double time, left, duration, longestStep;
  double tolerance;   // The error of a segment, as a share of each state's range.
  double span, step;  // The most that the next segment and each of its steps may last.
  int tries, mostTries;
} PathTracer;

static inline PathTracer beginTrace(double from, double duration, double step, double tolerance) {
  const PathTracer tracer = {from, duration,  duration,
                             step, tolerance, GUARD_SEGMENT_STEPS * step,
                             step, 0,         kMostTries + stepsFor(duration, step)};
  return tracer;
}

// Returns the largest error over its tolerance, or NaN.
static inline double excessOf(const PathSegment* segment, double tolerance) {
  double most = 0;
  for (int i = 0; i < NX; i++) {
    most = greater(most, segment->error[i] / (scaleOf(i) + segment->high[i] - segment->low[i]));
  }
  return most / tolerance;
}

static bool addRoughness(const Filter* filter, PathSegment* segment, double length) {
  const double pairs = segment->steps / 2.;
  if (isResolved(filter, segment->low, segment->high, filter->memo, pairs)) {
    return false;
  }
  double roughness[NX];
  boundRoughness(filter, segment->low, segment->high, filter->memo, pairs, roughness);
  for (int i = 0; i < NX; i++) {
    segment->error[i] += length * (isCorrected(filter) ? filter->mismatch.gain[i] * roughness[i] : roughness[i]);
  }
  return true;
}

// Traces the next segment, and moves a state to its end. Returns false, and leaves NaN in the state, if f is undefined
// on the path or cannot be integrated to the tolerance.
static bool traceNext(Filter* filter, PathTracer* tracer, PathSegment* segment, double* state) {
  while (++tracer->tries <= kMostTries / 8 ||
         tracer->tries <= tracer->mostTries * (1 - tracer->left / tracer->duration)) {
    const double length = tracer->left / greater(1, ceil(tracer->left / tracer->span - 1e-9));
    // The shortest segment needs no bound, which 0 / 0 does not have.
    const bool isShortest = length <= tracer->longestStep / 1048576;
    segment->start = tracer->time;
    segment->steps = (int)lesser(2 * stepsFor(length, 2 * tracer->step), GUARD_SEGMENT_STEPS);
    segment->step = length / segment->steps;
    traceSegment(filter, segment, state);
    const double smooth = excessOf(segment, tracer->tolerance);
    const double whole = smooth <= 1 && !isShortest && addRoughness(filter, segment, length)
                             ? excessOf(segment, tracer->tolerance)
                             : smooth;
    if (whole <= 1) {
      copyVector(segment->points[3 * segment->steps], state, NX);
      tracer->time += length;
      tracer->left -= length;
      // Doubling multiplies the estimate by 32, and the bound at a kink by 4.
      tracer->step = smooth < 1. / 32 ? lesser(tracer->longestStep, 2 * tracer->step) : tracer->step;
      tracer->span =
          lesser(whole - smooth < 0.25 ? 2 * tracer->span : tracer->span, GUARD_SEGMENT_STEPS * tracer->step);
      return true;
    }
    if (isShortest) {
      break;
    }
    tracer->span = length / 2;
    tracer->step = smooth <= 1 ? tracer->step : segment->step / 2;
  }
  for (int i = 0; i < NX; i++) {
    state[i] = UNDEFINED;
  }
  return false;
}
