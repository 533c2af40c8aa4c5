// Finds the least gap from a sweep to the balls of a tree, over a span of time.
#pragma once

#include "measured/ball_tree.h"
#include "proximity/passage.h"

typedef struct {
  Sweep sweep;
  // The span, in the time since the balls were where the tree has them: its ends, its middle, half its length, and its
  // furthest from 0.
  double from, to, middle, half, longest;
  double drift, least;
  const double* nearest;  // The ball that gave the least gap.
  bool ofWalls;
} TreeSearch;

HELPER void searchDuring(TreeSearch* search, double from, double to) {
  search->from = from;
  search->to = to;
  search->middle = (from + to) / 2;
  search->half = (to - from) / 2 * kStretch;
  search->longest = fabs(search->middle) + search->half;
}

// Returns the gap between the boxes round the sweep and round a ball's path.
HELPER double roughGap(const TreeSearch* search, const double* ball) {
  double centre[GUARD_AXES];
  double halves[GUARD_AXES];
  for (int axis = 0; axis < GUARD_AXES; axis++) {
    centre[axis] = ball[axis] + ball[kVelocity + axis] * search->middle;
    halves[axis] = fabs(ball[kVelocity + axis]) * search->half;
  }
  return toWorldBox(&search->sweep, centre, halves) - ball[kRadius] - search->drift * search->longest;
}

// Bounds that from below for the balls in a box.
HELPER double gapToNode(const TreeSearch* search, const double* box) {
  const double* ranges = box + kBall;
  double centre[GUARD_AXES];
  double halves[GUARD_AXES];
  for (int axis = 0; axis < GUARD_AXES; axis++) {
    const double velocity = box[kVelocity + axis];
    centre[axis] = box[axis] + velocity * search->middle;
    halves[axis] = ranges[axis] + ranges[kVelocity + axis] * search->longest + fabs(velocity) * search->half;
  }
  return toWorldBox(&search->sweep, centre, halves) - (box[kRadius] + ranges[kRadius]) -
         search->drift * search->longest;
}

HELPER Ball ballAt(const TreeSearch* search, const double* ball, double time) {
  const Sweep* sweep = &search->sweep;
  const double x = ball[0] + ball[kVelocity] * time;
  const double y = ball[1] + ball[kVelocity + 1] * time;
  const double z = heightOf(ball) + heightOf(ball + kVelocity) * time;
  const Ball moved = {ownU(sweep, x, y), ownV(sweep, x, y), ownW(sweep, z), search->drift * fabs(time)};
  return moved;
}

HELPER double closeGap(const TreeSearch* search, const double* ball) {
  Passage passage = {&search->sweep, ballAt(search, ball, search->from), ballAt(search, ball, search->to), 0};
  return passageGap(&passage, search->ofWalls) - ball[kRadius];
}

HELPER void scanLeaf(TreeSearch* search, const BallTree* tree, int node) {
  const bool isRough = search->sweep.body.end > 0 || search->half > 0 || !isOnePose(&search->sweep);
  const double* end = tree->balls + kBall * firstBall(tree->count, node + 1, tree->depth);
  for (const double* ball = tree->balls + kBall * firstBall(tree->count, node, tree->depth); ball < end;
       ball += kBall) {
    double gap = roughGap(search, ball);
    gap = gap < search->least && isRough ? higher(closeGap(search, ball), gap) : gap;
    if (gap < search->least) {
      search->least = gap;
      search->nearest = ball;
    }
  }
}

// Returns the least gap, or over poses or times a bound on it. The tree must hold a ball. It ignores balls beyond a
// limit.
HELPER double leastGap(TreeSearch* search, const BallTree* tree, double limit) {
  int waiting[kDeepest + 1];
  double bounds[kDeepest + 1];
  search->least = limit;
  search->nearest = tree->balls;
  waiting[0] = 1;
  bounds[0] = -INF;
  for (int count = 1; count > 0;) {
    int node = waiting[--count];
    double bound = bounds[count];
    while (bound < search->least && node < 1 << tree->depth) {
      const double first = gapToNode(search, tree->boxes + (size_t)node * 2 * kBox);
      const double second = gapToNode(search, tree->boxes + (size_t)node * 2 * kBox + kBox);
      node = 2 * node + (second <= first);
      bound = lower(first, second);
      waiting[count] = node ^ 1;
      bounds[count++] = higher(first, second);
    }
    if (bound < search->least) {
      scanLeaf(search, tree, node);
    }
  }
  // Only numbers that overflow leave no ball nearer than infinity.
  return search->least < INF ? search->least - search->sweep.body.radius : -INF;
}

// Returns the gap to the nearest ball alone, at the centre pose.
HELPER double gapToNearest(TreeSearch* search) {
  spreadSweep(&search->sweep, 0, 0, 0);
  return closeGap(search, search->nearest) - search->sweep.body.radius;
}
