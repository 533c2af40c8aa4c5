// The memory of the barrier conditions: those of H, and those of the fallback.
#pragma once

#include "memory/limits.h"

#if HAS_TABLE
struct guard_qp_rows {
  double state[GUARD_NX], stateAhead[GUARD_NX], nextState[GUARD_NX];
  double rows[GUARD_ROWS], caseRows[GUARD_ROWS];
  int active[GUARD_MAX_OBSTACLES], sampled[GUARD_MAX_OBSTACLES];
  int activeCount, sampledCount, sampledRows;
};
#endif

#if HAS_ROBOT
// The braking path is looked at in so many pieces, and a pair of links has so many contacts at each end of one.
#define GUARD_PIECES 4
#define GUARD_CONTACTS 4
#define GUARD_GROUPS (GUARD_PARTS * (1 + GUARD_PAIRS))
#define GUARD_LINEAR_ROWS (2 * GUARD_INPUTS + (GUARD_PIECES + 1) * (GUARD_PARTS + GUARD_CONTACTS * GUARD_PAIRS))

struct guard_linear_rows {
  double gradients[GUARD_LINEAR_ROWS][GUARD_INPUTS], values[GUARD_LINEAR_ROWS];
  int count;
};

struct guard_joint_drive {
  double state[GUARD_NX], mass[GUARD_INPUTS * GUARD_INPUTS], coasting[GUARD_INPUTS];
  // What each uncertain constant adds to the rates, and the box of all else that may.
  double byConstant[2 * GUARD_CONSTANTS + 1][GUARD_INPUTS], errors[GUARD_INPUTS];
};

struct guard_push {
  double normal[GUARD_INPUTS * GUARD_INPUTS], sums[GUARD_INPUTS];
};

struct guard_braking_barrier {
  struct guard_linear_rows rows;
  // By group: its least value in this step, and the greatest of those in earlier steps.
  double least[GUARD_GROUPS], reached[GUARD_GROUPS];
  struct guard_push push;
  double lookahead;
  int recent[GUARD_PAIRS + 1][GUARD_CONTACTS];  // The leaves that were nearest, or -1.
  int periodsHeld, binding;
  bool isClear, meetsNoMore;
};
#else
struct guard_lowest_barriers {
  int positions[GUARD_NEAREST];
  int count;
};

struct guard_part_conditions {
  double slopes[GUARD_PARTS], standOffs[GUARD_PARTS];
  // B at the step's state, and the least B that the conditions allow after the command.
  double now[GUARD_NEAREST][GUARD_PARTS], needed[GUARD_NEAREST][GUARD_PARTS];
  // The level that each part would have in the open, and what it may lose within the noise.
  double wanted[GUARD_NEAREST][GUARD_PARTS], noises[GUARD_NEAREST][GUARD_PARTS];
  // How much more a correction of the last baseline should ask than it needs; and whether that is asked now.
  double extra[GUARD_NEAREST][GUARD_PARTS];
  bool isTight;
};

struct guard_least_parts {
  // The least values while the command is held, and from then on; and where and when it ends.
  double during[GUARD_NEAREST][GUARD_PARTS], after[GUARD_NEAREST][GUARD_PARTS];
  double state[GUARD_NX], held;
  // Where and when the fallback ended.
  double end[GUARD_NX], endsAfter;
};

struct guard_fallback_barrier {
  double start[GUARD_NX], leastBarrier, mostSpeed;
  struct guard_lowest_barriers nearest;
  int periodsHeld, binding;
  // Whether a part is well below its level, the fallback keeps every constraint, or breaks none but those broken.
  bool isPushed, isClear, meetsNoMore;
  bool isPressed;  // Whether a correction of the last baseline should also win back some room.
};
#endif
