// Answers each query on its standard input with one step of the filter. Both are plain doubles, as the Java class
// CFilter writes and reads them.
#include <math.h>
#include <stdio.h>

#include "answer.h"
#include "guard.h"

enum { kNone, kRestart, kRenewFirstObstacle };

// NaN stands for a default, and for a placement that is not made.
static struct {
  double change, period, slope, margin, lookahead, delay, substeps, plans, recover, watch;
  double norm[GUARD_INPUTS][GUARD_INPUTS];
  double time, state[GUARD_STATES], baseline[GUARD_INPUTS], obstacleCount;
} query;

static struct { double at[GUARD_STATES][2], turn[2], shift[2]; } obstacles[GUARD_MAX_OBSTACLES];

static guard_filter filter;

// A triangle wave, of some amplitude and period.
static double wave(double time, void* context) {
  const double* shape = (const double*)context;
  return shape[0] * fabs(time / shape[1] - floor(time / shape[1]) - 0.5);
}

static void restart(void) {
  guard_settings settings = guard_defaults(query.period);
  settings.slope = isnan(query.slope) ? settings.slope : query.slope;
  settings.margin = isnan(query.margin) ? settings.margin : query.margin;
  settings.lookahead = isnan(query.lookahead) ? settings.lookahead : query.lookahead;
  settings.delay = query.delay;
  settings.substeps = (int)query.substeps;
  settings.plans = query.plans != 0;
  settings.recover = query.recover != 0;
  settings.watch = query.watch != 0;
  for (int i = 0; i < GUARD_INPUTS * GUARD_INPUTS; i++) {
    settings.norm[i / GUARD_INPUTS][i % GUARD_INPUTS] = query.norm[i / GUARD_INPUTS][i % GUARD_INPUTS];
  }
  guard_configure(&filter, &settings);
  for (int i = 0; i < query.obstacleCount; i++) {
    guard_add(&filter);
  }
}

static void place(int i) {
  for (int axis = 0; axis < GUARD_STATES; axis++) {
    if (!isnan(obstacles[i].at[axis][0])) {
      guard_place(&filter, i, axis, obstacles[i].at[axis][0], obstacles[i].at[axis][1]);
    }
  }
  if (!isnan(obstacles[i].turn[0])) {
    guard_turn(&filter, i, obstacles[i].turn[0], obstacles[i].turn[1]);
  }
  if (isnan(obstacles[i].shift[1])) {
    guard_shift(&filter, i, obstacles[i].shift[0]);
  } else {
    guard_vary_shift(&filter, i, wave, obstacles[i].shift);
  }
}

static void readTable(double* readings) {
  readings[0] = guard_binding(&filter);
  readings[1] = guard_value(query.state);
  readings[2] = guard_barrier(&filter, 0);
  readings[3] = guard_clearance(&filter, 0, query.time, query.state);
  readings[4] = guard_shift_breached(&filter, 0);
  readings[5] = guard_fallback_acts(&filter);
}

int main(void) {
  while (fread(&query, sizeof query, 1, stdin) == 1) {
    const size_t count = (size_t)query.obstacleCount;
    if (count > GUARD_MAX_OBSTACLES || fread(obstacles, sizeof obstacles[0], count, stdin) != count) {
      fputs("a query has too many obstacles, or is cut off\n", stderr);
      return 1;
    }
    if (query.change == kRestart) {
      restart();
    } else if (query.change == kRenewFirstObstacle) {
      guard_remove(&filter, 0);
      guard_add(&filter);
    }
    for (int i = 0; i < (int)count; i++) {
      place(i);
    }
    answer(&filter, query.time, query.state, query.baseline, readTable);
    if (guard_error(&filter)) {
      fprintf(stderr, "%s\n", guard_error(&filter));
      return 1;
    }
  }
  return 0;
}
