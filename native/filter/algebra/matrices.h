// Arithmetic on small dense matrices, which are stored row by row.
#pragma once

#include "elementary/arithmetic.h"

static double dotStates(const double* a, const double* b) {
  double sum = 0;
  for (int i = 0; i < NX; i++) {
    sum += a[i] * b[i];
  }
  return sum;
}

// Returns the most that a row makes of a state within a box of these half sides.
static double absoluteDot(const double* row, const double* halfSides) {
  double sum = 0;
  for (int i = 0; i < NX; i++) {
    sum += fabs(row[i]) * halfSides[i];
  }
  return sum;
}

static inline void addMultiple(double* sum, double factor, const double* term, int count) {
  for (int i = 0; i < count; i++) {
    sum[i] += factor * term[i];
  }
}

// Writes a b, where a is square and b has a row for each state. It is quick where a is sparse.
static void multiply(const double* a, const double* b, int columns, double* product) {
  memset(product, 0, (size_t)(NX * columns) * sizeof *product);
  for (int i = 0; i < NX; i++) {
    for (int k = 0; k < NX; k++) {
      if (a[i * NX + k] != 0) {
        addMultiple(product + i * columns, a[i * NX + k], b + k * columns, columns);
      }
    }
  }
}

// Writes a' b, where both have a row for each state.
static void multiplyTransposed(const double* a, int rows, const double* b, int columns, double* product) {
  memset(product, 0, (size_t)(rows * columns) * sizeof *product);
  for (int i = 0; i < rows; i++) {
    for (int k = 0; k < NX; k++) {
      addMultiple(product + i * columns, a[k * rows + i], b + k * columns, columns);
    }
  }
}

// Replaces a right side by the solution for a positive definite matrix, which is destroyed.
static inline void solveInPlace(double* left, int size, double* x, int columns) {
  for (int pivot = 0; pivot < size; pivot++) {
    for (int i = 0; i < size; i++) {
      const double factor = i == pivot ? 0 : left[i * size + pivot] / left[pivot * size + pivot];
      addMultiple(left + i * size, -factor, left + pivot * size, size);
      addMultiple(x + i * columns, -factor, x + pivot * columns, columns);
    }
  }
  for (int at = 0; at < size * columns; at++) {
    x[at] /= left[at / columns * (size + 1)];
  }
}
