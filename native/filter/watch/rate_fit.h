// What one state's errors of prediction show, under one guess of the delay. It fits error = gain motion + bias by least
// squares, and bounds what is left in two parts: noise, which a later measurement takes back, and an error of the rate,
// which lasts. Errors and motions are per unit of time. Both are smoothed before the fit, in which the noise of
// successive errors cancels.
#pragma once

#include "watch/step_allowance.h"

typedef struct guard_rate_fit RateFit;

// The share of a new sample in the smoothed signals, and in a slower mean of what is left.
static const double kFast = 0.25;
static const double kSlow = 0.05;

// A gain is expected to be off by about this much, and is never corrected by over some factor.
static const double kUsualGain = 0.3;
static const double kMostFactor = 4;

// A motion has varied once it has changed by about this share of its usual size.
static const double kVaried = 0.2;

static const double kHeadroom = 1.25;

// A correction counts if it is this many times what noise could feign.
static const double kSignificant = 1.5;

// The noise is known from so many samples on, to within a factor.
enum { kSamplesOfNoise = 8 };
static const double kDoubtOfNoise = 1.5;

// A motion tells of the gain if it is this many times what noise can cause. Below that, a controller that answers the
// noise would pass for a gain.
static const double kTelling = 2;

static void clearFit(RateFit* fit) {
  memset(fit, 0, sizeof *fit);
  fit->gainDoubt = kUsualGain;
  fit->novelty = 1;
}

// Returns what the fit so far leaves of an error.
static inline double missOf(const RateFit* fit, double error, double motion, double one) {
  return error - fit->gain * motion - fit->bias * one;
}

// A new peak gets some headroom, since the next may be higher still.
static inline double raisedPeak(double peak, double seen) { return seen > peak ? kHeadroom * seen : peak; }

static inline double meanMotion(const RateFit* fit) { return fit->oneOne > 0 ? fit->oneMotion / fit->oneOne : 0; }

// Returns a share that falls from 1 as the motion varies by enough to tell a gain from a bias.
static double ambiguityOf(const RateFit* fit, double usualRate) {
  const double variation = greater(0, fit->zMotion - fit->zOne * meanMotion(fit));
  const double enough = fit->blur * fit->blur / (kUsualGain * kUsualGain) + kVaried * kVaried * usualRate * usualRate;
  return enough / (enough + variation);
}

// Solves for the gain and the bias.
static void solveFit(RateFit* fit, double kept, bool hasBias) {
  const double blur = fit->blur;
  const double z = fabs(fit->motion) > kTelling * blur ? fit->motion : 0;
  fit->zMotion = kept * fit->zMotion + z * fit->motion;
  fit->zOne = kept * fit->zOne + z * fit->one;
  fit->zError = kept * fit->zError + z * fit->error;
  fit->oneMotion = kept * fit->oneMotion + fit->one * fit->motion;
  fit->oneOne = kept * fit->oneOne + fit->one * fit->one;
  fit->oneError = kept * fit->oneError + fit->one * fit->error;
  const double share = hasBias ? 1 / (fit->oneOne + kFast) : 0;
  const double information =
      greater(0, fit->zMotion - share * fit->zOne * fit->oneMotion) + blur * blur / (kUsualGain * kUsualGain);
  const double found = (fit->zError - share * fit->zOne * fit->oneError) / information;
  fit->gainDoubt = blur / sqrt(information);
  fit->gain = fabs(found) > kSignificant * fit->gainDoubt ? within(1 + found, 1 / kMostFactor, kMostFactor) - 1 : 0;
  const double bias = share * (fit->oneError - fit->gain * fit->oneMotion);
  // The noise of all errors sums to that of the first and the last measurement.
  fit->weight = kept * fit->weight + 1;
  fit->bias = fabs(bias) > kSignificant * blur / (kFast * fit->weight) ? bias : 0;
}

// Takes the error and the predicted motion of one step.
static void addToFit(RateFit* fit, double error, double motion, const StepAllowance* step, int state) {
  const double gap = step->gap;
  const double declared = declaredNoise(state);
  const double allowance = greater(step->above[state], step->below[state]);
  fit->above = greater(0, fit->above + (error - step->above[state]) * gap);
  fit->below = greater(0, fit->below - (error + step->below[state]) * gap);
  double excess = greater(fit->above, fit->below) - step->negligible[state];
  fit->isUnexplained |= excess > 2 * declared;
  if (fit->samples <= kSamplesOfNoise && ++fit->samples == kSamplesOfNoise && fit->isUnexplained) {
    // The first errors may be those of an unknown input, under a longer delay.
    fit->above = fit->below = excess = 0;
  }
  fit->outlastsNoise |= fit->samples > kSamplesOfNoise && excess > 2 * greater(declared, kDoubtOfNoise * fit->noise);

  const double errorBefore = fit->error;
  const double motionBefore = fit->motion;
  const double oneBefore = fit->one;
  fit->error += kFast * (error - fit->error);
  fit->motion += kFast * (motion - fit->motion);
  fit->one += kFast * (1 - fit->one);
  // A rate with declared bounds is corrected only once it has left them.
  if (!kIsBounded[state] || fit->outlastsNoise) {
    const double jitter =
        fabs(missOf(fit, error, motion, 1) - missOf(fit, errorBefore, motionBefore, oneBefore)) * gap / 2;
    const double known = greater(declared, fit->samples * kFast <= 1 ? greater(fit->noise, jitter) : fit->noise);
    fit->blur = 2 * kFast * (known + step->negligible[state]) / gap;
    solveFit(fit, step->kept, kFitsBias[state]);
  }

  const double left = missOf(fit, error, motion, 1);
  const double change = fabs(left - missOf(fit, errorBefore, motionBefore, oneBefore));
  fit->novelty -= step->settling * fit->novelty;
  fit->usualGain += step->settling * (fit->gain - fit->usualGain);
  fit->usualBias += step->settling * (fit->bias - fit->usualBias);
  fit->noise = raisedPeak(step->kept * fit->noise, (change - allowance - fit->allowed) * gap / 2);
  fit->allowed += kFast * (allowance - fit->allowed);
  fit->slow += kSlow * (left - fit->slow);
  fit->slowAllowed += kSlow * (allowance - fit->slowAllowed);
  const double swing = 2 * greater(fit->noise, declared) / gap;
  const double lasting = greater(fabs(missOf(fit, fit->error, fit->motion, fit->one)) - fit->allowed - kFast * swing,
                                 fabs(fit->slow) - fit->slowAllowed - kSlow * swing);
  fit->rateError = raisedPeak(step->kept * fit->rateError, lasting);
}
