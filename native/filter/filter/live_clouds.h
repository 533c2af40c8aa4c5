// The calls that replace a cloud. A cloud is blind if none of its points is usable, or one has no usable radius or
// velocity. One that is blind or refused allows no safe status, and leaves the old points to be kept clear of.
#pragma once

#include "filter/filter_builder.h"
#include "measured/ball_tree.h"
#include "verifier/commitment.h"

typedef struct guard_cloud Cloud;

// A coordinate beyond this counts as infinite, and a radius or a speed beyond the next is not usable.
static const double kFarthestPoint = 1e30;
static const double kLargestRadius = 1e9;

static const char* cloudError(const Filter* filter) {
  const char* error = NULL;
  for (int k = 0; k < GUARD_CLOUDS && !error; k++) {
    error = filter->clouds[k].error;
  }
  return error;
}

static bool requireCloud(Filter* filter, int number) {
  return (requireReady(filter) && number >= 0 && number < GUARD_CLOUDS) ||
         refuse(filter, "there is no such cloud; give one of the GUARD_CLOUD_ names");
}

static const char* errorInCloud(double time, bool hasNumbers, int count) {
  if (count > GUARD_MAX_POINTS) {
    return "a cloud has more points than GUARD_MAX_POINTS; thin it, or compile with a larger limit";
  }
  if (count < 0 || (count > 0 && !hasNumbers)) {
    return "a cloud's count is negative, or its pointer is null; give 0 points or more";
  }
  return isfinite(time) ? NULL : "a cloud's time is not finite; give the time at which it was seen";
}

// Learns of a new cloud, and returns whether its points are to replace the old ones. An older cloud is ignored.
static bool acceptsCloud(Cloud* cloud, double time, const char* error, bool isBlind) {
  if (isfinite(time) && time < cloud->stamp) {
    return false;
  }
  cloud->stamp = isfinite(time) ? time : cloud->stamp;
  cloud->error = error;
  cloud->isSpoilt = error || isBlind;
  return !cloud->isSpoilt;
}

// Indexes the new points.
static void followCloud(Filter* filter, int number, int count) {
  Cloud* cloud = &filter->clouds[number];
  cloud->time = cloud->stamp;
  cloud->count = count;
  cloud->moves = count > 0 && kClouds[number].drift > 0;
  if (count > 0) {
    cloud->depth = depthFor(count, GUARD_BOXES(GUARD_MAX_POINTS));
    buildTree(cloud->balls, count, cloud->depth, cloud->boxes);
    for (int k = kVelocity; k < kRadius; k++) {
      cloud->moves |= cloud->boxes[kBox + k] != 0 || cloud->boxes[kBox + kBall + k] != 0;
    }
  }
  changeWorld(filter);
}

static inline bool isUpTo(const double* vector, int axes, double limit) {
  return fabs(vector[0]) <= limit && fabs(vector[1]) <= limit && fabs(vector[axes - 1]) <= limit;
}

static void writeBall(int axes, const double* centre, const double* velocity, double radius, double* ball) {
  for (int axis = 0; axis < GUARD_AXES; axis++) {
    ball[axis] = axis < axes ? centre[axis] : 0;
    ball[kVelocity + axis] = axis < axes && velocity ? velocity[axis] : 0;
  }
  ball[kRadius] = radius;
}

static bool areBlind(int axes, const double* points, const double* radii, const double* velocities, int count) {
  bool hasNone = count > 0;
  for (int i = 0; i < count; i++) {
    if (isUpTo(points + i * axes, axes, kFarthestPoint)) {
      hasNone = false;
      if ((radii && !(radii[i] >= 0 && radii[i] <= kLargestRadius)) ||
          (velocities && !isUpTo(velocities + i * axes, axes, kLargestRadius))) {
        return true;
      }
    }
  }
  return hasNone;
}

bool guard_set_moving_cloud(guard_filter* filter, int cloud, double time, const double* points, const double* radii,
                            const double* velocities, int count) {
  if (!requireCloud(filter, cloud)) {
    return false;
  }
  const int axes = kClouds[cloud].axes;
  const char* error = errorInCloud(time, points != NULL, count);
  if (acceptsCloud(&filter->clouds[cloud], time, error, error || areBlind(axes, points, radii, velocities, count))) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
      if (isUpTo(points + i * axes, axes, kFarthestPoint)) {
        writeBall(axes, points + i * axes, velocities ? velocities + i * axes : NULL, radii ? radii[i] : 0,
                  filter->clouds[cloud].balls + kBall * kept++);
      }
    }
    followCloud(filter, cloud, kept);
  }
  return !error;
}

bool guard_set_cloud(guard_filter* filter, int cloud, double time, const double* points, int count) {
  return guard_set_moving_cloud(filter, cloud, time, points, NULL, NULL, count);
}

static const char* errorInScan(int cloud, const guard_scan* scan) {
  if (kClouds[cloud].axes != 2) {
    return "a scan has no heights, and a shape in space needs them; give its points to guard_set_cloud";
  }
  if (!(fabs(scan->x) + fabs(scan->y) + fabs(scan->angle) + fabs(scan->angle_min) + fabs(scan->angle_increment) <=
        kFarthestPoint)) {
    return "a scan's pose or angles are not finite; give finite numbers";
  }
  if (!(scan->range_min >= 0 && scan->range_min < scan->range_max && scan->radius >= 0 &&
        scan->radius + scan->range_min <= kLargestRadius)) {
    return "a scan's limits or radius are not usable; give 0 <= range_min < range_max, and a finite radius of 0 or "
           "more";
  }
  return errorInCloud(scan->time, scan->ranges != NULL, scan->count);
}

static inline bool isReturn(const guard_scan* scan, double range) {
  return range == -INF || (range >= scan->range_min && range <= scan->range_max && range < INF);
}

static bool isBlindScan(const guard_scan* scan) {
  for (int ray = 0; ray < scan->count; ray++) {
    if (isinf(scan->ranges[ray]) || isReturn(scan, (double)scan->ranges[ray])) {
      return false;
    }
  }
  return true;
}

bool guard_set_scan(guard_filter* filter, int cloud, const guard_scan* scan) {
  if (!requireCloud(filter, cloud)) {
    return false;
  }
  const char* error = errorInScan(cloud, scan);
  if (acceptsCloud(&filter->clouds[cloud], scan->time, error, error || isBlindScan(scan))) {
    int kept = 0;
    for (int ray = 0; ray < scan->count; ray++) {
      const double given = (double)scan->ranges[ray];
      if (isReturn(scan, given)) {
        const double range = given == -INF ? scan->range_min / 2 : given;
        const double angle = scan->angle + scan->angle_min + ray * scan->angle_increment;
        const double centre[GUARD_AXES] = {scan->x + range * cos(angle), scan->y + range * sin(angle)};
        writeBall(2, centre, NULL, scan->radius + (given == -INF ? range : 0),
                  filter->clouds[cloud].balls + kBall * kept++);
      }
    }
    followCloud(filter, cloud, kept);
  }
  return !error;
}
