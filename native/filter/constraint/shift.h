// An obstacle's shift lambda(t).
#pragma once

#include "constraint/alpha.h"
#include "geometry/obstacle_frame.h"

static inline double shiftOf(const Obstacle* obstacle, double time) {
  return obstacle->shiftAt ? obstacle->shiftAt(time, obstacle->context) : obstacle->shift;
}

// Checks 0 <= lambda <= Lambda, and lambda' >= alpha(-lambda) over one period.
static void watchShift(const Filter* filter, Obstacle* obstacle, double now, double next) {
  const double tolerance = 1e-6;
  const double rate = (next - now) / filter->settings.period;
  obstacle->breached = obstacle->breached || !isfinite(now) || now < -tolerance || now > kLargestShift + tolerance ||
                       (rate < 0 && rate < alphaOf(filter, -now) - tolerance);
}
