// Minimises |z|^2 subject to rows a'z >= r, by a dual active-set method. Where the rows conflict, the soft ones become
// a'z >= r - v, with the least relaxation v that has a solution.
#pragma once

#include "algebra/matrices.h"
#include "search/input_space.h"

typedef struct guard_qp Qp;

// A unit normal this close (squared) to the span of the active ones depends on them.
static const double kDependent = 1e-20;
static const double kQpTolerance = 1e-12;

// Adds a row, whose normal must not be zero, and returns its number.
static int addQpRow(Qp* qp, const double* normal, double bound, bool soft) {
  const double scale = 1 / sqrt(dotInputs(normal, normal));
  for (int i = 0; i < NU; i++) {
    qp->rows[qp->rowCount].normal[i] = scale * normal[i];
  }
  qp->rows[qp->rowCount].bound = scale * bound;
  qp->rows[qp->rowCount].softness = soft ? scale : 0;
  return qp->rowCount++;
}

// At most one row for each input is active. Saying so keeps compilers from warning of overruns.
static inline int activeRows(const Qp* qp) { return qp->activeCount < NU ? qp->activeCount : NU; }

static bool isActiveRow(const Qp* qp, int row) {
  for (int k = 0; k < activeRows(qp); k++) {
    if (qp->active[k] == row) {
      return true;
    }
  }
  return false;
}

static inline double gapOf(const Qp* qp, int row) {
  return qp->rows[row].bound - qp->relaxation * qp->rows[row].softness - dotInputs(qp->rows[row].normal, qp->solution);
}

static void orthogonalise(const Qp* qp, const double* vector, int count, double* rest, double* coefficients) {
  for (int i = 0; i < NU; i++) {
    rest[i] = vector[i];
    coefficients[i] = 0;
  }
  for (int k = 0; k < count; k++) {
    coefficients[k] = dotInputs(qp->basis[k], rest);
    addMultiple(rest, -coefficients[k], qp->basis[k], NU);
  }
}

// Writes a normal as the active ones times the shares, plus the direction.
static void decomposeNormal(Qp* qp, const double* normal) {
  const int count = activeRows(qp);
  for (int k = 0; k < count; k++) {
    orthogonalise(qp, qp->rows[qp->active[k]].normal, k, qp->basis[k], qp->triangle[k]);
    qp->triangle[k][k] = sqrt(dotInputs(qp->basis[k], qp->basis[k]));
    for (int i = 0; i < NU; i++) {
      qp->basis[k][i] /= qp->triangle[k][k];
    }
  }
  orthogonalise(qp, normal, count, qp->direction, qp->shares);
  for (int k = count - 1; k >= 0; k--) {
    for (int later = k + 1; later < count; later++) {
      qp->shares[k] -= qp->triangle[later][k] * qp->shares[later];
    }
    qp->shares[k] /= qp->triangle[k][k];
  }
}

// The row less its shares of the active rows reads 0 >= gap: this is Farkas's certificate.
static double relaxationToResolve(const Qp* qp, int row) {
  double total = qp->rows[row].softness;
  for (int k = 0; k < activeRows(qp); k++) {
    if (qp->shares[k] < -kQpTolerance) {
      total -= qp->shares[k] * qp->rows[qp->active[k]].softness;
    }
  }
  return gapOf(qp, row) / total;
}

// Makes a violated row active. Each further round drops one whose multiplier reaches zero on the way.
static bool enterRow(Qp* qp, int row) {
  for (double multiplier = 0;;) {
    const int count = activeRows(qp);
    decomposeNormal(qp, qp->rows[row].normal);
    const double length = count == NU ? 0 : dotInputs(qp->direction, qp->direction);
    double step = length > kDependent ? gapOf(qp, row) / length : INF;
    int leaving = -1;
    for (int k = 0; k < count; k++) {
      if (qp->shares[k] > kQpTolerance && qp->multipliers[k] / qp->shares[k] < step) {
        step = qp->multipliers[k] / qp->shares[k];
        leaving = k;
      }
    }
    if (!isfinite(step) || (leaving < 0 && count == NU)) {
      qp->shortfall = relaxationToResolve(qp, row);
      return false;
    }
    if (length > kDependent) {
      addMultiple(qp->solution, step, qp->direction, NU);
    }
    addMultiple(qp->multipliers, -step, qp->shares, NU);
    multiplier += step;
    if (leaving < 0) {
      qp->active[count] = row;
      qp->multipliers[count] = multiplier;
      qp->activeCount++;
      return true;
    }
    qp->active[leaving] = qp->active[count - 1];
    qp->multipliers[leaving] = qp->multipliers[count - 1];
    qp->activeCount--;
  }
}

static bool solveAtRelaxation(Qp* qp) {
  memset(qp->solution, 0, sizeof qp->solution);
  qp->activeCount = 0;
  qp->shortfall = UNDEFINED;
  for (int pass = 0; pass < 8 * (NU + 2); pass++) {
    int worst = -1;
    double largest = kQpTolerance * sqrt(dotInputs(qp->solution, qp->solution));
    for (int row = 0; row < qp->rowCount; row++) {
      const double gap = gapOf(qp, row);
      if (gap > largest && !isActiveRow(qp, row)) {
        largest = gap;
        worst = row;
      }
    }
    if (worst < 0 || !enterRow(qp, worst)) {
      return worst < 0;
    }
  }
  return false;
}

// Returns false if the hard rows conflict. The spare keeps a negligible gain from moving the solution.
static bool solveQp(Qp* qp, double leastRelaxation, double spare) {
  qp->relaxation = leastRelaxation;
  for (int attempt = 0; attempt < 24; attempt++) {
    if (solveAtRelaxation(qp)) {
      return true;
    }
    if (!isfinite(qp->shortfall)) {
      return false;
    }
    qp->relaxation += qp->shortfall + spare + 1e-9 * (qp->relaxation + qp->shortfall);
  }
  return false;
}
