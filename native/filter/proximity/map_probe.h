// Measures from a body in the plane to a map's cells that are not free. A pose is x, y and the angle. The gap is the
// least to any wall, which is exact. A body can be clear of every wall and wholly among such cells, so the map's own
// distance at the body's core counts too.
#pragma once

#include "measured/distance_map.h"
#include "proximity/tree_search.h"

// A point deep within a body, in its axes.
typedef struct {
  double u, v, depth;
} Core;

// In cells.
static const double kWallRounding = 1e-9;

// Returns the least gap to a wall on a box of poses, or NaN if that is not finite. Writes where the core is.
HELPER double searchWalls(TreeSearch* search, const guard_map* map, Body body, const Core* core, const Interval* pose,
                          double* at) {
  const Sweep* sweep = &search->sweep;
  search->drift = 0;
  search->ofWalls = true;
  searchDuring(search, -1, 1);
  if (!placeSweep(&search->sweep, body, pose)) {
    return UNDEFINED;
  }
  at[0] = sweep->x + (sweep->cosine * core->u - sweep->sine * core->v);
  at[1] = sweep->y + (sweep->sine * core->u + sweep->cosine * core->v);
  return leastGap(search, &map->walls, INF);
}

// In free space the map's distance is over half the true one, so doubled it never decides.
HELPER double gapOfCore(const Core* core, double distance) { return distance + greater(0, distance) - core->depth; }

HELPER double roundingOnMap(const guard_map* map, const TreeSearch* search) {
  return kWallRounding * map->frame.resolution + roundingOf(&search->sweep);
}

HELPER double mapGapAt(const guard_map* map, Body body, const Core* core, const double* pose) {
  const Interval box[] = {intervalAt(pose[0]), intervalAt(pose[1]), intervalAt(pose[2])};
  TreeSearch search;
  double at[2] = {0};
  const double least = searchWalls(&search, map, body, core, box, at);
  return isnan(least) ? least
                      : lesser(least, gapOfCore(core, mapAt(&map->frame, map->words, at[0], at[1]))) -
                            roundingOnMap(map, &search);
}

HELPER Interval mapGapInterval(const guard_map* map, Body body, const Core* core, const Interval* pose) {
  TreeSearch search;
  double at[2] = {0};
  double least = searchWalls(&search, map, body, core, pose, at);
  if (isnan(least)) {
    return intervalAll();
  }
  const double slack = slackOf(&search.sweep);
  double most = INF;
  // A body that starts in the free space and touches no wall stays in it.
  if (least <= 0 || mapAt(&map->frame, map->words, at[0], at[1]) <= 0) {
    const Interval range = mapInterval(&map->frame, map->words, intervalOf(at[0] - slack, at[0] + slack),
                                       intervalOf(at[1] - slack, at[1] + slack));
    least = lesser(least, gapOfCore(core, range.low));
    most = gapOfCore(core, range.high);
  }
  return intervalOf(least - 4 * roundingOnMap(map, &search), lesser(most, gapToNearest(&search) + slack));
}
