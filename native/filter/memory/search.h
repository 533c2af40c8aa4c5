// The memory of U, and of the search for the nearest input.
#pragma once

#include "memory/limits.h"

struct guard_input_set {
  double factor[GUARD_INPUTS][GUARD_INPUTS], inverse[GUARD_INPUTS][GUARD_INPUTS], reach[GUARD_INPUTS];
  double member[GUARD_INPUTS], anchors[GUARD_ANCHORS][GUARD_INPUTS];
  double allowance;
  int anchorCount;
  bool coupled;
};

struct guard_trial {
  double input[GUARD_INPUTS], rows[GUARD_ROWS];
  double cost, hardViolation, violation;
};

struct guard_plane {
  double gradient[GUARD_INPUTS], value;
  int row, rowInQp;
};

struct guard_qp {
  struct {
    double normal[GUARD_INPUTS], bound, softness;
#if HAS_ROBOT
  } rows[GUARD_PLANES + GUARD_LINEAR_ROWS];
#else
  } rows[GUARD_PLANES + 2 * GUARD_INPUTS];
#endif
  double basis[GUARD_INPUTS][GUARD_INPUTS], triangle[GUARD_INPUTS][GUARD_INPUTS];
  double solution[GUARD_INPUTS], multipliers[GUARD_INPUTS], shares[GUARD_INPUTS], direction[GUARD_INPUTS];
  double relaxation, shortfall;
  int active[GUARD_INPUTS];
  int rowCount, activeCount;
};

struct guard_search {
  double target[GUARD_INPUTS], next[GUARD_INPUTS], lastStep[GUARD_INPUTS], probeRows[GUARD_ROWS];
  struct guard_trial origin, best, start, current;
  struct guard_plane planes[GUARD_PLANES];
  struct guard_qp qp;
  int planeCount;
  bool isForFallback, mayBeRough;
};
