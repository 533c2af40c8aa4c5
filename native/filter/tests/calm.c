// The right results of a calm filter, on a point whose inputs are its velocity, beside a disc of radius 2. The second
// export declares the fallback (0, 0.5). Prints what fails.
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "declared.h"
#include "guard.h"

static guard_filter filter;
static int failures;

static void expect(bool holds, int line) {
  if (!holds) {
    printf("line %d\n", line);
    failures++;
  }
}
#define EXPECT(condition) expect(condition, __LINE__)

static double state[2];
static double input[2];
static double now;
static double period;

static void start(guard_settings settings, double x, double y) {
  EXPECT(guard_configure(&filter, &settings) && guard_add(&filter) == 0);
  state[0] = x;
  state[1] = y;
  now = 0;
  period = settings.period;
}

static guard_status drive(double vx, double vy) {
  const double baseline[2] = {vx, vy};
  const guard_status status = guard_step(&filter, now, state, baseline, input);
  state[0] += period * input[0];
  state[1] += period * input[1];
  now += period;
  return status;
}

static bool gave(double vx, double vy) { return input[0] == vx && input[1] == vy; }

static void leavesHarmlessCommandsAlone(double every) {
  // At rest and then along the disc, both nearer to it than the margin would keep a machine that approaches.
  start(guard_defaults(every), -2.05, 0);
  for (int k = 0; k < 60; k++) {
    const double vy = k < 30 ? 0 : 0.3;
    EXPECT(drive(0, vy) == GUARD_UNCHANGED && gave(0, vy) && !guard_fallback_acts(&filter));
  }
}

static void brakesWithoutAJolt(void) {
  start(guard_defaults(0.02), -4.5, 0);
  double last[2] = {1, 0};
  int acts = 0;
  for (int k = 0; k < 200; k++) {
    EXPECT(guard_is_safe(drive(1, 0)) && hypot(state[0], state[1]) >= 2);
    EXPECT(fabs(input[0] - last[0]) <= 1 && fabs(input[1] - last[1]) <= 1);
    memcpy(last, input, sizeof last);
    acts += guard_fallback_acts(&filter);
  }
  EXPECT(acts > 0);
}

static void fallsBackInDoubt(void) {
  const double unknown[2] = {NAN, 0};
  const double fast[2] = {2, 0};
  start(guard_defaults(0.02), -4, 0);
  EXPECT(guard_step(&filter, 0, unknown, fast, input) == GUARD_INVALID_INPUT && gave(0, 0));
  EXPECT(guard_fallback_acts(&filter));
  EXPECT(drive(1, 0) == GUARD_UNCHANGED && !guard_fallback_acts(&filter));
  EXPECT(guard_step(&filter, now, unknown, fast, input) == GUARD_INVALID_INPUT && gave(0, 0));
  EXPECT(drive(NAN, 2) == GUARD_INVALID_INPUT && gave(0, 0));

  static declared_filter other;
  EXPECT(declared_init(&other, 0.02) && declared_add(&other) == 0);
  EXPECT(declared_step(&other, 0, unknown, fast, input) == DECLARED_INVALID_INPUT && gave(0, 0.5));
}

static void drivesOutOnlyIfAsked(void) {
  guard_settings settings = guard_defaults(0.02);
  start(settings, -1, 0);
  for (int k = 0; k < 10; k++) {
    EXPECT(!guard_is_safe(drive(0, 0)) && gave(0, 0));
  }
  EXPECT(!guard_is_safe(drive(-0.25, 0.5)) && gave(-0.25, 0.5));
  const double depth = hypot(state[0], state[1]);
  EXPECT(!guard_is_safe(drive(2, 0)) && hypot(state[0], state[1]) >= depth - 1e-3);

  settings.recover = true;
  start(settings, -1, 0);
  for (int k = 0; k < 100; k++) {
    drive(0, 0);
  }
  EXPECT(hypot(state[0], state[1]) >= 2 && guard_is_safe(drive(0, 0)));
}

int main(void) {
  leavesHarmlessCommandsAlone(0.02);
  leavesHarmlessCommandsAlone(0.001);
  leavesHarmlessCommandsAlone(0.13);
  brakesWithoutAJolt();
  fallsBackInDoubt();
  drivesOutOnlyIfAsked();
  return failures > 0;
}
