// The filter's memory. It is here so that a program can own it. Its members are private, and change between releases.
#pragma once

// A choice between inputs looks only at so many obstacles.
#define GUARD_NEAREST (GUARD_MAX_OBSTACLES < 4 ? GUARD_MAX_OBSTACLES : 4)

// The rows of U, and then those of the QP or those of the fallback's barrier.
#define GUARD_QP_ROWS (3 * GUARD_MAX_OBSTACLES)
#if HAS_ROBOT
#define GUARD_PART_ROWS 0
#else
#define GUARD_PART_ROWS (GUARD_NEAREST * GUARD_PARTS + 1)
#endif
#define GUARD_ROWS (GUARD_HARD_ROWS + (GUARD_QP_ROWS > GUARD_PART_ROWS ? GUARD_QP_ROWS : GUARD_PART_ROWS))
#define GUARD_PLANES (GUARD_ROWS + GUARD_INPUTS)
#define GUARD_ANCHORS 16
#define GUARD_SEGMENT_STEPS 8
#define GUARD_HALVINGS 12
#define GUARD_DIPS 16

// A loop may step 4 times as often as its period says, and lose no input under way. The watcher looks further back.
#define GUARD_SENT (4 * (GUARD_MAX_DELAY + 1) + 32 * GUARD_TUBES)

// Without tubes, these have only as much room as the code that is left out needs to compile.
#define GUARD_TUBE_KNOTS (GUARD_TUBES ? GUARD_MAX_DELAY + GUARD_PATH_KNOTS : 1)
#define GUARD_GENERATORS (GUARD_TUBES ? 2 * GUARD_CONSTANTS + 48 * (GUARD_NX + 2) : 1)
#define GUARD_GUESSES (GUARD_TUBES ? 18 : 1)

#if HAS_TABLE
struct guard_dips {
  struct {
    double start, end, value;
  } found[GUARD_DIPS];
  double since, until, before, last;
  int count;
};

struct guard_obstacle {
  // For each state, and last for the angle: where it was placed, and when; NaN until a step.
  double origin[GUARD_NX + 1], since[GUARD_NX + 1];
  double offset[GUARD_NX], velocity[GUARD_NX];
  double angle, rate, memo[3];
  double shift;
  struct guard_dips dips;
  guard_shift_function shiftAt;
  void* context;
  double value, clearance, neededAhead, neededNext;
  double levels[GUARD_PARTS];
  int number, coverageRow;
  bool placed[GUARD_NX];
  bool turned, breached, active, guardsBarrier;
};
#else
struct guard_obstacle {
  double levels[GUARD_PARTS];
};
#endif

struct guard_input_set {
  double factor[GUARD_INPUTS][GUARD_INPUTS], inverse[GUARD_INPUTS][GUARD_INPUTS], reach[GUARD_INPUTS];
  double member[GUARD_INPUTS], anchors[GUARD_ANCHORS][GUARD_INPUTS];
  double allowance;
  int anchorCount;
  bool coupled;
};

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
  bool isForFallback;
};

struct guard_path_segment {
  double points[3 * GUARD_SEGMENT_STEPS + 1][GUARD_NX];
  double low[GUARD_NX], high[GUARD_NX], error[GUARD_NX];
  double start, step;
  int steps;
};

struct guard_mismatch {
  // By state: the most by which a measurement errs; and what the rate may be off by, as an amount and as a share.
  double noise[GUARD_NX], rateError[GUARD_NX], gainError[GUARD_NX];
  // The largest size of each rate at which that amount was seen.
  double seenSizes[GUARD_NX];
  // The corrected rate is gain f + bias.
  double gain[GUARD_NX], bias[GUARD_NX];
  // About the largest radii of the fallback's last tubes. They only advise.
  double spread[GUARD_NX];
  // An input acts after the delay, give or take the jitter.
  double delay, jitter;
  // Whether an error has been seen that is worth a reserve, and whether f needs any correction.
  bool isSeen, corrects;
};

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

struct guard_commitment {
  struct guard_mismatch allowed;
  double input[GUARD_INPUTS], time;
  int tube, knot;
  bool isHeld;
};

struct guard_rate_fit {
  // How far the gain may be off for want of motion; the means over a longer time; and what falls from 1 to 0 over that.
  double gain, bias, gainDoubt, usualGain, usualBias, novelty;
  // The fading peaks of what is left, and the largest sums of the errors beyond their allowance.
  double noise, rateError, above, below;
  // The smoothed error, motion, constant and allowance, and the slow mean with its allowance.
  double error, motion, one, allowed, slow, slowAllowed;
  // Fading sums of products of those. The instrument z is the motion where it is telling.
  double zMotion, zOne, zError, oneMotion, oneOne, oneError, weight;
  double blur;  // The most that noise adds to the smoothed error.
  int samples;
  // Whether a run of errors has been more than all that is declared; and so even if the noise is all that was seen.
  bool isUnexplained, outlastsNoise;
};

struct guard_delay_guess {
  struct guard_rate_fit fits[GUARD_NX];
  // The score is minus twice the logarithm of the likelihood of its surprises, but for a constant.
  double delay, score, weight, means[GUARD_NX], squares[GUARD_NX];
  int samples;
  bool isKnown;
};

struct guard_delay_rivals {
  struct guard_delay_guess all[GUARD_GUESSES];
  int count, leader;
};

