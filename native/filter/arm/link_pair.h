// The search for the least gap between a hierarchy of spheres and its target.
#pragma once

#include "arm/target.h"

// Bounds the change of the gap while each joint moves by up to some amount.
static double sweepPair(const Frames* frames, const LinkPair* pair, const double* moves) {
  return sweepNode(frames, pair->top, pair->ancestor, moves) +
         (pair->otherTop < 0 ? 0 : sweepNode(frames, pair->otherTop, pair->ancestor, moves));
}

// Returns a node's gap. Beyond a limit, it may be infinity.
static double gapOfNode(Target* target, const LinkPair* pair, int node, double limit) {
  locateNode(&target->frames, node, target->point);
  const double reach = limit + kNodes[node].radius;
  const double distance = toTarget(target, pair, reach);
  return distance >= lower(reach, kFarGap) ? INF : distance - kNodes[node].radius;
}

// Returns the gap and writes its leaf, or returns a limit if the gap is no less. It may settle for a leaf that is
// further from an edge than the nearest by some share, and then returns less.
static double searchPair(Target* target, const LinkPair* pair, double limit, double edge, double looseness, int* leaf) {
  NodeQueue queue;
  queue.count = 0;
  queueNode(&queue, pair->top, gapOfNode(target, pair, pair->top, limit));
  double bar = limit;
  for (int node = nextNode(&queue, bar); node >= 0; node = nextNode(&queue, bar)) {
    const double gap = queue.gaps[queue.count];
    if (kNodes[node].second < 0 || gap <= -kFarGap) {
      bar = looseness > 0 ? gap - looseness * fabs(gap - edge) : gap;
      *leaf = node;
    } else {
      const double toFirst = gapOfNode(target, pair, node + 1, bar);
      queueChildren(&queue, node, toFirst, gapOfNode(target, pair, kNodes[node].second, bar));
    }
  }
  return bar;
}

// Writes the slopes of the last gap of a node by the pose, and returns whether it has any.
static bool writePairSlopes(const Target* target, const LinkPair* pair, double* slopes) {
  double direction[3];
  awayFromTarget(target, direction);
  const double length = lengthOf(direction[0], direction[1], direction[2]);
  for (int i = 0; i < 3; i++) {
    direction[i] /= length;
  }
  memset(slopes, 0, NU * sizeof *slopes);
  addJointSlopes(&target->frames, kNodes[pair->top].body, target->point, direction, 1, slopes);
  if (pair->otherTop >= 0) {
    addJointSlopes(&target->frames, kNodes[pair->otherTop].body, target->point, direction, -1, slopes);
  }
  writeTargetSlopes(target, direction, slopes + NU);
  return length > 0;
}
