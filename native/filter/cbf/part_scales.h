// The scale of each part of h, which an export has found from samples: its largest value, its fastest rate, and how
// many of its units count as one of h.
#pragma once

#include "storage/exported.h"

// Returns the slope of alpha for a part: the user's, or else some multiple of the default. A part that the machine can
// use up in a moment gets a steeper one, but no default lets it lose more than a quarter in a period.
static double slopeOfPart(const guard_settings* settings, int part, double multiple) {
  const double own = greater(multiple * settings->slope, 2 * kPartRates[part] / kPartSizes[part]);
  return settings->slope != kSlope ? settings->slope : greater(settings->slope, lesser(own, 0.25 / settings->period));
}
