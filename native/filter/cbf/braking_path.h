// The line along which a robot would brake, and how a command moves it. At the share s of the line, the joints are at
// q + s (L + T / 2) v. L is the look-ahead, and T is a smooth bound on the time to stop, so the line goes a little
// further than the fallback does. Under velocity control, the line is one point, and the joints move by their inputs.
#pragma once

#include "storage/exported.h"

typedef struct {
  const double* start;
  double lookahead;
  // T, which is the 4-norm of the joints' own times to stop, and its slopes by the speeds.
  double stopping, bySpeed[NU];
  // The present share, the state there, and how far each joint's place there may move.
  double share, state[NX], moves[NU];
} BrakingPath;

static void beginBrakingPath(BrakingPath* path, const double* start, double lookahead) {
  const double* speeds = start + kFirstDriven;
  double sum = 0;
  memset(path, 0, sizeof *path);
  path->start = start;
  path->lookahead = lookahead;
  for (int j = 0; j < kFirstDriven; j++) {
    const double time = speeds[j] / kBriskest[j];
    sum += time * time * time * time;
  }
  path->stopping = sqrt(sqrt(sum));
  for (int j = 0; j < kFirstDriven && path->stopping > 0; j++) {
    const double part = speeds[j] / kBriskest[j] / path->stopping;
    path->bySpeed[j] = part * part * part / kBriskest[j];
  }
}

static inline double leverageOf(const BrakingPath* path) {
  return path->lookahead * (path->lookahead / 2 + path->share * (path->lookahead + path->stopping / 2));
}

static void moveAlongPath(BrakingPath* path, double share) {
  const double lookahead = path->lookahead;
  path->share = share;
  copyVector(path->start, path->state, NX);
  for (int j = 0; j < NU; j++) {
    path->moves[j] = lookahead * kBriskest[j];
  }
  for (int j = 0; j < kFirstDriven; j++) {
    const double speed = path->start[kFirstDriven + j];
    path->state[j] += share * (lookahead + path->stopping / 2) * speed;
    path->state[kFirstDriven + j] = sqrt(1 - share) * speed;
    path->moves[j] =
        lookahead * fabs(speed) + (leverageOf(path) + share * lookahead * path->stopping / 2) * kBriskest[j];
  }
  path->state[NX - 1] += kClock >= 0 ? share * (lookahead + path->stopping) : 0;
}

// Returns by how much a function with some slopes there would change in the look-ahead, if the driven rates were 0.
// Writes what each of those rates adds.
static double changeOnPath(const BrakingPath* path, const double* slopes, double* byRate) {
  const double lookahead = path->lookahead;
  double approach = 0;
  for (int j = 0; j < kFirstDriven; j++) {
    approach += slopes[j] * path->start[kFirstDriven + j];
  }
  for (int j = 0; j < NU; j++) {
    byRate[j] = leverageOf(path) * (kFirstDriven > 0 ? slopes[j] : 0) +
                lookahead * path->share * approach * path->bySpeed[j] / 2 +
                lookahead * sqrt(1 - path->share) * slopes[kFirstDriven + j];
  }
  return lookahead * (approach + (kClock >= 0 ? slopes[NX - 1] : 0));
}
