// What the uncertain constants and the disturbances can do to the rates, at one state and input. Each constant is tried
// at both its bounds, and the disturbances are bounded by intervals.
#pragma once

#include "storage/exported.h"

typedef struct {
  // Two for each constant: the odd and the even part of what its bounds do to the rates.
  double byConstant[GUARD_CONSTANTS > 0 ? 2 * GUARD_CONSTANTS : 1][NX];
  // For each rate, the most that the disturbances add.
  double spread[NX];
} DeclaredEffects;

static void boundDisturbances(const Filter* filter, const double* middle, const double* usual, double* spread) {
  double low[kArgumentCount];
  double high[kArgumentCount];
  Interval rates[NX];
  for (int at = 0; at < kArgumentCount; at++) {
    const bool varies = at >= NX + NU + GUARD_CONSTANTS;
    low[at] = varies ? kDeclaredBounds[at - NX - NU][0] : middle[at];
    high[at] = varies ? kDeclaredBounds[at - NX - NU][1] : middle[at];
  }
  bool doubtful = false;
  boundUncertainRates(filter, low, high, rates, &doubtful);
  for (int i = 0; i < NX; i++) {
    spread[i] = kIsBounded[i] ? greater(rates[i].high - usual[i], usual[i] - rates[i].low) : 0;
  }
}

static void measureEffects(const Filter* filter, const double* state, const double* input, DeclaredEffects* effects) {
  memset(effects, 0, sizeof *effects);
  if (kArgumentCount == NX + NU) {
    return;
  }
  double middle[kArgumentCount];
  double usual[NX];
  copyVector(state, middle, NX);
  copyVector(input, middle + NX, NU);
  for (int k = 0; NX + NU + k < kArgumentCount; k++) {
    middle[NX + NU + k] = kDeclaredBounds[k][0] / 2 + kDeclaredBounds[k][1] / 2;
  }
  evaluateUncertainRates(filter, middle, usual);
  if (kDisturbanceCount > 0) {
    boundDisturbances(filter, middle, usual, effects->spread);
  }
  for (int k = 0; k < GUARD_CONSTANTS; k++) {
    const double own = middle[NX + NU + k];
    double ends[2][NX];
    for (int side = 0; side < 2; side++) {
      middle[NX + NU + k] = kDeclaredBounds[k][side];
      evaluateUncertainRates(filter, middle, ends[side]);
    }
    middle[NX + NU + k] = own;
    for (int i = 0; i < NX; i++) {
      effects->byConstant[2 * k][i] = (ends[1][i] - ends[0][i]) / 2;
      effects->byConstant[2 * k + 1][i] = (ends[1][i] + ends[0][i]) / 2 - usual[i];
    }
  }
}

// Returns the most that they move a rate up (1) or down (-1).
static double declaredError(const DeclaredEffects* effects, int state, int side) {
  double sum = effects->spread[state];
  for (int k = 0; k < 2 * GUARD_CONSTANTS; k += 2) {
    sum += greater(0, fabs(effects->byConstant[k][state]) + side * effects->byConstant[k + 1][state]);
  }
  return sum;
}
