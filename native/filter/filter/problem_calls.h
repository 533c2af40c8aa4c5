// The calls that change a problem between steps.
#pragma once

#if HAS_CLOUDS
// Replaces a cloud by the points that a sensor saw at a time, in the world's axes: x0, y0, x1, y1 and so on, or with z
// too where the cloud's name above says so. They are copied. No points say that nothing is there.
//
// A point that is NaN or infinite is left out. If that leaves none, or the call is refused, as for more points than
// GUARD_MAX_POINTS, steps report GUARD_STALE_CLOUD until the next good cloud. That needs no guard_clear_error. A cloud
// that is older than the one in use is ignored.
//
// Like every call, it must not run during another. So a sensor's thread or interrupt fills a buffer of its own, and
// the control loop makes this call before its step.
bool guard_set_cloud(guard_filter* filter, int cloud, double time, const double* points, int count);

// The same for balls that move. There is a radius for each point, and the velocities are laid out as the points are.
// A null pointer for either stands for zeros.
bool guard_set_moving_cloud(guard_filter* filter, int cloud, double time, const double* points, const double* radii,
                            const double* velocities, int count);

// A laser's ranges, as in ROS's LaserScan.
typedef struct guard_scan {
  double time;
  double x, y, angle;                 // The sensor's pose in the world at that time.
  double angle_min, angle_increment;  // Of the first ray in the sensor's axes, and from ray to ray, anticlockwise.
  double range_min, range_max;
  double radius;  // Of each point. It should cover the noise, and the space between rays.
  const float* ranges;
  int count;
} guard_scan;

// Replaces a cloud by a scan, which it reads as ROS's REP 117 says. Infinity is no return. Minus infinity is something
// too close to measure, and fills its ray up to range_min. NaN and any other range beyond the limits are left out.
bool guard_set_scan(guard_filter* filter, int cloud, const guard_scan* scan);
#endif

#if HAS_MAPS
// A map's cells, as in ROS's OccupancyGrid: row by row from the bottom. Only a cell of 0 is free.
typedef struct guard_grid {
  const signed char* cells;
  int width, height;
  double resolution;
  double x, y, yaw;  // The pose of its bottom left corner.
} guard_grid;

// Returns the memory that a map of these cells needs, or 0 if they cannot make one.
size_t guard_map_bytes(const guard_grid* grid);

// Measures the cells into some memory, which must be aligned for a double. It touches no filter, so any thread may call
// it, with memory that no filter is using. The cells are not needed afterwards.
guard_map guard_make_map(const guard_grid* grid, void* memory, size_t bytes);

// Replaces a map at once, or refuses one that could not be made. Its memory must stay as it is until it is replaced.
bool guard_set_map(guard_filter* filter, int map, guard_map made);
#endif

#if HAS_PARAMETERS
// Sets a parameter for all later steps, whose plans take it as constant.
bool guard_set_parameter(guard_filter* filter, int parameter, double value);
#endif
