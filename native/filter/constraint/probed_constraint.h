// The one constraint of a problem's filter: a formula in the states, the parameters, and gaps that are measured outside
// it. If it depends on the time, that is the last state. So it is never placed, and needs no time ahead.
#pragma once

#include "storage/exported.h"

// An export writes how each gap is measured from its pose.
#include "gaps.h"

typedef struct guard_obstacle Obstacle;

static inline void moveObstacles(Filter* filter, double now, double span) {
  (void)span;
  filter->time = now;
}

static inline bool isStill(const Obstacle* obstacle) {
  (void)obstacle;
  return true;
}

static inline bool isKnownForEver(const Obstacle* obstacle) { return isStill(obstacle); }

// Returns whether h changes with the state that is the time.
static bool variesInTime(const Filter* filter) {
  bool varies = kUsesTime;
  (void)filter;
#if HAS_CLOUDS
  for (int k = 0; k < GUARD_CLOUDS; k++) {
    varies |= filter->clouds[k].moves;
  }
#endif
  return varies;
}

#if HAS_CLOUDS
// Returns a number that is at least 0 where the passing of time cannot break h, as at rest under "apart, or at rest".
// It is h with each gap at its worst if its cloud moves, and else large.
static double shelterAt(const Filter* filter, const double* state) {
  if (kUsesTime || !variesInTime(filter)) {
    return kUsesTime ? -INF : INF;
  }
  double arguments[NX + kGapCount];
  double value;
  copyVector(state, arguments, NX);
  for (int k = 0; k < kGapCount; k++) {
    arguments[NX + k] = kCloudOfGap[k] >= 0 && filter->clouds[kCloudOfGap[k]].moves ? -kFarGap : kFarGap;
  }
  evaluateConstraint(filter, arguments, &value);
  return value;
}
#endif

// Writes the formula's arguments: a state, and then its gaps.
static void completeState(const Filter* filter, const double* state, double* arguments) {
  double poses[kPoseCount + 1];
  copyVector(state, arguments, NX);
  evaluatePoses(filter, state, poses);
  evaluateGaps(filter, poses, INF, arguments + NX);
}

static double clearanceFrom(const Filter* filter, const Obstacle* obstacle, const double* state, double ahead) {
  (void)obstacle, (void)ahead;
  double arguments[NX + kGapCount];
  double value;
  completeState(filter, state, arguments);
  evaluateConstraint(filter, arguments, &value);
  return value;
}

#if !HAS_ROBOT
// Writes the parts of which the clearance is the least.
static void clearanceParts(const Filter* filter, const Obstacle* obstacle, const double* state, double ahead,
                           double* parts) {
  (void)obstacle, (void)ahead;
  double arguments[NX + kGapCount];
  completeState(filter, state, arguments);
  evaluateParts(filter, arguments, parts);
}
#endif

static double boundFormula(const Filter* filter, const double* low, const double* high, const Interval* gaps,
                           bool* doubtful) {
  double least[NX + kGapCount];
  double most[NX + kGapCount];
  for (int i = 0; i < NX + kGapCount; i++) {
    least[i] = i < NX ? low[i] : gaps[i - NX].low;
    most[i] = i < NX ? high[i] : gaps[i - NX].high;
  }
  Interval value;
  boundConstraint(filter, least, most, &value, doubtful);
  return value.low;
}

#if HAS_LINKS
// A robot's gap is first shown to be this much above the floor, and then so many times as large.
static const double kLeastSpare = 0.002;
static const double kMoreSpare = 5;

// Returns whether a bound would reach the floor, were the gaps that were cut short vast.
static bool needsMore(const Filter* filter, const double* low, const double* high, Interval* gaps, double enough) {
  bool wasCut = false;
  bool doubtful = false;
  for (int k = 0; k < kGapCount && enough > 0 && enough < kFarGap; k++) {
    if (gaps[k].low == enough) {
      gaps[k] = intervalAt(kFarGap);
      wasCut = true;
    }
  }
  return wasCut && boundFormula(filter, low, high, gaps, &doubtful) >= filter->rollout.floor;
}
#endif

// Returns a number that the clearance is not below in a box. Sets doubtful if it may be undefined there.
static double boundClearance(const Filter* filter, const Obstacle* obstacle, const double* low, const double* high,
                             double from, double to, bool* doubtful) {
  (void)obstacle, (void)from, (void)to;
  Interval poses[kPoseCount + 1];
  Interval gaps[kGapCount + 1];
  boundPoses(filter, low, high, poses, doubtful);
#if HAS_LINKS
  const double least = kGrowsWithGaps ? filter->rollout.floor : INF;
  double enough = least + kLeastSpare;
  for (;;) {
    bool isInDoubt = false;
    boundGaps(filter, poses, enough, gaps);
    const double bound = boundFormula(filter, low, high, gaps, &isInDoubt);
    if (bound >= least || !needsMore(filter, low, high, gaps, enough)) {
      *doubtful |= isInDoubt;
      return bound;
    }
    enough *= kMoreSpare;
  }
#else
  boundGaps(filter, poses, INF, gaps);
  return boundFormula(filter, low, high, gaps, doubtful);
#endif
}
