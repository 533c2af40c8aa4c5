// Finds the feedback and the boxes of a tube whose path is given. The errors are a zonotope, which starts as the box of
// the noise and is carried along the linearised closed loop. At each knot it grows by what the constants and the
// disturbances do, by the noise that the feedback answers, by the jitter of the switch to the knot's input, and by the
// curvature of f across the box. Feedback that could ask for more than an input's room is scaled down until it cannot,
// so the loop never saturates.
#pragma once

#include "tube/curvature.h"
#include "tube/input_switches.h"
#include "tube/tracking_gains.h"
#include "tube/zonotope.h"

// Within this share of each range, a path counts as in its last motion.
static const double kSlightlyOff = 0.03;

// A radius that gains less than this share in a knot does not grow.
static const double kSlight = 1e-3;

// Two to this power of knots stand for very many.
enum { kSquarings = 10 };

// Whether inputs that each move a rate far mostly cancel in it, as an arm's torques do. What they make of the noise is
// then not boxed input by input.
#if HAS_ROBOT
static const bool kIsCoupled = true;
#else
static const bool kIsCoupled = false;
#endif

typedef struct {
  // Of the knot that was crossed last: its model, its gains as designed, and the share of each that had room.
  KnotModel model;
  double gains[NU * NX], shares[NU];
  double jump[NX];
  int steady;
  int fedUntil;  // 0 while the tube may still grow.
} Propagation;

// Where the path has all but come to its last motion, all knots share one model.
static int firstSteadyKnot(const Tube* tube) {
  const int end = tube->size - 1;
  for (int k = end - 1; k >= tube->firstFed; k--) {
    bool isLike =
        tube->settles && fabs(knotDuration(tube, k) - knotDuration(tube, end)) < 1e-9 * knotDuration(tube, end);
    for (int i = 0; i < NX; i++) {
      isLike &= kAxes[i].movable || fabs(tube->states[k][i] - tube->states[end][i]) <= kSlightlyOff * scaleOf(i);
    }
    for (int j = 0; j < NU; j++) {
      isLike &= fabs(tube->inputs[k][j] - tube->inputs[end][j]) <= kSlightlyOff * widthOf(j);
    }
    if (!isLike) {
      return k + 1;
    }
  }
  return tube->firstFed < end ? tube->firstFed : end;
}

// Designs a tube's gains, and finds its first box.
static void beginPropagation(Filter* filter, Tube* tube, Propagation* propagation) {
  memset(propagation, 0, sizeof *propagation);
  propagation->steady = firstSteadyKnot(tube);
  designGains(filter, tube, propagation->steady, &propagation->model);
  startZonotope(&filter->errors, filter->mismatch.noise);
  addInputsInDoubt(filter, tube->states[0]);
  keepHull(&filter->errors, tube->radii[0]);
}

// The feedback sees a measurement that is predicted over the delay, and maybe not the last switch.
static void blurKnot(const Mismatch* mismatch, Tube* tube, int knot, const Propagation* propagation, double* blur) {
  const double late = knot == 0 ? 0 : mismatch->delay + mismatch->jitter - knotDuration(tube, knot - 1);
  const double unseen = greater(0, lesser(mismatch->jitter, late));
  for (int i = 0; i < NX; i++) {
    blur[i] = mismatch->noise[i] + mismatch->delay * propagation->model.doubt[i] + unseen * fabs(propagation->jump[i]);
  }
  keepRoundedUp(blur, tube->blurs[knot]);
}

// Writes the transition of a knot under a share of each input's feedback.
static void closeLoop(const Propagation* propagation, const double* shares, double* loop) {
  copyVector(propagation->model.transition, loop, NX * NX);
  for (int i = 0; i < NX; i++) {
    for (int j = 0; j < NU; j++) {
      addMultiple(loop + i * NX, shares[j] * propagation->model.control[i * NU + j], propagation->gains + j * NX, NX);
    }
  }
}

