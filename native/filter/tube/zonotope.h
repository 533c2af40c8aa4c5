// A set of errors: the sums of its generators, each times a number from -1 to 1. Linear maps and sums keep that form
// exactly. When it is full, a box takes the place of the generators that lose least by it (Girard, 2005). The first
// generators belong to the constants, and are never replaced.
#pragma once

#include "tube/knot_model.h"

typedef struct guard_zonotope Zonotope;

enum { kKeptGenerators = 2 * GUARD_CONSTANTS };

static void addBox(Zonotope* errors, const double* halfSides) {
  for (int j = 0; j < NX; j++) {
    if (halfSides[j] != 0) {
      double* generator = errors->generators[errors->count++];
      memset(generator, 0, NX * sizeof *generator);
      generator[j] = halfSides[j];
    }
  }
}

// Makes it a box.
static void startZonotope(Zonotope* errors, const double* halfSides) {
  for (errors->count = 0; errors->count < kKeptGenerators; errors->count++) {
    memset(errors->generators[errors->count], 0, sizeof errors->generators[0]);
  }
  addBox(errors, halfSides);
}

// Returns how far a generator is from every axis.
static double lossOf(const double* generator) {
  double sum = 0;
  double most = 0;
  for (int i = 0; i < NX; i++) {
    const double size = fabs(generator[i]) * (1 / scaleOf(i));
    sum += size;
    most = greater(most, size);
  }
  return sum - most;
}

// Returns a loss that at most half of the generators exceed.
static double medianLoss(const Zonotope* errors) {
  double median = INF;
  double below = -1;
  for (int g = kKeptGenerators; g < errors->count; g++) {
    const double loss = lossOf(errors->generators[g]);
    if (loss > below && loss < median) {
      int above = 0;
      for (int other = kKeptGenerators; other < errors->count; other++) {
        above += lossOf(errors->generators[other]) > loss;
      }
      *(2 * above > errors->count - kKeptGenerators ? &below : &median) = loss;
    }
  }
  return median;
}

// Boxes the half of the generators that are closest to an axis, or smallest.
static void reduceZonotope(Zonotope* errors) {
  const double median = medianLoss(errors);
  const int most = (errors->count + kKeptGenerators) / 2;
  double box[NX] = {0};
  int kept = kKeptGenerators;
  for (int g = kKeptGenerators; g < errors->count; g++) {
    const bool stays = kept < most && lossOf(errors->generators[g]) > median;
    for (int i = 0; i < NX; i++) {
      box[i] += stays ? 0 : fabs(errors->generators[g][i]);
      errors->generators[kept][i] = errors->generators[g][i];
    }
    kept += stays;
  }
  errors->count = kept;
  addBox(errors, box);
}

// Adds a multiple of a column as a generator.
static void addColumn(Zonotope* errors, const double* column, int stride, double factor) {
  if (errors->count == GUARD_GENERATORS) {
    reduceZonotope(errors);
  }
  for (int i = 0; i < NX; i++) {
    errors->generators[errors->count][i] = column[i * stride] * factor;
  }
  errors->count++;
}

static void addGenerator(Zonotope* errors, const double* vector, double factor) {
  if (factor != 0 && dotStates(vector, vector) != 0) {
    addColumn(errors, vector, 1, factor);
  }
}

// Adds the image of a box under a matrix.
static void addImage(Zonotope* errors, const double* matrix, const double* halfSides, int columns) {
  for (int j = 0; j < columns; j++) {
    if (halfSides[j] != 0) {
      addColumn(errors, matrix + j, columns, halfSides[j]);
    }
  }
}

// Keeps the half sides of the box around it.
static void keepHull(const Zonotope* errors, float* radii) {
  double sums[NX] = {0};
  for (int g = 0; g < errors->count; g++) {
    for (int i = 0; i < NX; i++) {
      sums[i] += fabs(errors->generators[g][i]);
    }
  }
  keepRoundedUp(sums, radii);
}

// Returns the most that a row of gains asks of its input.
static double mostAsked(const Zonotope* errors, const double* gains) {
  double sum = 0;
  for (int g = 0; g < errors->count; g++) {
    sum += fabs(dotStates(gains, errors->generators[g]));
  }
  return sum;
}

// Moves it over a knot, whose closed loop is given.
static void moveZonotope(Zonotope* errors, const KnotModel* model, const double* loop) {
  for (int g = 0; g < errors->count; g++) {
    double before[NX];
    copyVector(errors->generators[g], before, NX);
    for (int i = 0; i < NX; i++) {
      errors->generators[g][i] = dotStates(loop + i * NX, before);
    }
  }
  for (int k = 0; k < kKeptGenerators; k++) {
    for (int i = 0; i < NX; i++) {
      errors->generators[k][i] += dotStates(model->integral + i * NX, model->effects.byConstant[k]);
    }
  }
}
