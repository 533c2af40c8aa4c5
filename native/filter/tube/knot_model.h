// How errors move from one knot of a path to the next, to first order. Only one is kept at a time, so each is found
// once for the gains and again for the boxes.
#pragma once

#include "algebra/matrices.h"
#include "model/linearization.h"
#include "tube/tube.h"

typedef struct {
  // exp(A t), its integral over the knot, and that times B.
  double transition[NX * NX], integral[NX * NX], control[NX * NU];
  // What each constant adds to the rates at its bound, and the box of all else that may be added.
  DeclaredEffects effects;
  double box[NX];
  // The most by which the rates can differ from those that the filter predicts with.
  double doubt[NX];
} KnotModel;

enum { kTaylorTerms = 4, kMostDoublings = 20, kMostGrowth = 4 };

// Discretises A over some time, by Taylor's series and doubling.
static void discretize(const double* slopes, double duration, KnotModel* model) {
  double norm = 0;
  for (int i = 0; i < NX; i++) {
    double sum = 0;
    for (int j = 0; j < NX; j++) {
      sum += fabs(slopes[i * NX + j]) * scaleOf(j);
    }
    norm = greater(norm, sum / scaleOf(i));
  }
  int doublings = 0;
  double step = duration;
  for (; doublings < kMostDoublings && norm * step >= 1; doublings++) {
    step /= 2;
  }
  double product[NX * NX] = {0};
  for (int term = kTaylorTerms + 1; term > 1; term--) {
    if (term <= kTaylorTerms) {
      multiply(slopes, model->integral, NX, product);
    }
    for (int at = 0; at < NX * NX; at++) {
      model->integral[at] = step * (product[at] / term + (at % (NX + 1) == 0 ? 1 : 0));
    }
  }
  for (int k = 0; k <= doublings; k++) {
    multiply(slopes, model->integral, NX, model->transition);
    for (int i = 0; i < NX; i++) {
      model->transition[i * (NX + 1)] += 1;
    }
    if (k < doublings) {
      multiply(model->transition, model->integral, NX, product);
      addMultiple(model->integral, 1, product, NX * NX);
    }
  }
}

// Finds the model of a knot. From the steady knot on, that of the last stands for all.
static void modelKnot(Filter* filter, const Tube* tube, int knot, int steady, KnotModel* model) {
  const Mismatch* mismatch = &filter->mismatch;
  const int at = knot < steady ? knot : tube->size - 1;
  double middle[NX];
  for (int i = 0; i < NX; i++) {
    middle[i] = (tube->states[at][i] + tube->states[at + 1][i]) / 2;
  }
  Linearization linear;
  linearize(filter, middle, tube->inputs[at], &linear);
  model->effects = linear.effects;
  for (int i = 0; i < NX; i++) {
    // An error that was seen in gentle motion grows with the terms that cause it.
    const double growth =
        mismatch->seenSizes[i] > 0 ? within(linear.sizes[i] / mismatch->seenSizes[i], 1, kMostGrowth) : 1;
    const double seen =
        growth * mismatch->rateError[i] + mismatch->gainError[i] * fabs(linear.rate[i] - mismatch->bias[i]);
    model->box[i] = linear.effects.spread[i] + seen + (tube->isFrozen && knot >= steady ? fabs(linear.rate[i]) : 0);
    model->doubt[i] = seen + greater(declaredError(&linear.effects, i, 1), declaredError(&linear.effects, i, -1)) +
                      absoluteDot(linear.byState + i * NX, mismatch->noise);
  }
  discretize(linear.byState, knotDuration(tube, at), model);
  multiply(model->integral, linear.byInput, NU, model->control);
}
