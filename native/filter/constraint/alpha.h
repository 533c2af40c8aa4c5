// The class K function of the barrier condition.
#pragma once

#include "storage/exported.h"

// Below zero, alpha never asks for a faster return than the table promises.
static double alphaOf(const Filter* filter, double value) {
  const double slope = filter->settings.slope;
  if (value >= 0) {
    return slope * value;
  }
  double chosen;
  evaluateAlpha(&value, &chosen);
  return kHasAlpha ? chosen : 2 * kGamma * (1 / (1 + exp(-slope * value / 4)) - 0.5);
}
