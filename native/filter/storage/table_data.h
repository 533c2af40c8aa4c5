// The table and its system. An export writes their data and their expressions.
#pragma once

#include "elementary/sin_cos.h"
#include "elementary/tanh.h"
#include "measured/curve.h"
#include "measured/distance_map.h"
#include "tape/roughness.h"

typedef struct {
  double min, max, cellsPerUnit;
  double snap;                  // A position this close to a node, in cells, is on it.
  double cost;                  // Of a unit beyond the axis, to a plan.
  double width;                 // Of the states that the table serves.
  double rounding;              // A reduction may put an image this far beyond a face.
  double holeBelow, holeAbove;  // Beyond these, a reduced state is in a hole of the table, and not far away.
  uint32_t openers;             // A bit for each state whose placement opens the axis.
  int cells, stride;
  bool periodic, widthWraps;
  bool movable;  // Whether the dynamics are the same all along it.
} Axis;

// What a state is to the fallback.
typedef struct {
  double min, max;
  double width;  // Its scale, which is never 0.
  double usual;  // Its most ordinary value.
  bool isPosition, isHeading;
} Role;

#include "data.h"
