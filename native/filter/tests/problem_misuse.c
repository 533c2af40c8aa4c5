// Gives the export of a point among a map and a cloud all that a program may get wrong. It prints each check that
// fails.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "guard.h"

#define CHECK(holds) (void)((holds) || (failures++, printf("line %d: %s\n", __LINE__, #holds)))

static int failures;
static guard_filter filter;
static guard_filter copy;
static double points[2 * (GUARD_MAX_POINTS + 1)];
static const double kHere[] = {2, 2};
static double input[GUARD_INPUTS];

static guard_status stepAt(guard_filter* own, double time) {
  const double slowly[] = {0.1, 0};
  return guard_step(own, time, kHere, slowly, input);
}

static bool isNear(double value, double wanted) { return fabs(value - wanted) < 1e-6; }

static bool setCloud(double time, const double* xy, int count) {
  return guard_set_cloud(&filter, GUARD_CLOUD_LASER, time, xy, count);
}

static void testStamps(void) {
  CHECK(!setCloud(0, NULL, 0) && stepAt(&filter, 0) == GUARD_INVALID_INPUT);
  CHECK(guard_init(&filter, 0.05));
  CHECK(stepAt(&filter, 0) == GUARD_STALE_CLOUD && input[0] == 0 && guard_fallback_acts(&filter));
  CHECK(strcmp(guard_status_name(GUARD_STALE_CLOUD), "stale_cloud") == 0 && !guard_is_safe(GUARD_STALE_CLOUD));
  CHECK(setCloud(1, NULL, 0) && guard_is_safe(stepAt(&filter, 1.3)));
  CHECK(stepAt(&filter, 1.35) == GUARD_STALE_CLOUD);

  // Neither an older cloud nor one from the future hides what is there, or blocks the next.
  CHECK(setCloud(2, kHere, 1) && setCloud(1.9, NULL, 0) && stepAt(&filter, 2) == GUARD_INFEASIBLE);
  CHECK(setCloud(1e6, NULL, 0) && stepAt(&filter, 2.05) == GUARD_STALE_CLOUD);
  CHECK(setCloud(1.9, NULL, 0) && stepAt(&filter, 2.1) == GUARD_STALE_CLOUD);
  CHECK(setCloud(2.1, NULL, 0) && guard_is_safe(stepAt(&filter, 2.15)));
  guard_reset(&filter);
  CHECK(stepAt(&filter, 2.2) == GUARD_STALE_CLOUD);
  CHECK(setCloud(0, NULL, 0) && stepAt(&filter, 0) == GUARD_UNCHANGED);
  CHECK(setCloud(1.8e9, NULL, 0) && stepAt(&filter, 1.8e9) == GUARD_UNCHANGED);
  CHECK(setCloud(1.8e15, NULL, 0) && stepAt(&filter, 1.8e15) == GUARD_INVALID_INPUT);
}

static void testPoints(void) {
  const double some[] = {NAN, 2, 2, 2.5, 2, INFINITY};
  const double radius = -1;
  guard_init(&filter, 0.05);
  CHECK(setCloud(0, some, 3) && isNear(guard_clearance(&filter, 0, kHere), 0.4) && guard_is_safe(stepAt(&filter, 0)));
  CHECK(setCloud(0, some, 1) && stepAt(&filter, 0.05) == GUARD_STALE_CLOUD);
  CHECK(isNear(guard_clearance(&filter, 0, kHere), 0.4));
  guard_set_moving_cloud(&filter, GUARD_CLOUD_LASER, 0.1, some + 2, &radius, NULL, 1);
  CHECK(stepAt(&filter, 0.1) == GUARD_STALE_CLOUD);

  CHECK(!setCloud(0.1, points, GUARD_MAX_POINTS + 1) && strstr(guard_error(&filter), "GUARD_MAX_POINTS"));
  CHECK(stepAt(&filter, 0.15) == GUARD_STALE_CLOUD);
  CHECK(!setCloud(NAN, points, 1) && !setCloud(0.1, NULL, 1) && !setCloud(0.1, points, -1));
  CHECK(setCloud(0.2, points, GUARD_MAX_POINTS) && !guard_error(&filter) && guard_is_safe(stepAt(&filter, 0.2)));

  // A copy has its own points.
  copy = filter;
  CHECK(setCloud(0.25, kHere, 1) && !guard_is_safe(stepAt(&filter, 0.25)) && guard_is_safe(stepAt(&copy, 0.25)));
  CHECK(!guard_set_cloud(&copy, GUARD_CLOUDS, 0.3, NULL, 0) && stepAt(&copy, 0.3) == GUARD_INVALID_INPUT);
}

