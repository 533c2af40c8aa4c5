// The system, and its table if it has one. An export writes their data and their expressions.
#pragma once

#include "elementary/sin_cos.h"
#include "elementary/tanh.h"
#include "measured/curve.h"
#include "measured/distance_map.h"
#include "tape/roughness.h"
#if HAS_LINKS
#include "storage/linkage.h"
#endif

typedef struct {
  double width;  // Of the states that the filter serves.
  bool widthWraps;
  bool movable;  // Whether the dynamics are the same all along it.
#if HAS_TABLE
  bool periodic;
  int cells, stride;
  uint32_t openers;  // A bit for each state whose placement opens the axis.
  double min, max, cellsPerUnit;
  double snap;                  // A position this close to a node, in cells, is on it.
  double cost;                  // Of a unit beyond the axis, to a plan.
  double rounding;              // A reduction may put an image this far beyond a face.
  double holeBelow, holeAbove;  // Beyond these, a reduced state is in a hole of the table, and not far away.
#endif
} Axis;

// What a state is to the fallback.
typedef struct {
  double min, max;
  double width;  // Its scale, which is never 0.
  double usual;  // Its most ordinary value.
  bool isPosition, isHeading;
} Role;

#if HAS_MAPS
typedef guard_map WholeMap;
#endif

#if HAS_CLOUDS
// What a problem declares of a cloud, and how many coordinates its points have.
typedef struct {
  double maxAge, drift;
  int axes;
} CloudSource;
#endif

#if HAS_CLOUDS || HAS_LINKS
// The gap to an empty cloud, and the most to any.
static const double kFarGap = 1e6;
#endif

// The state that is the time, if there is one. It is a position, but no part of any travel.
enum { kClock = NX > GUARD_STATES ? NX - 1 : -1 };

#include "data.h"
