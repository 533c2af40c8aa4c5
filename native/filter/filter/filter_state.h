// The filter's memory. It is here so that a program can own it. Its members are private, and change between releases.
#pragma once

#include "memory/backup.h"
#include "memory/cbf.h"
#include "memory/model.h"
#include "memory/search.h"
#include "memory/tube.h"
#include "memory/verifier.h"
#include "memory/watch.h"
#include "memory/world.h"

struct guard_stand_ins {
  double time, state[GUARD_NX], baseline[GUARD_INPUTS], lastInput[GUARD_INPUTS];
  bool hasLastStep, usedFallback;
};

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
