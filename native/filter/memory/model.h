// The memory of the model: a piece of its path, how the plant differs, and the inputs under way.
#pragma once

#include "memory/limits.h"

struct guard_path_segment {
  double points[3 * GUARD_SEGMENT_STEPS + 1][GUARD_NX];
  double low[GUARD_NX], high[GUARD_NX], error[GUARD_NX];
  double start, step;
  int steps;
};

struct guard_mismatch {
  // By state: the most by which a measurement errs; and what the rate may be off by, as an amount and as a share.
  double noise[GUARD_NX], rateError[GUARD_NX], gainError[GUARD_NX];
  // The largest size of each rate at which that amount was seen.
  double seenSizes[GUARD_NX];
  // The corrected rate is gain f + bias.
  double gain[GUARD_NX], bias[GUARD_NX];
  // About the largest radii of the fallback's last tubes. They only advise.
  double spread[GUARD_NX];
  // An input acts after the delay, give or take the jitter.
  double delay, jitter;
  // Whether an error has been seen that is worth a reserve, and whether f needs any correction.
  bool isSeen, corrects;
};

struct guard_cadence {
  double last, lateGap, hold;
  int sinceLate;
  bool recurs;
};

struct guard_delay_line {
  struct {
    double time, input[GUARD_INPUTS];
  } sent[GUARD_SENT];
  double idle[GUARD_INPUTS], now;
  int oldest, size;
  bool hasDropped;
};
