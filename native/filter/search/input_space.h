// The box of inputs and the norm P. With P = L L', the coordinates z = L' (u - target) turn the cost into |z|^2.
#pragma once

#include "storage/exported.h"

typedef struct guard_input_set InputSet;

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
static bool cholesky(const guard_settings* settings, InputSet* inputs) {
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

static double squaredDistance(const InputSet* inputs, const double* a, const double* b) {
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
