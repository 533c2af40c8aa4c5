// U: a box, cut by rows that are at least 0. With the norm P = L L', the coordinates z = L' (u - target) turn the cost
// of a correction into |z|^2.
#pragma once

#include "problem.h"

typedef struct guard_inputs Inputs;

static inline double widthOf(int i) { return kInputMax[i] - kInputMin[i]; }
static inline double clampInput(int i, double value) { return within(value, kInputMin[i], kInputMax[i]); }

static inline double dotInputs(const double* a, const double* b) {
  double sum = 0;
  for (int i = 0; i < NU; i++) {
    sum += a[i] * b[i];
  }
  return sum;
}

// Fills L and its inverse, which start as zeros. Returns whether P is symmetric and positive definite.
static bool factorNorm(const guard_settings* settings, Inputs* inputs) {
  for (int i = 0; i < NU; i++) {
    for (int j = 0; j <= i; j++) {
      const double rest = settings->norm[i][j] - dotInputs(inputs->factor[i], inputs->factor[j]);
      inputs->factor[i][j] = i == j ? sqrt(rest) : rest / inputs->factor[j][j];
      inputs->coupled = inputs->coupled || (i != j && rest != 0);
      const double asymmetry = fabs(settings->norm[i][j] - settings->norm[j][i]);
      if (!isfinite(inputs->factor[i][j]) || (i == j && rest == 0) ||
          !(asymmetry <= 1e-9 * sqrt(settings->norm[i][i] * settings->norm[j][j]))) {
        return false;
      }
    }
    for (int j = 0; j <= i; j++) {
      double rest = i == j ? 1 : 0;
      for (int k = j; k < i; k++) {
        rest -= inputs->factor[i][k] * inputs->inverse[k][j];
      }
      inputs->inverse[i][j] = rest / inputs->factor[i][i];
      inputs->reach[j] = hypot(inputs->reach[j], inputs->inverse[i][j]);
    }
  }
  return true;
}

static double squaredDistance(const Inputs* inputs, const double* a, const double* b) {
  double sum = 0;
  for (int k = 0; k < NU; k++) {
    double z = 0;
    for (int i = k; i < NU; i++) {
      z += inputs->factor[i][k] * (a[i] - b[i]);
    }
    sum += z * z;
  }
  return sum;
}

static inline void writeInputRows(const Inputs* inputs, const double* input, double* rows) {
  evaluateInputConstraints(input, rows);
  for (int row = 0; row < GUARD_HARD_ROWS; row++) {
    rows[row] += inputs->allowance;
  }
}

// Returns whether an input within the bounds is in U.
static inline bool isAllowed(const Inputs* inputs, const double* input) {
  double rows[GUARD_HARD_ROWS + 1];
  writeInputRows(inputs, input, rows);
  for (int row = 0; row < GUARD_HARD_ROWS; row++) {
    if (!(rows[row] >= 0)) {
      return false;
    }
  }
  return true;
}

// Moves an input within the bounds towards the member nearest to 0, until it is in U.
static void pullIn(const Inputs* inputs, double* input) {
  if (isAllowed(inputs, input)) {
    return;
  }
  double outside[NU];
  double middle[NU];
  copyVector(input, outside, NU);
  copyVector(inputs->member, input, NU);
  for (int k = 0; k < 8; k++) {
    for (int i = 0; i < NU; i++) {
      middle[i] = (input[i] + outside[i]) / 2;
    }
    copyVector(middle, isAllowed(inputs, middle) ? input : outside, NU);
  }
}

// Points in the unit box, with some values along each input whose bounds differ. Where those are too many, it draws
// some by the linear congruence that java.util.Random specifies, from the seed 0.
typedef struct {
  uint64_t seed;
  int side, count, done;
  bool complete;
} Lattice;

static int freeInputs(void) {
  int count = 0;
  for (int i = 0; i < NU; i++) {
    count += widthOf(i) > 0 ? 1 : 0;
  }
  return count;
}

static Lattice latticeOf(int side, int most) {
  int count = 1;
  for (int i = freeInputs(); i > 0 && count <= most; i--) {
    count *= side;
  }
  const Lattice lattice = {UINT64_C(0x5DEECE66D), side, count <= most ? count : most, 0, count <= most};
  return lattice;
}

static int drawLevel(Lattice* lattice) {
  lattice->seed = (lattice->seed * UINT64_C(0x5DEECE66D) + 11) & ((UINT64_C(1) << 48) - 1);
  const uint32_t bits = (uint32_t)(lattice->seed >> 17);
  const uint32_t side = (uint32_t)lattice->side;
  return (int)((side & (side - 1)) == 0 ? (uint32_t)((uint64_t)side * bits >> 31) : bits % side);
}

static bool nextPoint(Lattice* lattice, double* point) {
  int digits = lattice->done++;
  for (int i = 0; i < NU; i++) {
    point[i] = 0;
    if (widthOf(i) > 0) {
      point[i] = (lattice->complete ? digits % lattice->side : drawLevel(lattice)) / (lattice->side - 1.0);
      digits /= lattice->side;
    }
  }
  return lattice->done <= lattice->count;
}
