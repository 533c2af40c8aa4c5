// The memory of the verifier and of its plans.
#pragma once

#include "memory/model.h"
#include "memory/tube.h"

struct guard_enclosure {
  double low[GUARD_NX], high[GUARD_NX], drift[GUARD_NX], driftAtHold[GUARD_NX];
  double heldFrom;
  // The tube that widens the boxes, while one of its knots is held.
  const struct guard_tube* tube;
  int knot;
};

#if !HAS_TABLE
struct guard_clear_box {
  double low[GUARD_NX], high[GUARD_NX];
  // The segments that the next box allows for; and those to let pass before the next try, and after one more failure.
  int segments, pause, nextPause;
  bool isClear;
};
#endif

struct guard_rollout {
#if !HAS_TABLE
  struct guard_clear_box clearBox;
#endif
  struct guard_path_segment segment;
  struct guard_enclosure enclosure;
  double state[GUARD_NX], halves[GUARD_HALVINGS][7][GUARD_NX];
  double ahead, floor, harmLimit, depth, deepest, accrued;
  int culprit, halvingsLeft, doubtsLeft;
  bool isFirstInput;
};

struct guard_verifier {
  double start[GUARD_NX];
  unsigned long step;
  int knot;
  bool isSimulating, isClearUntilStart;
  bool setHeldLast;  // Which end of a tube is tried first.
};

struct guard_plan_data {
  double inputs[GUARD_PLAN_KNOTS + 1][GUARD_INPUTS];
  double states[GUARD_PLAN_KNOTS + 2][GUARD_NX], times[GUARD_PLAN_KNOTS + 2];
  double widest[GUARD_NX];  // The largest radii of its tube, whether or not that passed.
  double harm, depth, terminalDepth;
  unsigned long step;
  int size, firstSpan, span, culprit;
  bool isFallback, hasTube, hasWidest, isResumed;
  bool isFrozen;   // Whether it ends before the fallback has settled, and leaves the rest to its tube.
  bool lacksTube;  // Whether its path passed, but not its tube. It is known even of a plan that was given up.
};

struct guard_commitment {
  struct guard_mismatch allowed;
  double input[GUARD_INPUTS], time;
  int tube, knot;
  bool isHeld;
};
