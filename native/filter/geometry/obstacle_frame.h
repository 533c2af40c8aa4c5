// An obstacle's frame, z = R (x - offset - velocity ahead), where R turns a pose back by angle + rate ahead.
// An offset or an angle belongs to the time of the next step, and moves on from there at its rate.
#pragma once

#include "storage/exported.h"

typedef struct guard_obstacle Obstacle;

static inline double movedOn(const Obstacle* obstacle, int i, double rate, double time) {
  return rate == 0 || isnan(obstacle->since[i]) ? obstacle->origin[i]
                                                : obstacle->origin[i] + rate * (time - obstacle->since[i]);
}

// Makes a time the present one, without a step. What no step has seen stays where it was put.
static void showFrameAt(Obstacle* obstacle, double time) {
  for (int i = 0; i < NX; i++) {
    obstacle->offset[i] = movedOn(obstacle, i, obstacle->velocity[i], time);
  }
  obstacle->angle = movedOn(obstacle, NX, obstacle->rate, time);
}

// Starts a step, to whose time all belongs that was placed since the last.
static void moveFrame(Obstacle* obstacle, double time) {
  for (int i = 0; i <= NX; i++) {
    obstacle->since[i] = isnan(obstacle->since[i]) ? time : obstacle->since[i];
  }
  showFrameAt(obstacle, time);
}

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

// Returns the speed of a move relative to the obstacle, over the obstacle's own: not finite at rest.
static double slip(const Obstacle* obstacle, const double* from, const double* to, double duration) {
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
