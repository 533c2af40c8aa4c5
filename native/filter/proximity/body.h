// A shape in its own axes: a polygon, or all within a radius of a box about the origin. A body in the plane turns, and
// counts at every height. A body in space does not turn.
#pragma once

#include "elementary/arithmetic.h"

typedef struct {
  double a, b, c;  // Half the sides of the box.
  double radius;
  double arm;  // How far from the origin a turn moves anything.
  int end;     // Where a polygon's repeated corner starts; 0 for a box.
  bool inSpace;
  const double* corners;  // The x and y of each in turn, with the first again at the end.
} Body;

// These are for numbers that cannot be NaN, and are quicker than lesser and greater.
HELPER double lower(double a, double b) { return a < b ? a : b; }
HELPER double higher(double a, double b) { return a > b ? a : b; }

HELPER double lengthOf(double u, double v, double w) { return sqrt(u * u + v * v + w * w); }

// Returns how far along the segment from the origin to (dx, dy) it is nearest to a point.
HELPER double shareAlong(double x, double y, double dx, double dy) {
  return within((x * dx + y * dy) / (dx * dx + dy * dy), 0, 1);
}

// Returns the signed distance to a box, from how far a point is beyond each pair of faces.
HELPER double beyondFaces(double x, double y, double z) {
  const double u = x + fabs(x);
  const double v = y + fabs(y);
  const double w = z + fabs(z);
  const double square = u * u + v * v + w * w;
  return square > 0 ? sqrt(square) / 2 : higher(x, higher(y, z));
}

// Returns the squared distance from a point to the edge that starts at a corner.
HELPER double squareToEdge(const double* corner, double x, double y) {
  const double dx = corner[2] - corner[0];
  const double dy = corner[3] - corner[1];
  const double u = x - corner[0];
  const double v = y - corner[1];
  const double share = shareAlong(u, v, dx, dy);
  return (u - share * dx) * (u - share * dx) + (v - share * dy) * (v - share * dy);
}

// Returns the signed distance from a point to a polygon.
HELPER double toPolygon(const Body* body, double x, double y) {
  double least = INF;
  bool inside = false;
  for (const double* corner = body->corners; corner < body->corners + body->end; corner += 2) {
    const double dy = corner[3] - corner[1];
    inside ^= (corner[1] > y) != (corner[3] > y) &&
              ((x - corner[0]) * dy < (y - corner[1]) * (corner[2] - corner[0])) == (dy > 0);
    least = lower(squareToEdge(corner, x, y), least);
  }
  return inside ? -sqrt(least) : sqrt(least);
}
