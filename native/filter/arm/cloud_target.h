// A cloud that a link's spheres are measured to. Its pose is the time.
#pragma once

#include "proximity/cloud_probe.h"

// Places a search for one point, and returns the cloud's tree.
static BallTree placeInCloud(TreeSearch* search, const Filter* filter, int number, Interval time) {
  const struct guard_cloud* cloud = &filter->clouds[number];
  const BallTree tree = {cloud->balls, cloud->boxes, cloud->count, cloud->depth};
  const Body point = {0, 0, 0, 0, 0, 0, true, NULL};
  const Interval origin[] = {intervalAt(0), intervalAt(0), intervalAt(0)};
  placeSweep(&search->sweep, point, origin);
  search->drift = kClouds[number].drift;
  search->ofWalls = false;
  searchDuring(search, time.low - cloud->time, (cloud->moves ? time.high : time.low) - cloud->time);
  return tree;
}

static double toCloud(TreeSearch* search, const BallTree* tree, const double* point, double limit) {
  if (tree->count == 0 || !(fabs(search->from) + fabs(search->to) < 1e100)) {
    return tree->count == 0 ? kFarGap : -INF;
  }
  search->sweep.x = point[0];
  search->sweep.y = point[1];
  search->sweep.z = point[2];
  const double least = leastGap(search, tree, limit);
  return least < limit ? least - roundingOf(&search->sweep) : limit;
}

// Returns by how much the last distance may be greater at some of the times.
static double spreadOfCloud(const TreeSearch* search) {
  TreeSearch middle = *search;
  searchDuring(&middle, search->middle, search->middle);
  const double* velocity = search->nearest + kVelocity;
  const double speed = lengthOf(velocity[0], velocity[1], velocity[2]) + search->drift;
  return gapToNearest(&middle) + speed * search->half + 2 * (kGapRounding + roundingOf(&search->sweep)) - search->least;
}
