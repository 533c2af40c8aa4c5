// One guess of the delay, with a fit of each rate under it. It is judged by its surprises: the changes of its errors. A
// wrong delay causes one whenever the input changes, while a wrong model errs smoothly.
#pragma once

#include "watch/rate_fit.h"

typedef struct guard_delay_guess DelayGuess;

// The last step's errors and predicted motions under a guess, per unit of time; and whether the inputs that acted in it
// are known.
typedef struct {
  double errors[NX], motions[NX];
  bool isKnown;
} Prediction;

// The share of a new error in their mean.
static const double kMeanShare = 0.4;

// A guess is believed from so many samples on.
enum { kLeastSamples = 2 };

static void clearGuess(DelayGuess* guess, double delay) {
  memset(guess, 0, sizeof *guess);
  guess->delay = delay;
  for (int i = 0; i < NX; i++) {
    clearFit(&guess->fits[i]);
  }
}

// Takes errors into its score, and into its fits if they are its own.
static void learnGuess(DelayGuess* guess, const Prediction* seen, const StepAllowance* step) {
  guess->isKnown = seen->isKnown;
  const bool counts = seen->isKnown && !step->isStartUp;
  guess->samples += counts && guess->samples < kLeastSamples;
  guess->weight = step->kept * guess->weight + 1;
  guess->score = 0;
  for (int i = 0; i < NX; i++) {
    const double surprise = seen->errors[i] - guess->means[i];
    const double least = step->negligible[i] / step->gap;
    guess->means[i] += kMeanShare * surprise;
    guess->squares[i] = step->kept * guess->squares[i] + surprise * surprise;
    guess->score += guess->weight * log(1 + guess->squares[i] / (guess->weight * least * least));
    if (counts) {
      addToFit(&guess->fits[i], seen->errors[i], seen->motions[i], step, i);
    }
  }
}

// Returns whether the declared bounds account for every error so far.
static bool explainsAll(const DelayGuess* guess) {
  bool explains = true;
  for (int i = 0; i < NX; i++) {
    explains &= !guess->fits[i].isUnexplained;
  }
  return explains;
}
