// The memory of the obstacles, maps and clouds.
#pragma once

#include "memory/limits.h"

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
