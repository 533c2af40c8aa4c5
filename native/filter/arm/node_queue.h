// The nodes that a search of a hierarchy has yet to visit. It goes depth first, to the nearer child.
#pragma once

#include "storage/exported.h"

typedef struct {
  int nodes[kTreeDepth + 1];
  double gaps[kTreeDepth + 1];
  int count;
} NodeQueue;

static inline void queueNode(NodeQueue* queue, int node, double gap) {
  queue->nodes[queue->count] = node;
  queue->gaps[queue->count++] = gap;
}

static inline void queueChildren(NodeQueue* queue, int node, double toFirst, double toSecond) {
  const bool isInOrder = toFirst <= toSecond;
  queueNode(queue, isInOrder ? kNodes[node].second : node + 1, isInOrder ? toSecond : toFirst);
  queueNode(queue, isInOrder ? node + 1 : kNodes[node].second, isInOrder ? toFirst : toSecond);
}

// Returns the next node whose gap is below a bar, or -1. Its gap is then just past the queue's end.
static inline int nextNode(NodeQueue* queue, double bar) {
  while (queue->count > 0) {
    if (queue->gaps[--queue->count] < bar) {
      return queue->nodes[queue->count];
    }
  }
  return -1;
}
