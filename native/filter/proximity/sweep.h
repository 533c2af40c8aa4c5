// All that a body covers on a box of poses, without its radius. Its own axes are those of the body at the box's centre.
#pragma once

#include "elementary/sin_cos.h"
#include "proximity/body.h"
#include "tape/interval.h"

typedef struct {
  Body body;
  double x, y, z, sine, cosine;
  // Half the sides of the box of poses.
  double spreadX, spreadY, spreadZ, turn, sinTurn, cosTurn;
  // The box round the sweep, in its own axes: its centre and half its sides.
  double middleU, middleV, halfU, halfV;
} Sweep;

// Lengthens a path for rounding, which on a long one would swallow the near end.
static const double kStretch = 1 + 1e-13;

// Returns whether heights are ignored.
HELPER bool isFlat(const Sweep* sweep) { return GUARD_AXES == 2 || !sweep->body.inSpace; }

// A corner turns towards the direction, until it lies along it.
HELPER double turnedReach(const Sweep* sweep, double nu, double nv, double cornerU, double cornerV) {
  const double along = nu * cornerU + nv * cornerV;
  if (sweep->turn == 0) {
    return along;
  }
  const double length = sqrt(cornerU * cornerU + cornerV * cornerV);
  return along >= length * sweep->cosTurn ? length
                                          : along * sweep->cosTurn + fabs(nu * cornerV - nv * cornerU) * sweep->sinTurn;
}

HELPER double shiftedReach(const Sweep* sweep, double nu, double nv) {
  return fabs(sweep->cosine * nu - sweep->sine * nv) * sweep->spreadX +
         fabs(sweep->sine * nu + sweep->cosine * nv) * sweep->spreadY;
}

// Returns how far a box's sweep reaches along a unit direction in its own axes.
HELPER double boxReach(const Sweep* sweep, double nu, double nv, double nw) {
  return turnedReach(sweep, fabs(nu), fabs(nv), sweep->body.a, sweep->body.b) +
         fabs(nw) * (sweep->body.c + sweep->spreadZ) + shiftedReach(sweep, nu, nv);
}

// The same for the corners of a polygon whose coordinates lie in a range.
HELPER double cornersReach(const Sweep* sweep, double nu, double nv, int from, int to) {
  double most = -INF;
  for (int k = from; k < to; k += 2) {
    most = higher(turnedReach(sweep, nu, nv, sweep->body.corners[k], sweep->body.corners[k + 1]), most);
  }
  return most + shiftedReach(sweep, nu, nv);
}

// Sets half the sides of the box of poses.
HELPER void spreadSweep(Sweep* sweep, double alongX, double alongY, double third) {
  const int end = sweep->body.end;
  double memo[3] = {0, 0, 1};
  sweep->spreadX = alongX;
  sweep->spreadY = alongY;
  sweep->spreadZ = sweep->body.inSpace ? third : 0;
  sweep->turn = sweep->body.inSpace || sweep->body.arm == 0 ? 0 : lower(third, HALF_TURN);
  sweep->sinTurn = rememberedSin(sweep->turn, memo);
  sweep->cosTurn = memo[2];
  const double front = end > 0 ? cornersReach(sweep, 1, 0, 0, end) : boxReach(sweep, 1, 0, 0);
  const double left = end > 0 ? cornersReach(sweep, 0, 1, 0, end) : boxReach(sweep, 0, 1, 0);
  sweep->halfU = end > 0 ? (front + cornersReach(sweep, -1, 0, 0, end)) / 2 : front;
  sweep->halfV = end > 0 ? (left + cornersReach(sweep, 0, -1, 0, end)) / 2 : left;
  sweep->middleU = front - sweep->halfU;
  sweep->middleV = left - sweep->halfV;
}

// Sweeps a body over a box of x, y and the angle or z. Returns whether that is finite.
HELPER bool placeSweep(Sweep* sweep, Body body, const Interval* pose) {
  const double third = (pose[2].low + pose[2].high) / 2;
  double memo[3] = {0, 0, 1};
  sweep->body = body;
  sweep->x = (pose[0].low + pose[0].high) / 2;
  sweep->y = (pose[1].low + pose[1].high) / 2;
  if (!(fabs(sweep->x) + fabs(sweep->y) + fabs(third) < 1e100)) {
    return false;
  }
  sweep->z = body.inSpace ? third : 0;
  sweep->sine = rememberedSin(body.inSpace ? 0 : third, memo);
  sweep->cosine = memo[2];
  spreadSweep(sweep, pose[0].high - sweep->x, pose[1].high - sweep->y, pose[2].high - third);
  return true;
}

// Returns how far any point of the body is from where it is at the centre pose.
HELPER double slackOf(const Sweep* sweep) {
  return lengthOf(sweep->spreadX, sweep->spreadY, sweep->spreadZ) + sweep->body.arm * sweep->turn;
}

// Returns what rounding may cost this far from the world's origin.
HELPER double roundingOf(const Sweep* sweep) { return 1e-15 * (fabs(sweep->x) + fabs(sweep->y) + fabs(sweep->z)); }

HELPER bool isOnePose(const Sweep* sweep) {
  return sweep->spreadX + sweep->spreadY + sweep->spreadZ + sweep->turn == 0;
}

// These give a point of the world in its own axes.
HELPER double ownU(const Sweep* sweep, double x, double y) {
  return sweep->cosine * (x - sweep->x) + sweep->sine * (y - sweep->y);
}
HELPER double ownV(const Sweep* sweep, double x, double y) {
  return sweep->cosine * (y - sweep->y) - sweep->sine * (x - sweep->x);
}
HELPER double ownW(const Sweep* sweep, double z) { return isFlat(sweep) ? 0 : z - sweep->z; }

// Bounds from below the signed distance from the box round it to a box of the world, which has a centre and half sides.
HELPER double toWorldBox(const Sweep* sweep, const double* centre, const double* halves) {
  const double c = fabs(sweep->cosine);
  const double s = fabs(sweep->sine);
  const int z = GUARD_AXES - 1;
  return beyondFaces(
      fabs(ownU(sweep, centre[0], centre[1]) - sweep->middleU) - (c * halves[0] + s * halves[1]) - sweep->halfU,
      fabs(ownV(sweep, centre[0], centre[1]) - sweep->middleV) - (s * halves[0] + c * halves[1]) - sweep->halfV,
      isFlat(sweep) ? -1e300 : fabs(centre[z] - sweep->z) - halves[z] - (sweep->body.c + sweep->spreadZ));
}
