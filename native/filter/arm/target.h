// What a robot's spheres are measured to, with both of them placed.
#pragma once

#include "arm/link_target.h"
#include "arm/solid_target.h"
#if HAS_CLOUDS
#include "arm/cloud_target.h"
#endif

typedef struct {
  const ArmProbe* probe;
  Frames frames;
  double halves[NU];  // Of the box of the joints' positions, at whose middle the frames are.
  Interval pose[3];   // Its own.
  double point[3];    // The last that was measured from.
  int nearest;        // A link's leaf that was nearest to it.
#if HAS_CLOUDS
  TreeSearch search;
  BallTree tree;
#endif
} Target;

// Places them on a box of poses, and returns whether that is finite.
static bool placeTarget(Target* target, const Filter* filter, const ArmProbe* probe, const Interval* pose) {
  double middle[NU];
  double size = 0;
  memset(target, 0, sizeof *target);
  target->probe = probe;
  for (int j = 0; j < NU; j++) {
    middle[j] = (pose[j].low + pose[j].high) / 2;
    target->halves[j] = (pose[j].high - pose[j].low) / 2;
  }
  for (int i = 0; i < probe->arity; i++) {
    size += fabs(pose[i].low) + fabs(pose[i].high);
  }
  if (!(size < 1e100)) {
    return false;
  }
  memcpy(target->pose, pose + NU, (size_t)(probe->arity - NU) * sizeof *pose);
  placeFrames(&target->frames, middle);
  (void)filter;
#if HAS_CLOUDS
  if (probe->kind == kCloudTarget) {
    target->tree = placeInCloud(&target->search, filter, probe->cloud, target->pose[0]);
  }
#endif
  return true;
}

// Returns the signed distance from its point, or over poses a bound from below. It changes no faster than the point
// moves. Beyond a limit, the result may be that limit.
static inline double toTarget(Target* target, const LinkPair* pair, double limit) {
#if HAS_CLOUDS
  if (target->probe->kind == kCloudTarget) {
    return toCloud(&target->search, &target->tree, target->point, limit);
  }
#endif
  return pair->otherTop < 0 ? toSolid(target->probe, target->pose, target->point)
                            : toLink(&target->frames, pair->otherTop, target->point, limit, &target->nearest);
}

// Returns by how much the last distance may be greater at some of the poses.
static double spreadOfTarget(const Target* target) {
#if HAS_CLOUDS
  if (target->probe->kind == kCloudTarget) {
    return target->search.nearest ? spreadOfCloud(&target->search) : INF;
  }
#endif
  return spread(target->pose[0]) + spread(target->pose[1]) + spread(target->pose[2]);
}

// After a distance below its limit at one pose, writes a vector along which that grows.
static void awayFromTarget(const Target* target, double* direction) {
  if (target->probe->kind == kSolidTarget) {
    awayFromSolid(target->probe, target->pose, target->point, direction);
    return;
  }
  double nearest[3];
  locateNode(&target->frames, target->nearest, nearest);
#if HAS_CLOUDS
  for (int i = 0; i < 3 && target->search.nearest; i++) {
    nearest[i] = target->search.nearest[i] + target->search.nearest[kVelocity + i] * target->search.from;
  }
#endif
  for (int i = 0; i < 3; i++) {
    direction[i] = target->point[i] - nearest[i];
  }
}

// Then writes the distance's slopes by its own pose, given that vector of length 1.
static void writeTargetSlopes(const Target* target, const double* direction, double* slopes) {
  for (int i = 0; i < 3; i++) {
    slopes[i] = -direction[i];
  }
  (void)target;
#if HAS_CLOUDS
  if (target->search.nearest) {
    const double* velocity = target->search.nearest + kVelocity;
    slopes[0] = slopes[0] * velocity[0] + slopes[1] * velocity[1] + slopes[2] * velocity[2] - target->search.drift;
  }
#endif
}
