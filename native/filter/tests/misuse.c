// Uses two exports of the same disc in one program, rightly and wrongly. The second holds floats. Prints what fails.
#include <math.h>
#include <stdio.h>

#include "guard.h"
#include "my-floats.h"

static guard_filter filter;
static int failures;

static void expect(bool holds, int line) {
  if (!holds) {
    printf("line %d\n", line);
    failures++;
  }
}
#define EXPECT(condition) expect(condition, __LINE__)

// Drives at the disc from close by.
static guard_status step(guard_filter* which) {
  const double state[2] = {-2.3, 0};
  double input[2] = {2, 0};
  const guard_status status = guard_step(which, 0, state, input, input);
  EXPECT(fabs(input[0]) <= 2 && fabs(input[1]) <= 2);
  return status;
}

// A caller who ignores a refusal must not be told that a step is safe.
static void expectRefusal(bool accepted, int line) {
  expect(!accepted && guard_error(&filter) && step(&filter) == GUARD_INVALID_INPUT, line);
  guard_clear_error(&filter);
}
#define EXPECT_REFUSAL(call) expectRefusal(call, __LINE__)

static void refusesSettings(void) {
  EXPECT_REFUSAL(guard_add(&filter) >= 0);
  EXPECT_REFUSAL(guard_init(&filter, 0));
  EXPECT_REFUSAL(guard_init(&filter, NAN));
  EXPECT(step(&filter) == GUARD_INVALID_INPUT && guard_binding(&filter) == -1);
  guard_settings settings = guard_defaults(0.02);
  settings.delay = 0.02 * (GUARD_MAX_DELAY + 1);
  EXPECT_REFUSAL(guard_configure(&filter, &settings));
  settings.delay = 0.02 * GUARD_MAX_DELAY;
  EXPECT(guard_configure(&filter, &settings));
  settings.lookahead = 1e7;
  EXPECT_REFUSAL(guard_configure(&filter, &settings));
  settings = guard_defaults(0.02);
  settings.norm[1][1] = 0;
  EXPECT_REFUSAL(guard_configure(&filter, &settings));
}

static void refusesObstacles(void) {
  EXPECT(guard_init(&filter, 0.02) && step(&filter) == GUARD_INVALID_INPUT && !guard_error(&filter));
  EXPECT(guard_remove(&filter, guard_add(&filter)) && step(&filter) == GUARD_UNCHANGED);
  for (int i = 0; i < GUARD_MAX_OBSTACLES; i++) {
    EXPECT(guard_add(&filter) == i);
  }
  EXPECT_REFUSAL(guard_add(&filter) >= 0);
  EXPECT_REFUSAL(guard_place(&filter, -1, GUARD_STATE_X, 0, 0));
  EXPECT_REFUSAL(guard_place(&filter, 0, GUARD_STATES, 0, 0));
  EXPECT_REFUSAL(guard_place(&filter, 0, GUARD_STATE_X, NAN, 0));
  EXPECT_REFUSAL(guard_turn(&filter, 0, 1, 0));
  EXPECT_REFUSAL(guard_vary_shift(&filter, 0, NULL, NULL));
  EXPECT(guard_remove(&filter, 0));
  EXPECT_REFUSAL(guard_shift(&filter, 0, 1));
  EXPECT(step(&filter) == GUARD_CORRECTED && guard_binding(&filter) == 1 && isnan(guard_barrier(&filter, 0)));
}

static void keepsAllInTheFilter(void) {
  static guard_filter copy;
  copy = filter;
  guard_init(&filter, 0.02);
  EXPECT(step(&copy) == GUARD_CORRECTED && step(&filter) == GUARD_INVALID_INPUT);
  double time;
  double state[2];
  double input[2];
  EXPECT(guard_plan(&copy, 0, &time, state, input) && state[0] == -2.3 && input[0] < 2);
  guard_reset(&copy);
  EXPECT(!guard_plan(&copy, 0, &time, state, input));
}

// The disc's radius is 2 more for 10 ms, which is a tenth of an RK4 step.
static double pulse(double time, void* context) {
  (void)context;
  return time > 0.033 && time < 0.043 ? 0 : 2;
}

