// The cost and the gains at the end of an earlier tube. They take most of Riccati's recursion, and most tubes end in
// much the same motion. Any gains are sound, since the radii are found under them.
#pragma once

#include "tube/knot_model.h"

typedef struct guard_end_feedback EndFeedback;

// They serve again if nothing that they depend on differs by this share, or by more than rounding.
static const double kAlike = 0.03;
static const double kTransitionRounding = 1e-7;

static inline void forgetEndFeedback(EndFeedback* known) { known->causes[0] = UNDEFINED; }

// Returns whether they serve for a last knot. If not, the caller must put that knot's own in their place.
static bool recallsFeedback(EndFeedback* known, const KnotModel* model, const double* rooms, const double* weights,
                            double duration) {
  double asked[sizeof known->causes / sizeof(double)];
  int count = 1 + NU;
  asked[0] = duration;
  copyVector(rooms, asked + 1, NU);
  for (int i = 0; i < NX; i++) {
    asked[count++] = weights[i] * scaleOf(i) * scaleOf(i);
    for (int l = 0; l < NX; l++) {
      asked[count++] = (model->transition[i * NX + l] - (i == l)) * scaleOf(l) / scaleOf(i);
    }
    for (int j = 0; j < NU; j++) {
      asked[count++] = model->control[i * NU + j] * rooms[j] / scaleOf(i);
    }
  }
  for (int k = 0; k < count; k++) {
    if (!(fabs(asked[k] - known->causes[k]) <= kAlike * fabs(known->causes[k]) + kTransitionRounding)) {
      copyVector(asked, known->causes, count);
      return false;
    }
  }
  return true;
}
