// Makes the calls that come on its standard input to a problem's filter, as the Java record Call writes them: a kind, a
// length, and so many doubles. It includes the filter's source, to read the bounds of h too.
#include <stdlib.h>

#include "answer.h"
#include "guard.c"  // NOLINT(bugprone-suspicious-include)

enum { kRestart, kTakeStep, kSetCloud, kSetScan, kSetMap, kSetParameter, kMostNumbers = 1 << 16 };

static guard_filter tested;
static double numbers[kMostNumbers];

// A step's numbers are the time, the state, the baseline, and the corners of a box.
static void readProblem(double* readings) {
  const double* box = numbers + 1 + GUARD_STATES + GUARD_INPUTS;
  bool doubtful = false;
  readings[0] = guard_clearance(&tested, numbers[0], numbers + 1);
  readings[1] = boundClearance(&tested, tested.obstacles, box, box + NX, 0, 0, &doubtful);
  readings[2] = guard_fallback_acts(&tested);
}

#if GUARD_CLOUDS
// The numbers are the cloud, the time and the count, and then the radii, the points and any velocities.
static void setCloud(int length) {
  const int cloud = (int)numbers[0];
  const int count = (int)numbers[2];
  const double* points = numbers + 3 + count;
  const double* velocities = points + count * kClouds[cloud].axes;
  guard_set_moving_cloud(&tested, cloud, numbers[1], points, numbers + 3,
                         velocities < numbers + length ? velocities : NULL, count);
}

static void setScan(int length) {
  static float ranges[kMostNumbers];
  const double* n = numbers;
  const guard_scan scan = {n[1], n[2], n[3], n[4], n[5], n[6], n[7], n[8], n[9], ranges, length - 10};
  for (int ray = 0; ray < scan.count; ray++) {
    ranges[ray] = (float)n[10 + ray];
  }
  guard_set_scan(&tested, (int)n[0], &scan);
}
#endif

#if GUARD_MAPS
// The memory is no larger than it must be, so that the sanitizers see an overrun.
static void setMap(int length) {
  static signed char cells[kMostNumbers];
  static void* memory;
  const guard_grid grid = {cells, (int)numbers[0], (int)numbers[1], numbers[2], numbers[3], numbers[4], numbers[5]};
  for (int k = 6; k < length; k++) {
    cells[k - 6] = (signed char)numbers[k];
  }
  const size_t bytes = guard_map_bytes(&grid);
  free(memory);
  memory = bytes > 0 ? malloc(bytes) : NULL;
  guard_set_map(&tested, 0, guard_make_map(&grid, memory, bytes));
}
#endif

int main(void) {
  double head[2];
  while (fread(head, sizeof head, 1, stdin) == 1) {
    const int length = (int)head[1];
    if (length > kMostNumbers || fread(numbers, sizeof numbers[0], (size_t)length, stdin) != (size_t)length) {
      fputs("a call is too long, or is cut off\n", stderr);
      return 1;
    }
    switch ((int)head[0]) {
      case kRestart:
        guard_init(&tested, numbers[0]);
        break;
#if GUARD_CLOUDS
      case kSetCloud:
        setCloud(length);
        break;
      case kSetScan:
        setScan(length);
        break;
#endif
#if GUARD_MAPS
      case kSetMap:
        setMap(length);
        break;
#endif
#if GUARD_PARAMETERS
      case kSetParameter:
        guard_set_parameter(&tested, (int)numbers[0], numbers[1]);
        break;
#endif
      default:
        answer(&tested, numbers[0], numbers + 1, numbers + 1 + GUARD_STATES, readProblem);
    }
    if (tested.error) {
      fprintf(stderr, "%s\n", tested.error);
      return 1;
    }
  }
  return 0;
}
