// A solid that a link's spheres are measured to. Its pose is its centre.
#pragma once

#include "proximity/body.h"
#include "storage/exported.h"

// Returns how far a point is beyond a pair of faces, at the pose that is worst for it.
static inline double beyondSolid(const ArmProbe* solid, const Interval* pose, const double* point, int axis) {
  return fabs(point[axis] - (pose[axis].low + pose[axis].high) / 2) - solid->sides[axis] / 2 -
         solid->sign * (pose[axis].high - pose[axis].low) / 2;
}

static inline double toSolid(const ArmProbe* solid, const Interval* pose, const double* point) {
  return solid->sign * (beyondFaces(beyondSolid(solid, pose, point, 0), beyondSolid(solid, pose, point, 1),
                                    beyondSolid(solid, pose, point, 2)) -
                        solid->radius);
}

static void awayFromSolid(const ArmProbe* solid, const Interval* pose, const double* point, double* direction) {
  double most = -INF;
  for (int i = 0; i < 3; i++) {
    most = higher(most, beyondSolid(solid, pose, point, i));
  }
  for (int i = 0; i < 3; i++) {
    const double beyond = beyondSolid(solid, pose, point, i);
    direction[i] = solid->sign * copysign(most > 0 ? higher(0, beyond) : beyond == most, point[i] - pose[i].low);
  }
}
