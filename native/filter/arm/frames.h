// Where a robot's bodies are in the world, at some positions of its joints.
#pragma once

#include "storage/exported.h"

typedef struct {
  double of[kBodyCount][3][4];
} Frames;

static void placeFrames(Frames* frames, const double* positions) {
  memcpy(frames->of[0], kBodies[0].placement, sizeof frames->of[0]);
  for (int b = 1; b < kBodyCount; b++) {
    const RobotBody* body = &kBodies[b];
    const double by = body->multiplier * positions[body->coordinate];
    double angle[3] = {0, 0, 1};
    rememberAngle(body->isPrismatic ? 0 : by, angle);
    for (int i = 0; i < 3; i++) {
      const double* above = frames->of[body->parent][i];
      double row[4];
      for (int k = 0; k < 4; k++) {
        row[k] = above[0] * body->placement[0][k] + above[1] * body->placement[1][k] + above[2] * body->placement[2][k];
      }
      frames->of[b][i][0] = angle[2] * row[0] + angle[1] * row[1];
      frames->of[b][i][1] = angle[2] * row[1] - angle[1] * row[0];
      frames->of[b][i][2] = row[2];
      frames->of[b][i][3] = row[3] + above[3] + (body->isPrismatic ? by * row[2] : 0);
    }
  }
}

// Writes a node's centre in the world.
static inline void locateNode(const Frames* frames, int node, double* point) {
  const double* centre = kNodes[node].centre;
  for (int i = 0; i < 3; i++) {
    const double* row = frames->of[kNodes[node].body][i];
    point[i] = row[0] * centre[0] + row[1] * centre[1] + row[2] * centre[2] + row[3];
  }
}

// Returns a coordinate of a point of the world, in a body's frame.
static inline double inBody(const Frames* frames, int body, const double* point, int axis) {
  const double(*frame)[4] = frames->of[body];
  return frame[0][axis] * (point[0] - frame[0][3]) + frame[1][axis] * (point[1] - frame[1][3]) +
         frame[2][axis] * (point[2] - frame[2][3]);
}

// Bounds how far any point of a node moves, as seen from a body that carries it, while each joint moves by up to some
// amount. Move the joints one by one, from the base outwards. Each then turns the point at its present distance from
// the axis, which only the later joints would change.
static double sweepNode(const Frames* frames, int node, int ancestor, const double* moves) {
  double centre[3];
  double sum = 0;
  locateNode(frames, node, centre);
  for (int b = kNodes[node].body; b != ancestor; b = kBodies[b].parent) {
    const double x = inBody(frames, b, centre, 0);
    const double y = inBody(frames, b, centre, 1);
    const double lever = kBodies[b].isPrismatic ? 1 : sqrt(x * x + y * y) + kNodes[node].radius;
    sum += lever * fabs(kBodies[b].multiplier) * moves[kBodies[b].coordinate];
  }
  return sum;
}

// Adds, by joint, a multiple of the speed along a direction of a point that a body carries.
static void addJointSlopes(const Frames* frames, int body, const double* point, const double* direction, double factor,
                           double* slopes) {
  for (int b = body; b > 0; b = kBodies[b].parent) {
    const double(*frame)[4] = frames->of[b];
    double slope = 0;
    for (int i = 0; i < 3; i++) {
      const int j = (i + 1) % 3;
      const int k = (i + 2) % 3;
      const double moment = (point[j] - frame[j][3]) * direction[k] - (point[k] - frame[k][3]) * direction[j];
      slope += frame[i][2] * (kBodies[b].isPrismatic ? direction[i] : moment);
    }
    slopes[kBodies[b].coordinate] += factor * kBodies[b].multiplier * slope;
  }
}
