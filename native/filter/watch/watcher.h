// Compares each state with its prediction from the last. What the declared bounds do not explain goes into the estimate
// of the mismatch. While the model is exact, that costs one prediction a step.
#pragma once

#include "model/path_tracer.h"
#include "watch/mismatch_estimate.h"

typedef struct guard_watcher Watcher;

// Steps further apart than this share of the horizon, or closer than this share of a period, tell nothing.
static const double kWatchedGap = 0.25;

// A state has jumped if it is off by this many times its usual motion.
static const double kJump = 5;

// The error of a segment in a careful prediction, as a share of each state's range.
static const double kFineTolerance = 1e-5;

// Forgets all that it has seen.
static void resetWatcher(Filter* filter) {
  filter->watcher.lastTime = UNDEFINED;
  filter->watcher.lastJump = -INF;
  filter->watcher.hasErred = false;
  clearRivals(&filter->watcher.rivals, &filter->settings);
  resetEstimate(filter);
}

// Predicts a state from the last by the uncorrected f, under a delay. Returns whether it is near either.
static bool predictUnder(Filter* filter, double delay, const double* state, double gap, bool carefully,
                         Prediction* seen) {
  const DelayLine* line = &filter->delayLine;
  const double* last = filter->watcher.last;
  const bool corrects = filter->mismatch.corrects;
  double predicted[NX];
  int k = actingAt(filter, -gap, delay);
  seen->isKnown = k > 0;
  copyVector(last, predicted, NX);
  filter->mismatch.corrects = false;
  for (double from = -gap; from < -1e-6 * gap && k <= line->size; k++) {
    const double to = lesser(0, sentEnd(line, k, delay));
    if (carefully) {
      PathTracer tracer = beginTrace(0, to - from, filter->fineStep, kFineTolerance);
      holdInput(filter, sentInput(line, k), kMidpoints);
      while (tracer.left > 0 && traceNext(filter, &tracer, &filter->rollout.segment, predicted)) {
      }
    } else {
      predictFinely(filter, predicted, sentInput(line, k), to - from, predicted);
    }
    from = to;
  }
  filter->mismatch.corrects = corrects;
  seen->isKnown &= allFinite(predicted, NX);
  for (int i = 0; i < NX; i++) {
    seen->errors[i] = stateDifference(i, state, predicted) / gap;
    seen->motions[i] = (predicted[i] - last[i]) / gap;
  }
  return !areUnrelated(state, predicted) || !areUnrelated(state, last);
}

// One jump, as when a robot finds itself on its map anew, says nothing of the steps to come.
static bool isLoneJump(Filter* filter, const Prediction* seen, double time, double gap) {
  bool jumps = false;
  for (int i = 0; i < NX; i++) {
    const double most = kJump * (kUsualRates[i] * gap + filter->mismatch.noise[i] + negligibleError(filter, i));
    jumps |= fabs(seen->errors[i]) * gap > most && !hasDeclaredNoise(i);
  }
  const bool isLone = jumps && time - filter->watcher.lastJump > kHorizon;
  filter->watcher.lastJump = jumps ? time : filter->watcher.lastJump;
  return isLone;
}

// Scores each guess, given the adopted one's prediction. One that does not know the last step's inputs ties with the
// one before it.
static void learnFromStep(Filter* filter, const double* state, double gap, const Prediction* adopted) {
  DelayRivals* rivals = &filter->watcher.rivals;
  StepAllowance step;
  measureAllowance(filter, filter->watcher.last, state, gap, &step);
  double errors[NX] = {0};
  for (int k = 0; k < rivals->count; k++) {
    Prediction seen = *adopted;
    if (k != filter->watcher.adopted) {
      predictUnder(filter, rivals->all[k].delay, state, gap, false, &seen);
    }
    if (k == 0 && !(seen.isKnown && allFinite(step.above, NX))) {
      return;
    }
    copyVector(seen.isKnown ? seen.errors : errors, seen.isKnown ? errors : seen.errors, NX);
    learnGuess(&rivals->all[k], &seen, &step);
  }
  chooseLeader(rivals);
  updateEstimate(filter, &step);
}

static void compareState(Filter* filter, double time, const double* state, double gap) {
  const Mismatch* known = &filter->mismatch;
  Prediction seen;
  if (!predictUnder(filter, adoptedGuess(filter)->delay, state, gap, true, &seen)) {
    resetWatcher(filter);
    return;
  }
  const bool isKnown = seen.isKnown && (!kDeclaresDelay || actingAt(filter, -gap, known->delay + known->jitter) > 0);
  if (!isKnown || isLoneJump(filter, &seen, time, gap)) {
    return;
  }
  for (int i = 0; i < NX; i++) {
    filter->watcher.hasErred |= fabs(seen.errors[i]) * gap > negligibleError(filter, i);
  }
  if (filter->watcher.hasErred) {
    learnFromStep(filter, state, gap, &seen);
  }
}

// Takes a measured state, once the delay line is at its time.
static void observeState(Filter* filter, double time, const double* state) {
  Watcher* watcher = &filter->watcher;
  const double period = filter->settings.period;
  const double gap = time - watcher->lastTime;
  if (filter->settings.watch && filter->settings.plans && gap >= kWatchedGap * period &&
      gap <= greater(kWatchedGap * kHorizon, 2 * period)) {
    compareState(filter, time, state, gap);
  } else if (watcher->hasErred && !isnan(gap) && (gap < 0 || gap > period || areUnrelated(state, watcher->last))) {
    resetWatcher(filter);
  }
  watcher->lastTime = time;
  copyVector(state, watcher->last, NX);
}

// Leaves out the step to the next state, over which f is not known.
static inline void skipState(Filter* filter) { filter->watcher.lastTime = UNDEFINED; }
