// Turns what was declared and what the fits show into the mismatch that plans allow for. A state whose errors the
// declared bounds explain keeps those bounds, and is not corrected.
#pragma once

#include "fallback/input_offsets.h"
#include "watch/delay_rivals.h"

// The most that is reserved for a gain that has not shown itself yet; and the same at first, when most motions have not
// been seen at all.
static const double kUnseenGain = 0.05;
static const double kFirstGain = 0.1;

// Returns the guess of the delay by which the declared bounds are judged.
static inline const DelayGuess* adoptedGuess(const Filter* filter) {
  return &filter->watcher.rivals.all[filter->watcher.adopted];
}

static inline const DelayGuess* leadingGuess(const Filter* filter) {
  return &filter->watcher.rivals.all[filter->watcher.rivals.leader];
}

// A correction may be wrong while it is new. Until the motion has varied, a bias may be a gain, or the reverse. And a
// fit may have taken in a disturbance, which can turn round at any time.
static void reserveForCorrection(Mismatch* mismatch, const RateFit* fit, int i, double disturbance) {
  const double motion = fabs(meanMotion(fit));
  const double correction = fabs(fit->gain * meanMotion(fit) + fit->bias);
  const double usual = greater(motion, kUsualRates[i]);
  const double asGain = kFitsBias[i] && usual > 0 ? lesser(1, ambiguityOf(fit, usual) * correction / usual) : 0;
  const double unseen = lesser(kUnseenGain, fit->gainDoubt + fabs(fit->gain - fit->usualGain));
  mismatch->gainError[i] = greater(asGain, greater(kFirstGain * fit->novelty, unseen));
  mismatch->rateError[i] += greater(asGain * motion, fabs(fit->bias - fit->usualBias)) + disturbance;
}

static void publishState(Filter* filter, int i, double disturbance) {
  Mismatch* mismatch = &filter->mismatch;
  const RateFit* fit = &leadingGuess(filter)->fits[i];
  const bool isBelieved = leadingGuess(filter)->samples >= kLeastSamples;
  const bool counts = adoptedGuess(filter)->fits[i].isUnexplained && (isBelieved || hasDeclaredNoise(i));
  const bool hasLeft = counts && kIsBounded[i] && fit->outlastsNoise;
  const bool corrects = counts && isBelieved && (hasLeft || !kIsBounded[i]);
  mismatch->noise[i] = greater(declaredNoise(i), counts ? fit->noise : 0);
  mismatch->rateError[i] = counts ? fit->rateError : 0;
  mismatch->gain[i] = corrects ? 1 + fit->gain : 1;
  mismatch->bias[i] = corrects ? fit->bias : 0;
  mismatch->gainError[i] = 0;
  if (corrects) {
    reserveForCorrection(mismatch, fit, i, disturbance);
  }
  filter->watcher.exceedsBounds |= hasLeft || (counts && hasDeclaredNoise(i));
}

// Takes the most that the disturbances added to each rate in the last step.
static void publishMismatch(Filter* filter, const double* disturbance) {
  Mismatch* mismatch = &filter->mismatch;
  const double adopted = adoptedGuess(filter)->delay;
  const double least = kDeclaresDelay ? lesser(adopted, kDelayMin) : adopted;
  const double most = kDeclaresDelay ? greater(adopted, kDelayMax) : adopted;
  mismatch->delay = (least + most) / 2;
  mismatch->jitter = (most - least) / 2;
  filter->watcher.exceedsBounds = kDeclaresDelay && filter->watcher.adopted > 0;
  for (int i = 0; i < NX; i++) {
    publishState(filter, i, disturbance[i]);
  }
  if (kHasTrim) {
    cancelBiases(filter);
  }
  mismatch->isSeen = mismatch->corrects = false;
  for (int i = 0; i < NX; i++) {
    const double inOneStep = mismatch->noise[i] - declaredNoise(i) + mismatch->rateError[i] * filter->settings.period;
    mismatch->isSeen |= inOneStep > negligibleError(filter, i);
    mismatch->corrects |= mismatch->gain[i] != 1 || mismatch->bias[i] != 0;
  }
}

static void resetEstimate(Filter* filter) {
  const double none[NX] = {0};
  filter->watcher.adopted = 0;
  copyVector(none, filter->mismatch.seenSizes, NX);
  publishMismatch(filter, none);
  copyVector(filter->mismatch.noise, filter->mismatch.spread, NX);
}

static void updateEstimate(Filter* filter, const StepAllowance* step) {
  const double leading = leadingGuess(filter)->delay;
  if (!explainsAll(adoptedGuess(filter)) && !(kDeclaresDelay && leading >= kDelayMin && leading <= kDelayMax)) {
    filter->watcher.adopted = filter->watcher.rivals.leader;
  }
  publishMismatch(filter, step->disturbance);
}

// Returns the delay that explains the states best.
static double estimatedDelay(const Filter* filter) {
  return explainsAll(adoptedGuess(filter)) && !kDeclaresDelay ? adoptedGuess(filter)->delay
                                                              : leadingGuess(filter)->delay;
}
