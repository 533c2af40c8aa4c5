// The filter's memory. It is here so that a program can own it. Its members are private, and change between releases.
#pragma once

// A choice between inputs looks only at so many obstacles.
#define GUARD_NEAREST (GUARD_MAX_OBSTACLES < 4 ? GUARD_MAX_OBSTACLES : 4)

// The rows of U, and then those of the QP or those of the fallback's barrier.
#define GUARD_QP_ROWS (3 * GUARD_MAX_OBSTACLES)
#define GUARD_PART_ROWS (GUARD_NEAREST * GUARD_PARTS + 1)
#define GUARD_ROWS (GUARD_HARD_ROWS + (GUARD_QP_ROWS > GUARD_PART_ROWS ? GUARD_QP_ROWS : GUARD_PART_ROWS))
#define GUARD_PLANES (GUARD_ROWS + GUARD_INPUTS)
#define GUARD_ANCHORS 16
#define GUARD_SEGMENT_STEPS 8
#define GUARD_HALVINGS 12
#define GUARD_DIPS 16

// A loop may step this many times as often as its period says, and lose no input under way.
#define GUARD_DELAY_ROOM 4

struct guard_dips {
  struct {
    double start, end, value;
  } found[GUARD_DIPS];
  double since, until, before, last;
  int count;
};

struct guard_obstacle {
  // For each state, and last for the angle: where it was placed, and when; NaN until a step.
  double origin[GUARD_STATES + 1], since[GUARD_STATES + 1];
  double offset[GUARD_STATES], velocity[GUARD_STATES];
  double angle, rate, memo[3];
  double shift;
  struct guard_dips dips;
  guard_shift_function shiftAt;
  void* context;
  double value, clearance, neededAhead, neededNext;
  double levels[GUARD_PARTS];
  int number, coverageRow;
  bool placed[GUARD_STATES];
  bool turned, breached, active, guardsBarrier;
};

struct guard_input_set {
  double factor[GUARD_INPUTS][GUARD_INPUTS], inverse[GUARD_INPUTS][GUARD_INPUTS], reach[GUARD_INPUTS];
  double member[GUARD_INPUTS], anchors[GUARD_ANCHORS][GUARD_INPUTS];
  double allowance;
  int anchorCount;
  bool coupled;
};

struct guard_qp_rows {
  double state[GUARD_STATES], stateAhead[GUARD_STATES], nextState[GUARD_STATES];
  double rows[GUARD_ROWS], caseRows[GUARD_ROWS];
  int active[GUARD_MAX_OBSTACLES], sampled[GUARD_MAX_OBSTACLES];
  int activeCount, sampledCount, sampledRows;
};

struct guard_lowest_barriers {
  int positions[GUARD_NEAREST];
  int count;
};

struct guard_part_conditions {
  double slopes[GUARD_PARTS], standOffs[GUARD_PARTS];
  // B at the step's state, and the least B that the conditions allow after the command.
  double now[GUARD_NEAREST][GUARD_PARTS], needed[GUARD_NEAREST][GUARD_PARTS];
};

struct guard_least_parts {
  // The least values while the command is held, and from then on; and where and when it ends.
  double during[GUARD_NEAREST][GUARD_PARTS], after[GUARD_NEAREST][GUARD_PARTS];
  double state[GUARD_STATES], held;
};

struct guard_fallback_barrier {
  double start[GUARD_STATES], leastBarrier, mostSpeed;
  struct guard_lowest_barriers nearest;
  int periodsHeld, binding;
  // Whether a part is well below its level, the fallback keeps every constraint, or breaks none but those broken.
  bool isPushed, isClear, meetsNoMore;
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
  } rows[GUARD_PLANES + 2 * GUARD_INPUTS];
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
  bool isForFallback;
};

struct guard_path_segment {
  double points[3 * GUARD_SEGMENT_STEPS + 1][GUARD_STATES];
  double low[GUARD_STATES], high[GUARD_STATES], error[GUARD_STATES];
  double start, step;
  int steps;
};

struct guard_tube {
  double low[GUARD_STATES], high[GUARD_STATES], drift[GUARD_STATES], driftAtHold[GUARD_STATES];
  double heldFrom;
};

struct guard_cadence {
  double last, lateGap, hold;
  int sinceLate;
  bool recurs;
};

struct guard_rollout {
  struct guard_path_segment segment;
  struct guard_tube tube;
  double state[GUARD_STATES], halves[GUARD_HALVINGS][7][GUARD_STATES];
  double ahead, floor, harmLimit, deepest, accrued;
  int culprit, halvingsLeft, doubtsLeft;
  bool isFirstInput;
};

struct guard_verifier {
  double start[GUARD_STATES];
  unsigned long step;
  int knot;
  bool isSimulating, isClearUntilStart;
};

struct guard_plan_data {
  double inputs[GUARD_PLAN_KNOTS + 1][GUARD_INPUTS];
  double states[GUARD_PLAN_KNOTS + 2][GUARD_STATES], times[GUARD_PLAN_KNOTS + 2];
  double harm, terminalDepth;
  unsigned long step;
  int size, firstSpan, span, culprit;
  bool isFallback;
};

struct guard_candidates {
  struct guard_plan_data plans[3];
  double lastTime;
  int last, best, trial, culprit;
};

struct guard_plan_search {
  double floor;
  int culprit;
  bool isAboveFloor, mayFollowProposal, isTakenOver, fallbackLeads;
};

struct guard_smoothing {
  // The baseline within the bounds, in this step and the last; the last input; and the one that would change least.
  double asked[GUARD_INPUTS], lastAsked[GUARD_INPUTS], lastGiven[GUARD_INPUTS], steady[GUARD_INPUTS];
  int roughFor;
  bool continues;
};

struct guard_detour {
  double value, side;
  int turned, untilLook;
};

struct guard_stand_ins {
  double time, state[GUARD_STATES], baseline[GUARD_INPUTS], lastInput[GUARD_INPUTS];
  bool hasLastStep, usedFallback;
};

struct guard_step_aside {
  double pushedFor, remaining;
  int pusher;
};

struct guard_delay_line {
  struct {
    double time, input[GUARD_INPUTS];
  } sent[GUARD_DELAY_ROOM * (GUARD_MAX_DELAY + 1)];
  int capacity, oldest, size;
};

typedef struct guard_filter {
  guard_settings settings;
  double reserve, coarseStep, fineStep, time;
  double memo[GUARD_MEMO];
  struct guard_obstacle obstacles[GUARD_MAX_OBSTACLES];
  struct guard_input_set inputSet;
  struct guard_qp_rows qpRows;
  struct guard_part_conditions parts;
  struct guard_least_parts leastParts;
  struct guard_fallback_barrier fallbackBarrier;
  struct guard_search search;
  struct guard_rollout rollout;
  struct guard_verifier verifier;
  struct guard_candidates candidates;
  struct guard_plan_search planSearch;
  struct guard_smoothing smoothing;
  struct guard_detour detour;
  struct guard_stand_ins standIns;
  struct guard_step_aside stepAside;
  struct guard_delay_line delayLine;
  struct guard_cadence cadence;
  const char* error;
  int obstacleCount, span, knots, fallbackSpan, fallbackKnots, lastWorstCase;
  bool ready, wasGivenObstacle;
} guard_filter;
