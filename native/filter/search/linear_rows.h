// Rows value + gradient' x >= 0 that are linear, and the nearest x that meets them.
#pragma once

#include "search/least_norm_qp.h"

typedef struct guard_linear_rows LinearRows;

static const double kRowRounding = 1e-9;

// Adds a row, unless x has no part in it. Returns whether it did.
static bool addLinearRow(LinearRows* rows, double value, const double* gradient) {
  const double square = dotInputs(gradient, gradient);
  const bool counts = square > 1e-24 && isfinite(square + value);
  if (counts) {
    copyVector(gradient, rows->gradients[rows->count], NU);
    rows->values[rows->count++] = value;
  }
  return counts;
}

// Lowers each row that a point does not meet, until it does.
static void admitPoint(LinearRows* rows, const double* x) {
  for (int row = 0; row < rows->count; row++) {
    rows->values[row] = greater(rows->values[row], kRowRounding - dotInputs(rows->gradients[row], x));
  }
}

static bool allowPoint(const LinearRows* rows, const double* x) {
  bool allow = true;
  for (int row = 0; row < rows->count && allow; row++) {
    allow = rows->values[row] + dotInputs(rows->gradients[row], x) >= 0;
  }
  return allow;
}

// Writes the point nearest to a target in the inputs' norm, and returns whether one was found.
static bool solveLinearRows(const LinearRows* rows, const InputSet* inputs, Qp* qp, const double* target, double* x) {
  qp->rowCount = 0;
  for (int row = 0; row < rows->count; row++) {
    double normal[NU];
    for (int i = 0; i < NU; i++) {
      normal[i] = dotInputs(inputs->inverse[i], rows->gradients[row]);
    }
    addQpRow(qp, normal, -rows->values[row] - dotInputs(rows->gradients[row], target), false);
  }
  const bool isSolved = solveQp(qp, 0, 0);
  copyVector(target, x, NU);
  for (int k = 0; k < NU; k++) {
    addMultiple(x, qp->solution[k], inputs->inverse[k], NU);
  }
  return isSolved;
}
