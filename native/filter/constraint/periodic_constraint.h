// h, read within the range of each periodic axis, as the table's values are. Its formula need not be periodic itself.
#pragma once

#include "storage/exported.h"

static inline double wholeTurns(int k, double angle) {
  const double beyond = angle - kWrapMin[k];
  const double period = kAxes[kWraps[k]].width;
  return beyond >= 0 && beyond <= period ? 0 : period * floor(beyond / period);
}

static inline void wrapState(const double* state, double* wrapped) {
  copyVector(state, wrapped, NX);
  for (int k = 0; k < kWrapCount; k++) {
    wrapped[kWraps[k]] -= wholeTurns(k, state[kWraps[k]]);
  }
}

static inline double constraintAt(const double* state) {
  double wrapped[NX];
  double value;
  wrapState(state, wrapped);
  evaluateConstraint(wrapped, &value);
  return value;
}

// A box that lies across the end of a range is bounded in pieces. Each bit of a piece's number tells one axis's side.
static double boundWrapped(const double* low, const double* high, bool* doubtful) {
  double least = INF;
  for (unsigned piece = 0; piece < 1U << kWrapCount; piece++) {
    double from[NX];
    double to[NX];
    bool exists = true;
    copyVector(low, from, NX);
    copyVector(high, to, NX);
    for (int k = 0; k < kWrapCount; k++) {
      const int i = kWraps[k];
      const double max = kWrapMin[k] + kAxes[i].width;
      const double turns = wholeTurns(k, low[i]);
      const bool isBeyond = (piece >> k & 1U) != 0;
      exists = exists && (!isBeyond || high[i] - turns > max);
      from[i] = isBeyond ? kWrapMin[k] : low[i] - turns;
      to[i] = greater(from[i], lesser(high[i] - turns - (isBeyond ? kAxes[i].width : 0), max));
    }
    if (exists) {
      Interval value;
      boundConstraint(from, to, &value, doubtful);
      least = lesser(least, value.low);
    }
  }
  return least;
}
