// The memory of the watcher.
#pragma once

#include "memory/limits.h"

struct guard_rate_fit {
  // How far the gain may be off for want of motion; the means over a longer time; and what falls from 1 to 0 over that.
  double gain, bias, gainDoubt, usualGain, usualBias, novelty;
  // The fading peaks of what is left, and the largest sums of the errors beyond their allowance.
  double noise, rateError, above, below;
  // The smoothed error, motion, constant and allowance, and the slow mean with its allowance.
  double error, motion, one, allowed, slow, slowAllowed;
  // Fading sums of products of those. The instrument z is the motion where it is telling.
  double zMotion, zOne, zError, oneMotion, oneOne, oneError, weight;
  double blur;  // The most that noise adds to the smoothed error.
  int samples;
  // Whether a run of errors has been more than all that is declared; and so even if the noise is all that was seen.
  bool isUnexplained, outlastsNoise;
};

struct guard_delay_guess {
  struct guard_rate_fit fits[GUARD_NX];
  // The score is minus twice the logarithm of the likelihood of its surprises, but for a constant.
  double delay, score, weight, means[GUARD_NX], squares[GUARD_NX];
  int samples;
  bool isKnown;
};

struct guard_delay_rivals {
  struct guard_delay_guess all[GUARD_GUESSES];
  int count, leader;
};

struct guard_watcher {
  struct guard_delay_rivals rivals;
  double last[GUARD_NX], lastTime, lastJump;
  int adopted;
  bool hasErred, exceedsBounds;
};