// Carries the errors over a knot, and returns whether its feedback had all the room that it needs.
static bool crossKnot(Filter* filter, Tube* tube, int knot, Propagation* propagation) {
  const Mismatch* mismatch = &filter->mismatch;
  const KnotModel* model = &propagation->model;
  double* shares = propagation->shares;
  double blur[NX];
  double jitters[NU];
  double scaled[NU * NX] = {0};
  bool hasRoom = true;
  blurKnot(mismatch, tube, knot, propagation, blur);
  for (int j = 0; j < NU; j++) {
    const double* row = propagation->gains + j * NX;
    const double room = knot < tube->firstFed ? 0 : roomOf(filter, tube->inputs[knot], j);
    const double byNoise = absoluteDot(row, blur);
    const double needed = mostAsked(&filter->errors, row) + byNoise;
    shares[j] = needed > room ? room / needed : 1;
    jitters[j] = shares[j] * byNoise;
    addMultiple(scaled + j * NX, shares[j], row, NX);
    hasRoom &= shares[j] == 1;
  }
  keepGains(tube, knot, scaled);
  // What the feedback makes of each error.
  double answer[NX * NX] = {0};
  double added[NX];
  for (int i = 0; i < NX; i++) {
    double byNoise = 0;
    for (int j = 0; j < NU; j++) {
      addMultiple(answer + i * NX, model->control[i * NU + j], scaled + j * NX, NX);
      byNoise += fabs(model->control[i * NU + j]) * jitters[j];
    }
    byNoise = kIsCoupled ? absoluteDot(answer + i * NX, blur) : byNoise;
    const double byFeedback = mismatch->gainError[i] == 0 ? 0 : mostAsked(&filter->errors, answer + i * NX) + byNoise;
    added[i] = model->box[i] + mismatch->gainError[i] * byFeedback / knotDuration(tube, knot);
  }
  double loop[NX * NX];
  closeLoop(propagation, shares, loop);
  moveZonotope(&filter->errors, model, loop);
  if (kIsCoupled) {
    addImage(&filter->errors, answer, blur, NX);
  } else {
    addImage(&filter->errors, model->control, jitters, NU);
  }
  addCurvature(filter, tube, knot, added);
  addImage(&filter->errors, model->integral, added, NX);
  addSwitch(filter, tube, knot, model, propagation->jump);
  keepHull(&filter->errors, tube->radii[knot + 1]);
  return hasRoom;
}

static bool tubeGrows(const Tube* tube, int knot) {
  bool grows = false;
  for (int i = 0; i < NX; i++) {
    grows |= radiusAt(tube, knot + 1, i) > (1 + kSlight) * radiusAt(tube, knot, i) ||
             radiusAt(tube, knot, i) > (1 + kSlight) * radiusAt(tube, knot > 0 ? knot - 1 : 0, i);
  }
  return grows;
}

// Finds the box at the end of the next knot. In the last motion it stops as soon as the tube no longer grows, or else
// after a horizon, and the last box stands for the rest. One that seeks shelter goes on, as it must shrink into it.
static void propagateKnot(Filter* filter, Tube* tube, int knot, Propagation* propagation) {
  if (propagation->fedUntil > 0) {
    memcpy(tube->radii[knot + 1], tube->radii[knot], sizeof tube->radii[0]);
    return;
  }
  if (knot <= propagation->steady) {
    modelKnot(filter, tube, knot, propagation->steady, &propagation->model);
    readGains(tube, knot, propagation->gains);
  }
  const bool hasRoom = crossKnot(filter, tube, knot, propagation);
  const bool isLongEnough = tube->times[knot + 1] >= tube->times[tube->opening] + kHorizon;
  if (knot + 1 == tube->size || (tube->settles && !tube->seeksShelter && knot >= propagation->steady && hasRoom &&
                                 (isLongEnough || !tubeGrows(tube, knot)))) {
    double blur[NX];
    blurKnot(&filter->mismatch, tube, knot + 1, propagation, blur);
    propagation->fedUntil = knot + 1;
  }
}

// Writes the rates at which a tube would go on growing if its last knot lasted: what is left of that knot's errors
// after very many knots under its feedback. Feedback that was scaled down counts as none. The declared errors always
// count, and those that were only seen if `countsSeen`.
static void measureDrift(const Tube* tube, const Propagation* propagation, bool countsSeen, double* drift) {
  const KnotModel* last = &propagation->model;
  double shares[NU];
  double loop[NX * NX];
  double product[NX * NX];
  for (int j = 0; j < NU; j++) {
    shares[j] = propagation->shares[j] < 1 ? 0 : 1;
  }
  closeLoop(propagation, shares, loop);
  for (int k = 0; k < kSquarings; k += 2) {
    multiply(loop, loop, NX, product);
    multiply(product, product, NX, loop);
  }
  multiply(loop, last->integral, NX, product);
  for (int i = 0; i < NX; i++) {
    drift[i] = absoluteDot(product + i * NX, countsSeen ? last->box : last->effects.spread);
    for (int k = 0; k < kKeptGenerators; k++) {
      drift[i] += fabs(dotStates(product + i * NX, last->effects.byConstant[k]));
    }
    drift[i] /= knotDuration(tube, tube->fedUntil - 1);
  }
}