static void accountsForItsInputs(void) {
  double state[2] = {0, 0};
  double input[2] = {0, 0};
  EXPECT(guard_init(&filter, 0.02) && guard_add(&filter) == 0);
  EXPECT(guard_place(&filter, 0, GUARD_STATE_X, -6, 1) && guard_place(&filter, 0, GUARD_STATE_Y, 0, 0));
  for (int k = 0; k < 400; k++) {
    input[0] = input[1] = 0;
    EXPECT(guard_is_safe(guard_step(&filter, 0.02 * k, state, input, input)));
    const double gap = hypot(state[0] + 6 - 0.02 * k, state[1]) - 2;
    EXPECT(gap >= 0 && fabs(guard_clearance(&filter, 0, 0.02 * k, state) - gap) < 1e-9);
    state[0] += 0.02 * input[0];
    state[1] += 0.02 * input[1];
  }

  const double inside[2] = {-1, 0};
  EXPECT(guard_init(&filter, 0.02) && guard_vary_shift(&filter, guard_add(&filter), pulse, NULL));
  EXPECT(!guard_is_safe(guard_step(&filter, 0, inside, input, input)));
  EXPECT(guard_is_safe(guard_step(&filter, 0.05, inside, input, input)));

  guard_settings settings = guard_defaults(0.02);
  settings.plans = false;
  EXPECT(guard_configure(&filter, &settings) && guard_add(&filter) == 0);
  EXPECT(!guard_is_safe(guard_step(&filter, 0, inside, input, input)));

  settings = guard_defaults(0.02);
  settings.slope = 5;
  EXPECT(guard_configure(&filter, &settings) && guard_add(&filter) == 0);
  const double near[2] = {-2.6, 0};
  for (int k = 0; k < 2; k++) {
    input[0] = 2;
    input[1] = 0;
    EXPECT(guard_is_safe(guard_step(&filter, 0.5 * k, near, input, input)));
    EXPECT((hypot(near[0] + 0.5 * input[0], 0.5 * input[1]) >= 2) == (k == 1));
  }
}

// The plant moves 1.25 times as fast along x as the model does, and its inputs act two periods late.
static guard_plant_estimate watchWrongPlant(bool watch) {
  guard_settings settings = guard_defaults(0.02);
  settings.watch = watch;
  EXPECT(guard_configure(&filter, &settings) && guard_add(&filter) == 0);
  double state[2] = {-4.5, 0};
  double sent[102][2] = {{0}};
  for (int k = 0; k < 100; k++) {
    const double baseline[2] = {k % 20 < 10 ? 1 : -1, 0};
    guard_step(&filter, 0.02 * k, state, baseline, sent[k + 2]);
    state[0] += 0.02 * 1.25 * sent[k][0];
    state[1] += 0.02 * sent[k][1];
  }
  return guard_estimate(&filter);
}

static void learnsAndForgets(void) {
  guard_plant_estimate seen = watchWrongPlant(false);
  EXPECT(seen.delay == 0 && seen.gain[0] == 1 && seen.noise[0] == 0);
  seen = watchWrongPlant(true);
  EXPECT(seen.delay == 0.04 && fabs(seen.gain[0] - 1.25) < 0.01 && fabs(seen.bias[0]) < 0.01 && !seen.exceeds_bounds);
  guard_reset(&filter);
  seen = guard_estimate(&filter);
  EXPECT(seen.delay == 0 && seen.gain[0] == 1 && seen.noise[0] == 0 && seen.rate_error[0] == 0);
}

// A loop that steps far more often than its period says sends more inputs within the delay than the filter keeps.
static void knowsWhatItHasLost(void) {
  guard_settings settings = guard_defaults(0.02);
  settings.delay = 0.2;
  EXPECT(guard_configure(&filter, &settings) && guard_add(&filter) == 0);
  const double state[2] = {-4.5, 0};
  for (int k = 0; k < GUARD_SENT + 3; k++) {
    double input[2] = {0, 0};
    EXPECT(guard_is_safe(guard_step(&filter, 0.001 * k, state, input, input)) == (k <= GUARD_SENT));
  }
}

static void matchesTheClosedForm(void) {
  for (int i = 0; i < 25 * 17; i++) {
    const double state[2] = {-6 + 0.5 * (i % 25), -4 + 0.5 * (i % 17)};
    const double loss = guard_value(state) - my_floats_value(state);
    EXPECT(fabs(guard_value(state) - (hypot(state[0], state[1]) - 2)) < 1e-14 && loss >= 0 && loss < 1e-6);
  }
  const double beyond[2] = {6.1, 0};
  const double input[2] = {0.5, -1};
  double rate[2];
  guard_dynamics(beyond, input, rate);
  EXPECT(isinf(guard_value(beyond)) && guard_value(beyond) < 0 && rate[0] == 0.5 && rate[1] == -1);
}

int main(void) {
  refusesSettings();
  refusesObstacles();
  keepsAllInTheFilter();
  accountsForItsInputs();
  learnsAndForgets();
  knowsWhatItHasLost();
  matchesTheClosedForm();
  return failures > 0;
}
