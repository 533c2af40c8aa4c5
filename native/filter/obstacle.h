// An obstacle's frame, z = R (x - offset - velocity ahead), where R turns a pose back by angle + rate ahead; and its
// shift.
#pragma once

#include "relief.h"

typedef struct guard_obstacle Obstacle;

static inline void toLocal(Obstacle* obstacle, const double* state, double ahead, double* local) {
  for (int i = 0; i < NX; i++) {
    local[i] = state[i] - obstacle->offset[i] - obstacle->velocity[i] * ahead;
  }
  if (kPairCount > 0 && obstacle->turned) {
    const double by = -(obstacle->angle + obstacle->rate * ahead);
    const double sine = rememberedSin(by, obstacle->memo);
    const double cosine = rememberedCos(by, obstacle->memo);
    for (int k = 0; k < kPairCount; k++) {
      const double x = local[kPairs[k][0]];
      const double y = local[kPairs[k][1]];
      local[kPairs[k][0]] = cosine * x - sine * y;
      local[kPairs[k][1]] = sine * x + cosine * y;
    }
    if (kHasHeading) {
      local[kHeading] += by;
    }
  }
}

static inline void spotFrom(Obstacle* obstacle, const double* state, double ahead, Spot* spot) {
  double local[NX];
  toLocal(obstacle, state, ahead, local);
  spotOf(local, obstacle->placed, spot);
}

// Returns h, without the shift.
static inline double constraintFrom(Obstacle* obstacle, const double* state, double ahead) {
  double local[NX];
  toLocal(obstacle, state, ahead, local);
  return constraintAt(local);
}

// Replaces a box by one that holds all its turned images, at all times within a span.
static void turnBox(Obstacle* obstacle, double* low, double* high, double from, double to) {
  const double middle = -(obstacle->angle + obstacle->rate * (from + to) / 2);
  const double swing = fabs(obstacle->rate * (to - from)) / 2;
  const double sine = rememberedSin(middle, obstacle->memo);
  const double cosine = rememberedCos(middle, obstacle->memo);
  for (int k = 0; k < kPairCount; k++) {
    const int i = kPairs[k][0];
    const int j = kPairs[k][1];
    const double x = (low[i] + high[i]) / 2;
    const double y = (low[j] + high[j]) / 2;
    const double centreX = cosine * x - sine * y;
    const double centreY = sine * x + cosine * y;
    double halfX = fabs(cosine) * (high[i] - x) + fabs(sine) * (high[j] - y);
    double halfY = fabs(sine) * (high[i] - x) + fabs(cosine) * (high[j] - y);
    // A further turn by e moves x by at most |x| (1 - cos e) + |y| |sin e|, and y likewise.
    const double farX = fabs(centreX) + halfX;
    const double farY = fabs(centreY) + halfY;
    const double along = lesser(2, swing * swing / 2);
    const double across = lesser(1, swing);
    halfX += farX * along + farY * across;
    halfY += farY * along + farX * across;
    low[i] = centreX - halfX;
    high[i] = centreX + halfX;
    low[j] = centreY - halfY;
    high[j] = centreY + halfY;
  }
  if (kHasHeading) {
    low[kHeading] += middle - swing;
    high[kHeading] += middle + swing;
  }
}

// Returns a number that h is not below, in a box of the world and a span of time ahead.
static double constraintBound(Obstacle* obstacle, const double* low, const double* high, double from, double to) {
  double lower[NX];
  double upper[NX];
  for (int i = 0; i < NX; i++) {
    const double velocity = obstacle->velocity[i];
    lower[i] = low[i] - obstacle->offset[i] - velocity * (velocity > 0 ? to : from);
    upper[i] = high[i] - obstacle->offset[i] - velocity * (velocity > 0 ? from : to);
  }
  if (kPairCount > 0 && obstacle->turned) {
    turnBox(obstacle, lower, upper, from, to);
  }
  return boundConstraint(lower, upper);
}

// Returns the speed of a move relative to the obstacle, over the obstacle's own: not finite at rest.
static double slipOf(const Obstacle* obstacle, const double* from, const double* to, double duration) {
  const int x = kPairs[0][0];
  const int y = kPairs[0][1];
  double relative = 0;
  double own = 0;
  for (int i = 0; i < NX; i++) {
    double velocity = obstacle->velocity[i];
    if (obstacle->turned && (i == x || i == y)) {
      velocity += obstacle->rate * (i == x ? obstacle->offset[y] - from[y] : from[x] - obstacle->offset[x]);
    }
    const double speed = (to[i] - from[i]) / duration - velocity;
    relative += obstacle->placed[i] ? speed * speed : 0;
    own += velocity * velocity;
  }
  return sqrt(relative / own);
}

static inline double shiftOf(const Obstacle* obstacle, double time) {
  return obstacle->shiftAt ? obstacle->shiftAt(time, obstacle->context) : obstacle->shift;
}

// Below zero, alpha never asks for a faster return than the table promises.
static double alphaOf(const Filter* filter, double value) {
  const double slope = filter->settings.slope;
  if (value >= 0) {
    return slope * value;
  }
  double chosen;
  evaluateAlpha(&value, &chosen);
  return kHasAlpha ? chosen : 2 * kGamma * (1 / (1 + exponential(-slope * value / 4)) - 0.5);
}

// Checks 0 <= lambda <= Lambda, and lambda' >= alpha(-lambda) over one period.
static void watchShift(const Filter* filter, Obstacle* obstacle, double now, double next) {
  const double tolerance = 1e-6;
  const double rate = (next - now) / filter->settings.period;
  obstacle->breached = obstacle->breached || !isfinite(now) || now < -tolerance || now > kLargestShift + tolerance ||
                       (rate < 0 && rate < alphaOf(filter, -now) - tolerance);
}
