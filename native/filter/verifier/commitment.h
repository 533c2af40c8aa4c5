// The last tube that passed. It holds for all that the plant may do, so the filter can go on along it under its
// feedback when no new plan passes. That is often so after a measurement at the edge of the noise, from which a new
// tube would start too close.
#pragma once

#include "verifier/tube_verifier.h"

typedef struct guard_commitment Commitment;

// A state may be this share of its range outside the tube, for the error of integration.
static const double kTubeTolerance = 1e-4;

// A gain may change by this much unnoticed.
static const double kSlightGain = 0.01;

// So may a rate, by what moves its state this many tolerances in a horizon.
static const double kSlightShift = 10;

// An error of a rate is given with about this share to spare.
static const double kSpareError = 0.2;

// Keeps the trial's tube, as its plan becomes the best. The older one is of no more use then, so two tubes suffice.
static void keepTube(Filter* filter) {
  const Tube* kept = trialTube(filter);
  filter->commitment.tube = 1 - filter->commitment.tube;
  filter->commitment.isHeld = false;
  Tube* next = trialTube(filter);
  startUnderWay(filter, kept->states[0]);
  for (; next->opening < kept->opening; next->opening++) {
    addToTube(next, kept->inputs[next->size], kept->states[next->size + 1], kept->times[next->size + 1]);
  }
}

// Learns which plan a step has chosen. Its tube, if that passed, is the one to go on with.
static void commitTube(Filter* filter, const Plan* plan) {
  Commitment* commitment = &filter->commitment;
  const Tube* tube = &filter->tubes[commitment->tube];
  commitment->isHeld = plan->hasTube || (commitment->isHeld && plan->isResumed);
  if (plan->hasTube) {
    commitment->time = filter->time;
    commitment->knot = tube->opening;
    commitment->allowed = filter->mismatch;
    copyVector(plan->inputs[0], commitment->input, NU);
  }
  if (plan->isFallback && plan->hasWidest) {
    followSpread(&filter->mismatch, plan->widest);
  }
}

// Forgets the earlier tubes, as when f has changed.
static void forgetTubes(Filter* filter) {
  filter->commitment.isHeld = false;
  filter->verifier.setHeldLast = true;
  forgetEndFeedback(&filter->endFeedback);
}

// Learns that h has changed. Only the rest of a lap is checked again, so now the whole of its box must be clear.
HELPER void changeWorld(Filter* filter) { filter->tubes[filter->commitment.tube].isLap = false; }

// Returns whether the plant as it is now estimated is still one that the tube was made for.
static bool allowsForAll(const Filter* filter) {
  const Mismatch* allowed = &filter->commitment.allowed;
  const Mismatch* now = &filter->mismatch;
  bool allows = allowed->delay == now->delay;
  for (int i = 0; i < NX; i++) {
    const double shift =
        fabs(now->bias[i] - allowed->bias[i]) + now->rateError[i] - (1 + kSpareError) * allowed->rateError[i];
    allows &= now->noise[i] <= allowed->noise[i] && shift * kHorizon <= kSlightShift * kTubeTolerance * scaleOf(i) &&
              fabs(now->gain[i] - allowed->gain[i]) <= allowed->gainError[i] + kSlightGain;
  }
  return allows;
}

// Chooses the input, and returns whether the state is within the tube.
static bool followCommitment(Filter* filter, const Tube* tube, bool isNewKnot) {
  Commitment* commitment = &filter->commitment;
  const int knot = commitment->knot;
  double error[NX];
  bool holds = true;
  predictFinely(filter, tube->states[knot], tube->inputs[knot], filter->mismatch.delay - tube->times[knot], error);
  for (int i = 0; i < NX; i++) {
    error[i] = stateDifference(i, filter->verifier.start, error);
    holds &= tubeHolds(tube, knot, i, fabs(error[i]) - kTubeTolerance * scaleOf(i));
  }
  if (isNewKnot) {
    double gains[NU * NX];
    readGains(tube, knot, gains);
    for (int j = 0; j < NU; j++) {
      commitment->input[j] = clampInput(j, tube->inputs[knot][j] + dotStates(gains + j * NX, error));
    }
    pullIn(&filter->inputSet, commitment->input);
  }
  return holds;
}

static void putKnot(Plan* plan, int knot, const double* input, const double* state, double ahead) {
  copyVector(input, plan->inputs[knot], NU);
  copyVector(state, plan->states[knot], NX);
  plan->times[knot] = ahead;
}

static void fillFromTube(Filter* filter, const Tube* tube, Plan* plan) {
  const double* input = filter->commitment.input;
  const double period = filter->settings.period;
  const double delay = filter->mismatch.delay;
  const int knot = filter->commitment.knot;
  const int next = tube->times[knot + 1] < delay + 1.5 * period ? knot + 1 : knot;
  double reached[NX];
  clearPlan(plan);
  putKnot(plan, 0, input, filter->verifier.start, delay);
  predictFinely(filter, filter->verifier.start, input, period, reached);
  putKnot(plan, 1, next == knot || next == tube->size ? input : tube->inputs[next], reached, delay + period);
  plan->size = 1;
  for (int k = next + 1; k <= tube->size && plan->size < GUARD_PLAN_KNOTS; k++) {
    putKnot(plan, ++plan->size, tube->inputs[k < tube->size ? k : k - 1], tube->states[k], tube->times[k]);
  }
  plan->firstSpan = plan->size < 2 ? 1 : (int)rint((plan->times[2] - plan->times[1]) / period);
  plan->span = (int)rint(knotDuration(tube, tube->size - 1) / period);
  plan->isFallback = plan->isResumed = true;
  plan->lacksTube = false;
  plan->harm = plan->depth = plan->terminalDepth = 0;
  plan->culprit = -1;
}

// Moves on to this step, and fills a plan with what is left. Returns whether that still holds.
static bool resumeCommitment(Filter* filter, Plan* plan) {
  Commitment* commitment = &filter->commitment;
  Tube* tube = &filter->tubes[commitment->tube];
  const double period = filter->settings.period;
  commitment->isHeld =
      commitment->isHeld && rint((filter->time - commitment->time) / period) == 1 && allowsForAll(filter);
  if (!commitment->isHeld) {
    return false;
  }
  // The knots keep their places among the steps, whatever the jitter of the clock.
  commitment->time = filter->time;
  for (int k = commitment->knot; k <= tube->size; k++) {
    tube->times[k] -= period;
  }
  const bool isNewKnot = tube->times[commitment->knot + 1] < filter->mismatch.delay + period / 2;
  commitment->knot += isNewKnot;
  commitment->isHeld = commitment->knot < tube->size && commitment->knot < tube->fedUntil &&
                       followCommitment(filter, tube, isNewKnot) && passesAgain(filter, tube, commitment->knot);
  if (commitment->isHeld) {
    fillFromTube(filter, tube, plan);
  }
  return commitment->isHeld;
}
