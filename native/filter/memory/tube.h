// The memory of the tubes.
#pragma once

#include "memory/limits.h"

struct guard_tube {
  double times[GUARD_TUBE_KNOTS + 1], states[GUARD_TUBE_KNOTS + 1][GUARD_NX];
  double inputs[GUARD_TUBE_KNOTS][GUARD_INPUTS];
  // The box of all that comes after a steady end.
  double endLow[GUARD_NX], endHigh[GUARD_NX];
  float gains[GUARD_TUBE_KNOTS][GUARD_INPUTS * GUARD_NX];
  // The half sides of each box, and by how much more the filter's own prediction may be off there.
  float radii[GUARD_TUBE_KNOTS + 1][GUARD_NX], blurs[GUARD_TUBE_KNOTS + 1][GUARD_NX];
  // The number of inputs; the knot of the step's own; the first at which feedback can act; and the last that was fed.
  int size, opening, firstFed, fedUntil;
  bool settles, isLap;
  bool isFrozen;      // Whether its path stands still in its last knots, although f is not quite 0 there.
  bool seeksShelter;  // Whether it must come to rest, as only that keeps it clear of something that moves.
};

struct guard_end_feedback {
  double toGo[GUARD_NX * GUARD_NX], gains[GUARD_INPUTS * GUARD_NX];
  double causes[1 + GUARD_INPUTS + GUARD_NX * (1 + GUARD_NX + GUARD_INPUTS)];
};

struct guard_zonotope {
  double generators[GUARD_GENERATORS][GUARD_NX];
  int count;
};
