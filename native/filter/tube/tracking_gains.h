// The feedback that holds a plant to a path, from Riccati's recursion along it. Each input is weighted by its room, how
// far it can move either way from the path's own input. So one that is at its bound gets no feedback.
#pragma once

#include "search/input_set.h"
#include "tube/end_feedback.h"

// An error is worth an input's whole room at this share of the state's range, or of its usual motion in a horizon; but
// never at less than so many times its noise.
static const double kTolerated = 0.1;
static const double kToleratedNoises = 15;

// The recursion starts this share of the horizon after the end, as if the last knot went on.
static const double kBeyondEnd = 0.4;
enum { kMostBeyondEnd = 20, kRoomHalvings = 6 };

static bool moveFits(const Filter* filter, const double* input, int j, double move) {
  double probe[NU];
  copyVector(input, probe, NU);
  probe[j] = input[j] + move;
  const bool fits = meetsInputConstraints(&filter->inputSet, probe);
  probe[j] = input[j] - move;
  return fits && meetsInputConstraints(&filter->inputSet, probe);
}

// With rows in U, all moves together stay within the hull of single ones.
static double roomOf(const Filter* filter, const double* input, int j) {
  double room = greater(0, lesser(input[j] - kInputMin[j], kInputMax[j] - input[j]));
  for (int k = 1; GUARD_HARD_ROWS > 0 && room > 0 && !moveFits(filter, input, j, room * NU); k++) {
    room = k < kRoomHalvings ? room / 2 : 0;
  }
  return room;
}

// Takes P, the cost to go, one knot back. Inputs count in rooms, which makes R the knot's duration.
static void stepBack(const KnotModel* model, const double* weights, const double* rooms, double duration, double* toGo,
                     double* gains) {
  // P A, P B, B' P A, and R + B' P B.
  double ahead[NX * NX];
  double pushed[NX * NU];
  double mixed[NU * NX];
  double effort[NU * NU];
  multiply(toGo, model->transition, NX, ahead);
  multiply(toGo, model->control, NU, pushed);
  multiplyTransposed(model->control, NU, ahead, NX, mixed);
  multiplyTransposed(model->control, NU, pushed, NU, effort);
  for (int j = 0; j < NU; j++) {
    for (int l = 0; l < NU; l++) {
      effort[j * NU + l] = rooms[j] * effort[j * NU + l] * rooms[l] + (j == l ? duration : 0);
    }
    for (int i = 0; i < NX; i++) {
      gains[j * NX + i] = -rooms[j] * mixed[j * NX + i];
    }
  }
  solveInPlace(effort, NU, gains, NX);
  multiplyTransposed(model->transition, NX, ahead, NX, toGo);
  for (int j = 0; j < NU; j++) {
    for (int i = 0; i < NX; i++) {
      gains[j * NX + i] *= rooms[j];
    }
    for (int i = 0; i < NX; i++) {
      addMultiple(toGo + i * NX, mixed[j * NX + i], gains + j * NX, NX);
    }
  }
  for (int i = 0; i < NX; i++) {
    toGo[i * NX + i] += duration * weights[i];
    // Rounding makes it lopsided, which the recursion would amplify.
    for (int l = 0; l < i; l++) {
      toGo[i * NX + l] = toGo[l * NX + i];
    }
  }
}

// Finds the cost and the gains of a last knot, unless an earlier tube's serve.
static void designEnd(EndFeedback* end, const KnotModel* model, const double* weights, const double* rooms,
                      double duration) {
  if (recallsFeedback(end, model, rooms, weights, duration)) {
    return;
  }
  memset(end->toGo, 0, sizeof end->toGo);
  for (int i = 0; i < NX; i++) {
    end->toGo[i * NX + i] = weights[i] * kBeyondEnd * kHorizon;
  }
  for (int n = (int)lesser(kMostBeyondEnd, stepsFor(kBeyondEnd * kHorizon, duration)); n > 0; n--) {
    stepBack(model, weights, rooms, duration, end->toGo, end->gains);
  }
}

// Finds the gains of a tube's knots, up to the steady one, which stands for all the rest. The model is working space.
static void designGains(Filter* filter, Tube* tube, int steady, KnotModel* model) {
  double weights[NX];
  double toGo[NX * NX] = {0};
  for (int i = 0; i < NX; i++) {
    // The range of a position may be that of a whole map, which says nothing of the machine.
    const double reach = kSpeeds[i] > 0 ? kTolerated * kSpeeds[i] * kHorizon : INF;
    const double error = greater(lesser(kTolerated * scaleOf(i), reach), kToleratedNoises * filter->mismatch.noise[i]);
    // Steering back to the path would keep a machine from the rest that shelters it.
    const bool staysPut = kRoles[i].isPosition && kDisturbanceCount == 0;
    weights[i] = tube->seeksShelter && staysPut ? 0 : 1 / (error * error);
  }
  for (int k = steady; k >= 0; k--) {
    double gains[NU * NX] = {0};
    if (k >= tube->firstFed) {
      const double duration = knotDuration(tube, k);
      double rooms[NU];
      for (int j = 0; j < NU; j++) {
        rooms[j] = roomOf(filter, tube->inputs[k], j);
      }
      modelKnot(filter, tube, k, steady, model);
      if (k < steady) {
        stepBack(model, weights, rooms, duration, toGo, gains);
      } else {
        designEnd(&filter->endFeedback, model, weights, rooms, duration);
        copyVector(filter->endFeedback.toGo, toGo, NX * NX);
        copyVector(filter->endFeedback.gains, gains, NU * NX);
      }
    }
    keepGains(tube, k, gains);
  }
}
