// The filter's memory. It is here so that a program can own it. Its members are private, and change between releases.
#pragma once

// The rows of U, and three for each obstacle.
#define GUARD_ROWS (GUARD_HARD_ROWS + 3 * GUARD_MAX_OBSTACLES)
#define GUARD_PLANES (GUARD_ROWS + GUARD_INPUTS)
#define GUARD_ANCHORS 16
#define GUARD_ARC_STEPS 8
#define GUARD_HALVINGS 12
#define GUARD_IN_FOCUS 4

// A loop may step this many times as often as its period says, and lose no input under way.
#define GUARD_DELAY_ROOM 4

struct guard_obstacle {
  double offset[GUARD_STATES], velocity[GUARD_STATES];
  double angle, rate, memo[3];
  double shift;
  guard_shift_function shiftAt;
  void* context;
  double value, clearance, neededAhead, neededNext;
  int number, coverageRow;
  bool placed[GUARD_STATES];
  bool turned, breached, active, guardsBarrier;
};

struct guard_inputs {
  double factor[GUARD_INPUTS][GUARD_INPUTS], inverse[GUARD_INPUTS][GUARD_INPUTS], reach[GUARD_INPUTS];
  double member[GUARD_INPUTS], anchors[GUARD_ANCHORS][GUARD_INPUTS];
  double allowance;
  int anchorCount;
  bool coupled;
};

struct guard_conditions {
  double state[GUARD_STATES], stateAhead[GUARD_STATES], nextState[GUARD_STATES];
  double rows[GUARD_ROWS], caseRows[GUARD_ROWS];
  int active[GUARD_MAX_OBSTACLES], sampled[GUARD_MAX_OBSTACLES];
  int activeCount, sampledCount, sampledRows;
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
    double normal[GUARD_INPUTS], bound, give;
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
};

struct guard_flight {
  double state[GUARD_STATES];
  double points[3 * GUARD_ARC_STEPS + 1][GUARD_STATES], halves[GUARD_HALVINGS][7][GUARD_STATES];
  double ahead, arcStart, arcStep, floor, bearable, deepest, accrued;
  int arcSteps, culprit, halvingsLeft;
  bool opening;
};

struct guard_course {
  double inputs[GUARD_KNOTS + 1][GUARD_INPUTS], states[GUARD_KNOTS + 2][GUARD_STATES], times[GUARD_KNOTS + 2];
  double harm, end;
  int size, first, culprit;
};

struct guard_planner {
  struct guard_course courses[3];
  double start[GUARD_STATES];
  double lead, floor, lastTime, carried, remaining;
  int focus[GUARD_IN_FOCUS];
  int last, best, trial, focused, worstCase, spoiler, culprit, pusher;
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
  struct guard_inputs inputs;
  struct guard_conditions conditions;
  struct guard_search search;
  struct guard_flight flight;
  struct guard_planner planner;
  struct guard_delay_line delayLine;
  const char* error;
  int obstacleCount, span, knots, binding;
  bool ready;
} guard_filter;
