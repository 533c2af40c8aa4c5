// Obeys the commands on its standard input, and answers each step on its standard output. Both are plain doubles, and a
// command starts with its length. The Java class Command writes them.
#include <math.h>
#include <stdio.h>
#include <time.h>

#include "guard.h"

enum { kInit, kConfigure, kAdd, kRemove, kPlace, kTurn, kShift, kVaryShift, kStep };

static guard_filter filter;
static double waves[GUARD_MAX_OBSTACLES][2];

// A triangle wave, of some height and period.
static double wave(double time, void* context) {
  const double* shape = (const double*)context;
  return shape[0] * fabs(time / shape[1] - floor(time / shape[1]) - 0.5);
}

static double nanoseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return 1e9 * (double)now.tv_sec + (double)now.tv_nsec;
}

static void configure(const double* given) {
  guard_settings settings = guard_defaults(given[0]);
  settings.slope = given[1];
  settings.margin = given[2];
  settings.lookahead = given[3];
  settings.delay = given[4];
  settings.substeps = (int)given[5];
  settings.plans = given[6] != 0;
  for (int i = 0; i < GUARD_INPUTS * GUARD_INPUTS; i++) {
    settings.norm[i / GUARD_INPUTS][i % GUARD_INPUTS] = given[7 + i];
  }
  guard_configure(&filter, &settings);
}

static void step(const double* given) {
  const double* state = given + 1;
  double answer[GUARD_INPUTS + 9] = {0};
  const double began = nanoseconds();
  answer[0] = guard_step(&filter, given[0], state, state + GUARD_STATES, answer + 9);
  answer[1] = nanoseconds() - began;
  answer[2] = guard_binding(&filter);
  answer[3] = guard_value(state);
  answer[4] = guard_barrier(&filter, 0);
  answer[5] = guard_clearance(&filter, 0, given[0], state);
  answer[6] = guard_shift_breached(&filter, 0);
  double knotState[GUARD_STATES];
  double knotInput[GUARD_INPUTS];
  while (guard_plan(&filter, (int)answer[7], &answer[8], knotState, knotInput)) {
    answer[7]++;
  }
  fwrite(answer, sizeof answer, 1, stdout);
  fflush(stdout);
}

static void obey(int kind, const double* given) {
  if (kind == kInit) {
    guard_init(&filter, given[0]);
  } else if (kind == kConfigure) {
    configure(given);
  } else if (kind == kAdd) {
    guard_add(&filter);
  } else if (kind == kRemove) {
    guard_remove(&filter, (int)given[0]);
  } else if (kind == kPlace) {
    guard_place(&filter, (int)given[0], (int)given[1], given[2], given[3]);
  } else if (kind == kTurn) {
    guard_turn(&filter, (int)given[0], given[1], given[2]);
  } else if (kind == kShift) {
    guard_shift(&filter, (int)given[0], given[1]);
  } else if (kind == kVaryShift) {
    double* shape = waves[(int)given[0]];
    shape[0] = given[1];
    shape[1] = given[2];
    guard_vary_shift(&filter, (int)given[0], wave, shape);
  } else {
    step(given);
  }
}

int main(void) {
  double command[8 + GUARD_STATES + GUARD_INPUTS * GUARD_INPUTS];
  for (double length; fread(&length, sizeof length, 1, stdin) == 1;) {
    const size_t count = (size_t)length;
    if (count * sizeof length > sizeof command || fread(command, sizeof length, count, stdin) != count) {
      fputs("a command is too long, or cut off\n", stderr);
      return 1;
    }
    obey((int)command[0], command + 1);
    if (guard_error(&filter)) {
      fprintf(stderr, "%s\n", guard_error(&filter));
      return 1;
    }
  }
  return 0;
}
