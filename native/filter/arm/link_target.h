// Another link of the same robot, that a link's spheres are measured to.
#pragma once

#include "arm/frames.h"
#include "arm/node_queue.h"
#include "proximity/body.h"

static inline double toNode(int node, const double* own) {
  const double* centre = kNodes[node].centre;
  return lengthOf(own[0] - centre[0], own[1] - centre[1], own[2] - centre[2]) - kNodes[node].radius;
}

// Returns the distance to the nearest leaf below a node, and writes that leaf; or else returns a limit.
static double toLink(const Frames* frames, int top, const double* point, double limit, int* nearest) {
  double own[3];
  for (int i = 0; i < 3; i++) {
    own[i] = inBody(frames, kNodes[top].body, point, i);
  }
  NodeQueue queue;
  queue.count = 0;
  queueNode(&queue, top, toNode(top, own));
  double least = limit;
  for (int node = nextNode(&queue, least); node >= 0; node = nextNode(&queue, least)) {
    if (kNodes[node].second < 0) {
      least = queue.gaps[queue.count];
      *nearest = node;
    } else {
      queueChildren(&queue, node, toNode(node + 1, own), toNode(kNodes[node].second, own));
    }
  }
  return least;
}
