// Balls that may move at constant velocities, in a complete binary tree of boxes. Node 1 is the root, and the nodes 2 k
// and 2 k + 1 halve the balls of node k. The boxes are right whatever the order of the balls, which only gives speed.
#pragma once

#include "elementary/arithmetic.h"

typedef struct guard_ball_tree BallTree;

// Where a ball's numbers are, and how many a ball and a box have.
enum { kVelocity = GUARD_AXES, kRadius = 2 * GUARD_AXES, kBall = GUARD_BALL, kBox = 2 * GUARD_BALL };

// No tree is as deep.
enum { kDeepest = 30 };

// Widens a box for rounding, as a share of its coordinates.
static const double kBoxRounding = 1e-13;

// Returns the z of a centre or of a velocity.
HELPER double heightOf(const double* vector) { return GUARD_AXES == 3 ? vector[GUARD_AXES - 1] : 0; }

// Returns the first ball of a node at some depth. That of the node after the last is the count.
HELPER size_t firstBall(int count, int node, int depth) {
  return (size_t)((uint64_t)count * (uint64_t)(node - (1 << depth)) >> depth);
}

// Returns the depth of the leaves, given the room for boxes. A large tree has large leaves, since building it then
// costs more than searching it.
HELPER int depthFor(int count, int boxes) {
  int depth = 0;
  while ((count > 20000 ? 96 : 8) << depth < count && 4 << depth <= boxes) {
    depth++;
  }
  return depth;
}

HELPER void swapBalls(double* one, double* other) {
  double held[kBall];
  memcpy(held, one, sizeof held);
  memmove(one, other, sizeof held);
  memcpy(other, held, sizeof held);
}

// Moves the balls that are lower along an axis before the middle one, by Hoare's selection. Its work is bounded, so an
// unlucky order leaves them only roughly parted.
HELPER void partBalls(double* balls, int count, int middle, int axis) {
  double* first = balls;
  double* last = balls + (size_t)(count - 1) * kBall;
  const double* wanted = balls + (size_t)middle * kBall;
  for (int64_t work = 6 * (int64_t)count; first < last && work > 0; work -= (last - first) / kBall) {
    const double pivot = wanted[axis];
    double* low = first;
    double* high = last;
    for (;; low += kBall, high -= kBall) {
      while (low[axis] < pivot) {
        low += kBall;
      }
      while (high[axis] > pivot) {
        high -= kBall;
      }
      if (low >= high) {
        break;
      }
      swapBalls(low, high);
    }
    first = wanted > high ? high + kBall : wanted == low && low == high ? last : first;
    last = wanted < low ? low - kBall : last;
  }
}

// Returns the axis along which a sample of some balls is widest.
HELPER int widestAxis(const double* balls, int count) {
  int widest = 0;
  double most = 0;
  for (int axis = 0; axis < GUARD_AXES; axis++) {
    double low = INF;
    double high = -INF;
    for (int i = 0; i < count; i += 1 + count / 64) {
      const double x = balls[(size_t)i * kBall + (size_t)axis];
      low = x < low ? x : low;
      high = x > high ? x : high;
    }
    widest = high - low > most ? axis : widest;
    most = high - low > most ? high - low : most;
  }
  return widest;
}

// Writes the least and then the most of each number in some rows of a ball's length.
HELPER void findRanges(const double* rows, size_t count, double* ranges) {
  for (size_t k = 0; k < kBall; k++) {
    double low = INF;
    double high = -INF;
    for (size_t at = k; at < count * kBall; at += kBall) {
      low = rows[at] < low ? rows[at] : low;
      high = rows[at] > high ? rows[at] : high;
    }
    ranges[k] = low;
    ranges[kBall + k] = high;
  }
}

// Orders some finite balls, of which there is at least one, and fills the boxes of a tree of some depth.
HELPER void buildTree(double* balls, int count, int depth, double* boxes) {
  for (int level = 0; level < depth; level++) {
    for (int node = 1 << level; node < 2 << level; node++) {
      const size_t from = firstBall(count, node, level);
      const int size = (int)(firstBall(count, node + 1, level) - from);
      const int middle = (int)(firstBall(count, 2 * node + 1, level + 1) - from);
      partBalls(balls + from * kBall, size, middle, widestAxis(balls + from * kBall, size));
    }
  }
  for (int node = (2 << depth) - 1; node > 0; node--) {
    double* box = boxes + (size_t)node * kBox;
    if (node >= 1 << depth) {
      const size_t from = firstBall(count, node, depth);
      findRanges(balls + from * kBall, firstBall(count, node + 1, depth) - from, box);
    } else {
      findRanges(box + (size_t)node * kBox, 4, box);
    }
  }
  // A box of equal numbers is not widened, so that a search passes over duplicates.
  for (double* box = boxes + kBox; box < boxes + ((size_t)2 << depth) * kBox; box += kBox) {
    for (int k = 0; k < kBall; k++) {
      const double low = box[k];
      const double high = box[kBall + k];
      box[k] = (low + high) / 2;
      box[kBall + k] = low == high ? 0 : (high - low) / 2 + kBoxRounding * (fabs(low) + fabs(high));
    }
  }
}