struct guard_watcher {
  struct guard_delay_rivals rivals;
  double last[GUARD_NX], lastTime, lastJump;
  int adopted;
  bool hasErred, exceedsBounds;
};

struct guard_enclosure {
  double low[GUARD_NX], high[GUARD_NX], drift[GUARD_NX], driftAtHold[GUARD_NX];
  double heldFrom;
  // The tube that widens the boxes, while one of its knots is held.
  const struct guard_tube* tube;
  int knot;
};

struct guard_cadence {
  double last, lateGap, hold;
  int sinceLate;
  bool recurs;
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

struct guard_candidates {
  struct guard_plan_data plans[3];
  double lastTime;
  int last, best, trial, culprit;
};

struct guard_plan_search {
  double floor, lastClearance;
  int culprit;
  bool hasGone, isAboveFloor, mayFollowProposal, isTakenOver, isOverruled, fallbackLeads;
};

struct guard_smoothing {
  // The baseline within the bounds, in this step and the last; the last input; and the one that would change least.
  double asked[GUARD_INPUTS], lastAsked[GUARD_INPUTS], lastGiven[GUARD_INPUTS], steady[GUARD_INPUTS];
  int roughFor;
  bool continues;
  bool isNoisy;  // Whether each new measurement would move a correction.
};

struct guard_detour {
  double value, side;
  int turned, untilLook;
};

struct guard_stand_ins {
  double time, state[GUARD_NX], baseline[GUARD_INPUTS], lastInput[GUARD_INPUTS];
  bool hasLastStep, usedFallback;
};

#if HAS_TABLE
struct guard_step_aside {
  double pushedFor, remaining;
  int pusher;
};
#endif

struct guard_delay_line {
  struct {
    double time, input[GUARD_INPUTS];
  } sent[GUARD_SENT];
  double idle[GUARD_INPUTS], now;
  int oldest, size;
  bool hasDropped;
};

struct guard_map_frame {
  double x, y, cosine, sine, resolution;
  int width, height;
};

#if !HAS_TABLE
// A ball is its centre, its velocity and its radius. A box of balls is the middles of those, and half their ranges.
#define GUARD_BALL (2 * GUARD_AXES + 1)
#define GUARD_BOXES(balls) ((balls) / 4 + 2)

struct guard_ball_tree {
  const double *balls, *boxes;
  int count, depth;
};
#endif

#if HAS_MAPS
typedef struct guard_map {
  struct guard_map_frame frame;
  struct guard_ball_tree walls;
  const int32_t* words;
  const char* error;
} guard_map;
#endif

#if HAS_CLOUDS
struct guard_shelter_clock {
  // The state at which the shelter was last entered, and the latest state with its shelter.
  double entry[GUARD_NX], last[GUARD_NX], shelter;
  // The place of that entry, but with the internal states at which the machine was furthest from shelter.
  double exposed[GUARD_NX], leastShelter;
};

struct guard_cloud {
  double time;      // Of its points, which are the last that were of use.
  double stamp;     // Of the newest cloud that was given.
  double believed;  // The last stamp that a step found not to be from the future.
  const char* error;
  int count, depth;
  bool isSpoilt;  // Whether that or a later one was of no use.
  bool moves;     // Whether a gap to its points changes with the time.
  double balls[GUARD_MAX_POINTS * GUARD_BALL], boxes[GUARD_BOXES(GUARD_MAX_POINTS) * 2 * GUARD_BALL];
};
#endif

typedef struct guard_filter {
  guard_settings settings;
  double reserve, coarseStep, fineStep, time;
  double memo[GUARD_MEMO], fallbackShifts[GUARD_INPUTS];
  struct guard_mismatch mismatch;
  struct guard_obstacle obstacles[GUARD_MAX_OBSTACLES];
  struct guard_input_set inputSet;
#if HAS_TABLE
  struct guard_qp_rows qpRows;
  struct guard_step_aside stepAside;
#endif
#if HAS_ROBOT
  struct guard_joint_drive drive;
  struct guard_braking_barrier fallbackBarrier;
#else
  struct guard_part_conditions parts;
  struct guard_least_parts leastParts;
  struct guard_fallback_barrier fallbackBarrier;
#endif
  struct guard_search search;
  struct guard_rollout rollout;
  struct guard_verifier verifier;
  struct guard_candidates candidates;
  struct guard_plan_search planSearch;
  struct guard_smoothing smoothing;
  struct guard_detour detour;
  struct guard_stand_ins standIns;
  struct guard_delay_line delayLine;
  struct guard_cadence cadence;
  const char* error;
  int obstacleCount, span, knots, fallbackSpan, fallbackKnots, lastWorstCase;
  bool ready, wasGivenObstacle;
#if !HAS_TABLE
  // The first is always 0. The second array holds the values at which the steps of predictions were last tried.
  double parameters[GUARD_PARAMETERS + 1], triedParameters[GUARD_PARAMETERS + 1];
#endif
#if HAS_PARAMETERS
  double fallbackOffsets[GUARD_INPUTS];
  bool modelChanges, modelChangedLast;
#endif
#if HAS_MAPS
  guard_map maps[GUARD_MAPS];
#endif
  struct guard_commitment commitment;
  struct guard_watcher watcher;
  struct guard_end_feedback endFeedback;
  struct guard_zonotope errors;
  struct guard_tube tubes[2];
#if HAS_CLOUDS
  struct guard_shelter_clock shelterClock;
  struct guard_cloud clouds[GUARD_CLOUDS];
#endif
} guard_filter;
