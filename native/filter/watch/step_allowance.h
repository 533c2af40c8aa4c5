// By how much the declared bounds let each state differ from its prediction over one step.
#pragma once

#include "model/delay_line.h"
#include "model/linearization.h"

// An error is negligible below this share of a range, and this share of the usual motion.
static const double kOfRange = 1e-4;
static const double kOfMotion = 0.01;
static const double kOfRounding = 1e-7;

// The bounds are first order, and this makes up for it.
static const double kAllowanceRoom = 1.1;

// What has been seen fades over so many horizons, and a correction is borne out over this share of one.
static const double kMemory = 5;
static const double kSettling = 0.5;

enum { kStartUp = 2 };

typedef struct {
  // The step's length, and the shares of the past that it keeps and that it bears out.
  double gap, kept, settling;
  // The errors allowed in each rate, the error in a state that counts as none, and what the disturbances may have
  // added.
  double above[NX], below[NX], negligible[NX], disturbance[NX];
  // Whether the step is among the first, whose errors are often those of an unknown input.
  bool isStartUp;
} StepAllowance;

static inline bool hasDeclaredNoise(int i) { return !isnan(kNoise[i]); }
static inline double declaredNoise(int i) { return hasDeclaredNoise(i) ? kNoise[i] : 0; }

static double negligibleError(const Filter* filter, int i) {
  const double motion = kUsualRates[i] * filter->settings.period;
  return greater(kOfRounding * scaleOf(i), lesser(kOfRange * scaleOf(i), kOfMotion * motion));
}

static void raiseAllowance(Filter* filter, const double* state, const double* input, Linearization* linear,
                           StepAllowance* step) {
  linearize(filter, state, input, linear);
  for (int i = 0; i < NX; i++) {
    const double byNoise = absoluteDot(linear->byState + i * NX, filter->mismatch.noise);
    step->above[i] = greater(step->above[i], declaredError(&linear->effects, i, 1) + byNoise);
    step->below[i] = greater(step->below[i], declaredError(&linear->effects, i, -1) + byNoise);
  }
}

// Measures the step that went from one state to another in some time, up to the present.
static void measureAllowance(Filter* filter, const double* from, const double* to, double gap, StepAllowance* step) {
  Mismatch* known = &filter->mismatch;
  Linearization linear;
  double switched[NX] = {0};
  double before[NX] = {0};
  memset(&linear, 0, sizeof linear);
  memset(step, 0, sizeof *step);
  step->gap = gap;
  step->isStartUp = filter->delayLine.size <= kStartUp;
  step->settling = gap / (kSettling * kHorizon);
  step->kept = 1 - gap / (kMemory * kHorizon);
  const int first = actingAt(filter, -gap, known->delay + known->jitter);
  const int last = actingAt(filter, 0, known->delay - known->jitter);
  for (int k = first; k <= last && (known->isSeen || kHasEffects); k++) {
    raiseAllowance(filter, from, sentInput(&filter->delayLine, k), &linear, step);
    for (int i = 0; k > first && i < NX; i++) {
      switched[i] += fabs(linear.rate[i] - before[i]) * lesser(1, known->jitter / gap);
    }
    copyVector(linear.rate, before, NX);
    raiseAllowance(filter, to, sentInput(&filter->delayLine, k), &linear, step);
    for (int i = 0; i < NX; i++) {
      known->seenSizes[i] = greater(step->kept * known->seenSizes[i], linear.sizes[i] + kUsualRates[i] / 10);
    }
  }
  double largest[NX];
  for (int i = 0; i < NX; i++) {
    largest[i] = greater(step->above[i], step->below[i]) + switched[i];
  }
  for (int i = 0; i < NX; i++) {
    // Within the step, an error in one state moves the others.
    const double indirect = switched[i] + gap * absoluteDot(linear.byState + i * NX, largest);
    step->negligible[i] = negligibleError(filter, i);
    step->above[i] = kAllowanceRoom * (step->above[i] + indirect) + step->negligible[i] / gap;
    step->below[i] = kAllowanceRoom * (step->below[i] + indirect) + step->negligible[i] / gap;
    step->disturbance[i] = linear.effects.spread[i];
  }
}
