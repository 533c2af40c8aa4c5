// Measures from a body to a cloud. A pose is x, y, the angle or z, and the time. At the time t, a point is within its
// radius + drift |t - t0| of p + v (t - t0).
#pragma once

#include "proximity/tree_search.h"
#include "storage/exported.h"

static const double kGapRounding = 1e-9;

// Returns the least gap on a box of poses, or NaN if that is not finite.
HELPER double searchCloud(TreeSearch* search, const Filter* filter, int number, Body body, const Interval* pose) {
  const struct guard_cloud* cloud = &filter->clouds[number];
  const BallTree tree = {cloud->balls, cloud->boxes, cloud->count, cloud->depth};
  search->drift = kClouds[number].drift;
  search->ofWalls = false;
  searchDuring(search, pose[3].low - cloud->time, pose[3].high - cloud->time);
  if (!(fabs(search->from) + fabs(search->to) < 1e100) || !placeSweep(&search->sweep, body, pose)) {
    return UNDEFINED;
  }
  return cloud->count > 0 ? lower(kFarGap, leastGap(search, &tree, INF)) : kFarGap;
}

HELPER double cloudGapAt(const Filter* filter, int number, Body body, const double* pose) {
  const Interval box[] = {intervalAt(pose[0]), intervalAt(pose[1]), intervalAt(pose[2]), intervalAt(pose[3])};
  TreeSearch search;
  return searchCloud(&search, filter, number, body, box);
}

HELPER Interval cloudGapInterval(const Filter* filter, int number, Body body, const Interval* pose) {
  if (filter->clouds[number].count == 0) {
    return intervalAt(kFarGap);
  }
  TreeSearch search;
  const double least = searchCloud(&search, filter, number, body, pose);
  if (isnan(least)) {
    return intervalOf(-INF, kFarGap);
  }
  const double* velocity = search.nearest + kVelocity;
  const double speed = lengthOf(velocity[0], velocity[1], heightOf(velocity)) + search.drift;
  const double change = slackOf(&search.sweep) + speed * search.half;
  searchDuring(&search, search.middle, search.middle);
  const double rounding = kGapRounding + roundingOf(&search.sweep);
  return intervalOf(least - rounding, lower(kFarGap, gapToNearest(&search) + change + rounding));
}
