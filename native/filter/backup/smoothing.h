// Keeps corrections from jumping. The barrier conditions are a matter of comfort, and only the plan is one of safety.
// So a correction may grow over several steps, for as long as a plan follows.
#pragma once

#include "search/input_set.h"

typedef struct guard_smoothing Smoothing;

// In a step, an input may change by this share of its range more than the baseline does.
static const double kMostChange = 0.2;

// For some steps after a jolt was wanted, an input goes only this share of the way in each, or by the least change.
// That averages an input which would chatter.
static const double kAveraging = 0.3;
static const double kLeastChange = 0.03;
enum { kRoughSteps = 8 };

// Under noise, a correction is always let go of at that share, or else by this least change.
static const double kLeastRelease = 0.005;

// A change of the correction counts this many times as much as the correction itself.
static const double kSteadiness = 4;

// Starts a step, which may or may not follow on from the last.
static void beginSmoothing(Smoothing* smoothing, const double* baseline, bool follows, bool isNoisy) {
  smoothing->isNoisy = isNoisy;
  smoothing->continues = follows;
  smoothing->roughFor = follows ? (int)greater(0, smoothing->roughFor - 1) : 0;
  for (int i = 0; i < NU; i++) {
    const double asked = clampInput(i, baseline[i]);
    const double given = smoothing->lastGiven[i];
    // The last correction, less what the baseline has given up by itself since then.
    const double moved = given + asked - smoothing->lastAsked[i];
    smoothing->asked[i] = asked;
    smoothing->steady[i] = follows ? clampInput(i, within(asked, lesser(given, moved), greater(given, moved))) : asked;
  }
}

#if !HAS_ROBOT
// Moves a wanted input to where it would cost least if nothing stood in its way.
static void steadyInput(const Smoothing* smoothing, double* wanted) {
  for (int i = 0; i < NU; i++) {
    wanted[i] = (wanted[i] + kSteadiness * smoothing->steady[i]) / (1 + kSteadiness);
  }
}
#endif

// Returns the last step's input, or the baseline if there was none.
static inline const double* guessOf(const Smoothing* smoothing) {
  return smoothing->continues ? smoothing->lastGiven : smoothing->asked;
}

// Returns how much an input intervenes: by its correction, and by the change in that.
static double interventionOf(const Filter* filter, const double* input) {
  return squaredDistance(&filter->inputSet, input, filter->smoothing.asked) +
         kSteadiness * squaredDistance(&filter->inputSet, input, filter->smoothing.steady);
}

// If an input would be a jolt, writes the nearest one of U that is not, and returns true. The firmness is how many
// times the usual change is allowed.
static bool softenInput(Filter* filter, const double* input, double firmness, double* softer) {
  Smoothing* smoothing = &filter->smoothing;
  const double* asked = smoothing->asked;
  const double* given = smoothing->lastGiven;
  double share = 1;
  for (int i = 0; smoothing->continues && i < NU; i++) {
    const double change = fabs(input[i] - given[i]);
    const double asks = fabs(asked[i] - smoothing->lastAsked[i]);
    const double most = kMostChange * widthOf(i);
    smoothing->roughFor = change > asks + most ? kRoughSteps : smoothing->roughFor;
    const bool releases = smoothing->isNoisy && (input[i] - given[i]) * (smoothing->lastAsked[i] - given[i]) > 0;
    const double least = (smoothing->isNoisy ? kLeastRelease : kLeastChange) * widthOf(i);
    const double own = smoothing->roughFor > 0 || releases ? within(kAveraging * change, least, most) : most;
    const double allowed = asks + firmness * own;
    softer[i] = change > allowed ? given[i] + copysign(allowed, input[i] - given[i]) : input[i];
    share = change > allowed ? lesser(share, allowed / change) : share;
  }
  if (share < 1 && !meetsInputConstraints(&filter->inputSet, softer)) {
    for (int i = 0; i < NU; i++) {
      softer[i] = given[i] + share * (input[i] - given[i]);
    }
  }
  return share < 1;
}

// Ends a step with the input that it gives.
static void endSmoothing(Smoothing* smoothing, const double* input) {
  copyVector(smoothing->asked, smoothing->lastAsked, NU);
  copyVector(input, smoothing->lastGiven, NU);
}

// Returns whether the last step changed the baseline, but for keeping it within the bounds.
static inline bool hasCorrected(const Smoothing* smoothing) {
  return !identical(smoothing->lastGiven, smoothing->lastAsked, NU);
}
