// The tangent planes of a robot's h along its braking path. A part that is a formula has one. A part that grows with a
// gap of the robot has one for each contact, since the least of many gaps is not smooth. Planes come in groups: a part,
// or one pair of links of a part.
#pragma once

#include "algebra/matrices.h"
#include "cbf/braking_path.h"
#include "constraint/probed_constraint.h"
#include "model/mismatch.h"

// The step of a difference quotient, as a share of a range, or in metres for a gap.
static const double kTangentStep = 1e-6;

typedef struct {
  BrakingPath path;
  double standOff;
  // The states, and then the gaps. The robot's stay as they were at the step's state.
  double arguments[NX + kGapCount];
  double pose[kPoseCount + 1], parts[GUARD_PARTS];
  // The slopes of the parts and of the poses by the states.
  double partSlopes[GUARD_PARTS][NX], poseSlopes[NX][kPoseCount + 1];
} Tangents;

// The barrier takes a value with its slopes by the states, and the level that it should stay above.
static void takePlane(Filter* filter, const BrakingPath* path, int group, double value, const double* slopes,
                      double wanted);

// Measures all gaps but the robot's, of which anything is enough. Writes the poses and the parts.
static void evaluateTangents(const Filter* filter, double* arguments, double* pose, double* parts) {
  double gaps[kGapCount + 1];
  evaluatePoses(filter, arguments, pose);
  evaluateGaps(filter, pose, -INF, gaps);
  for (int k = 0; k < kGapCount; k++) {
    arguments[NX + k] = gaps[k] == -INF ? arguments[NX + k] : gaps[k];
  }
  evaluateParts(filter, arguments, parts);
}

static void differentiateParts(const Filter* filter, Tangents* tangents) {
  evaluateTangents(filter, tangents->arguments, tangents->pose, tangents->parts);
  for (int i = 0; i < NX; i++) {
    const double step = kTangentStep * scaleOf(i);
    double moved[NX + kGapCount];
    double pose[kPoseCount + 1];
    double parts[GUARD_PARTS];
    copyVector(tangents->arguments, moved, NX + kGapCount);
    moved[i] += step;
    evaluateTangents(filter, moved, pose, parts);
    for (int k = 0; k < kPoseCount; k++) {
      tangents->poseSlopes[i][k] = (pose[k] - tangents->pose[k]) / step;
    }
    for (int k = 0; k < GUARD_PARTS; k++) {
      tangents->partSlopes[k][i] = (parts[k] - tangents->parts[k]) / step;
    }
  }
}

#if HAS_LINKS
// Returns the part that a gap would bring to 0 first, or -1. Writes its slope by the gap.
static int choosePart(const Filter* filter, const Tangents* tangents, int gap, double* byGap) {
  const double* parts = tangents->parts;
  double arguments[NX + kGapCount];
  double moved[GUARD_PARTS];
  copyVector(tangents->arguments, arguments, NX + kGapCount);
  arguments[NX + gap] += kTangentStep;
  evaluateParts(filter, arguments, moved);
  int part = -1;
  for (int i = 0; i < GUARD_PARTS; i++) {
    const double slope = (moved[i] - parts[i]) / kTangentStep;
    if (slope > 0 && (part < 0 || parts[i] / slope < parts[part] / *byGap)) {
      part = i;
      *byGap = slope;
    }
  }
  return part;
}

// Gives the barrier a gap's contacts, but for those beyond what the joints might move.
static void visitContacts(Filter* filter, const Tangents* tangents, int gap, int part, double byGap) {
  const ArmProbe* probe = &kProbes[gap];
  const double* errors = filter->mismatch.spread;
  // The stand-off is a distance, whatever the part's unit, but is never less in that unit.
  const double level = tangents->standOff * greater(1, byGap) + absoluteDot(tangents->partSlopes[part], errors);
  const double own = tangents->arguments[NX + gap];
  const double value = tangents->parts[part];
  Target target;
  if (!placeTargetAt(&target, filter, probe, tangents->pose + probe->firstPose)) {
    return;
  }
  for (int k = probe->firstPair; k < probe->firstPair + probe->pairs; k++) {
    const double doubt = sweepPair(&target.frames, &kPairs[k], errors);
    const double edge = own + (level - value) / byGap + doubt;
    const double limit = edge + sweepPair(&target.frames, &kPairs[k], tangents->path.moves);
    // Links that are close by design keep half of the room that they have.
    const double wanted = lesser(level, (value + byGap * (kPairs[k].room - own)) / 2) + byGap * doubt;
    Contact contacts[GUARD_CONTACTS];
    const int count = findContacts(&target, &kPairs[k], limit, edge, filter->fallbackBarrier.recent[k], contacts);
    for (const Contact* contact = contacts; contact < contacts + count; contact++) {
      double slopes[NX];
      for (int i = 0; i < NX; i++) {
        double sum = 0;
        for (int at = 0; at < probe->arity; at++) {
          sum += contact->slopes[at] * tangents->poseSlopes[i][probe->firstPose + at];
        }
        slopes[i] = tangents->partSlopes[part][i] + byGap * sum;
      }
      takePlane(filter, &tangents->path, part * (1 + GUARD_PAIRS) + 1 + k, value + byGap * (contact->gap - own), slopes,
                wanted);
    }
  }
}
#endif

// Gives the barrier the planes at a share of the path.
static void visitTangents(Filter* filter, Tangents* tangents, double share) {
  bool hasContacts[GUARD_PARTS] = {false};
  moveAlongPath(&tangents->path, share);
  copyVector(tangents->path.state, tangents->arguments, NX);
  differentiateParts(filter, tangents);
#if HAS_LINKS
  for (int gap = 0; gap < kGapCount; gap++) {
    double byGap = 1;
    const int part = kProbes[gap].kind == kNoTarget ? -1 : choosePart(filter, tangents, gap, &byGap);
    if (part >= 0) {
      hasContacts[part] = true;
      visitContacts(filter, tangents, gap, part, byGap);
    }
  }
#endif
  for (int i = 0; i < GUARD_PARTS; i++) {
    if (!hasContacts[i]) {
      const double level = tangents->standOff + absoluteDot(tangents->partSlopes[i], filter->mismatch.spread);
      takePlane(filter, &tangents->path, i * (1 + GUARD_PAIRS), tangents->parts[i], tangents->partSlopes[i], level);
    }
  }
}