static double gapToRay(float range) {
  const guard_scan scan = {0, 2, 1, 1, asin(1) - 1, 0.1, 0.4, 3, 0.01, &range, 1};
  guard_init(&filter, 0.05);
  guard_set_scan(&filter, GUARD_CLOUD_LASER, &scan);
  return guard_is_safe(stepAt(&filter, 0)) ? guard_clearance(&filter, 0, kHere) : (double)NAN;
}

// The sensor is 1 below the body, which is 1.9 from the map's edge.
static void testScans(void) {
  CHECK(isNear(gapToRay(1.5F), 0.39) && isNear(gapToRay(INFINITY), 1.9) && isNear(gapToRay(-INFINITY), 0.49));
  CHECK(isnan(gapToRay(NAN)) && isnan(gapToRay(0.3F)) && isnan(gapToRay(4)));
}

static void testMaps(void) {
  static double memory[1000];
  signed char cells[6][8] = {{0}};
  guard_grid grid = {&cells[0][0], 8, 6, 0.5, 0, 0, 0};
  cells[4][5] = -1;
  const size_t bytes = guard_map_bytes(&grid);
  guard_init(&filter, 0.05);
  CHECK(bytes <= sizeof memory && guard_set_map(&filter, GUARD_MAP_ROOM, guard_make_map(&grid, memory, bytes)));
  guard_reset(&filter);
  CHECK(setCloud(0, NULL, 0) && isNear(guard_clearance(&filter, 0, kHere), 0.4) && guard_is_safe(stepAt(&filter, 0)));
  CHECK(!guard_set_map(&filter, GUARD_MAP_ROOM, guard_make_map(&grid, memory, bytes - 1)));
  CHECK(strstr(guard_error(&filter), "guard_map_bytes") && stepAt(&filter, 0.05) == GUARD_INVALID_INPUT);
  CHECK(isNear(guard_clearance(&filter, 0, kHere), 0.4));
  memset(cells, 100, sizeof cells);
  CHECK(guard_map_bytes(&grid) == 0 && !guard_set_map(&filter, 0, guard_make_map(&grid, memory, sizeof memory)));
  grid.width = 1 << 30;
  CHECK(guard_map_bytes(&grid) == 0);
}

static void testParameters(void) {
  const double forward[] = {1, 0};
  double rate[GUARD_STATES];
  guard_init(&filter, 0.05);
  CHECK(guard_set_parameter(&filter, GUARD_PARAMETER_GAIN, 2));
  guard_dynamics(&filter, kHere, forward, rate);
  CHECK(rate[GUARD_STATE_X] == 2 && setCloud(0, NULL, 0) && guard_is_safe(stepAt(&filter, 0)));
  CHECK(!guard_set_parameter(&filter, GUARD_PARAMETER_GAIN, NAN) && !guard_set_parameter(&filter, GUARD_PARAMETERS, 1));
  CHECK(stepAt(&filter, 0.05) == GUARD_INVALID_INPUT);
  guard_settings settings = guard_defaults(0.05);
  settings.plans = false;
  CHECK(!guard_configure(&filter, &settings) && !guard_is_safe(stepAt(&filter, 0)));
}

int main(void) {
  testStamps();
  testPoints();
  testScans();
  testMaps();
  testParameters();
  return failures > 0;
}
