// Guesses of the delay around the one that the filter was told, which compete to explain the states.
#pragma once

#include "watch/delay_guess.h"

typedef struct guard_delay_rivals DelayRivals;

// In periods. No guess is further off than a share of the horizon.
static const double kGuessOffsets[] = {0, 0.5, -0.5, 1, -1, 1.5, 2, -2, 2.5, 3, 4, 5, 6, 8, 11, 16, 22, 32};
static const double kFurthestGuess = 0.25;

// A guess takes the lead once its score is better by this much.
static const double kLead = 8;

// What the order of the guesses is worth in the score, so that the nearer wins a tie.
static const double kPreference = 0.5;

// The first guess is the delay that the filter was told, or the middle of the declared bounds.
static void clearRivals(DelayRivals* rivals, const guard_settings* settings) {
  const double told = kDeclaresDelay ? (kDelayMin + kDelayMax) / 2 : settings->delay;
  rivals->leader = rivals->count = 0;
  for (int k = 0; k < GUARD_GUESSES; k++) {
    const double offset = kGuessOffsets[k] * settings->period;
    if (told + offset >= 0 && offset <= kFurthestGuess * kHorizon) {
      clearGuess(&rivals->all[rivals->count++], told + offset);
    }
  }
}

static inline double rankOf(const DelayRivals* rivals, int k) { return rivals->all[k].score + kPreference * k; }

static void chooseLeader(DelayRivals* rivals) {
  int challenger = rivals->leader;
  for (int k = 0; k < rivals->count; k++) {
    challenger = rivals->all[k].isKnown && rankOf(rivals, k) < rankOf(rivals, challenger) ? k : challenger;
  }
  rivals->leader = rankOf(rivals, challenger) + kLead < rankOf(rivals, rivals->leader) ? challenger : rivals->leader;
}
