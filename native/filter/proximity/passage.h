// The gap from a sweep to a ball that moves straight while its radius changes. Along any direction, the room between
// the shadows of two convex sets is at most their signed distance. This takes the most room along the directions that
// can be best in the plane, so it is exact there for one pose. A polygon is taken edge by edge.
#pragma once

#include "proximity/sweep.h"

// A ball in a sweep's axes.
typedef struct {
  double u, v, w, radius;
} Ball;

// The piece is the coordinate at which a polygon's edge starts, or else the whole box.
enum { kWholeBox = -1 };

typedef struct {
  const Sweep* sweep;
  Ball start, end;
  int piece;
} Passage;

HELPER bool isAtRest(const Passage* passage) {
  return passage->start.u == passage->end.u && passage->start.v == passage->end.v && passage->start.w == passage->end.w;
}

// Returns the room along a unit direction.
HELPER double roomAlong(const Passage* passage, double nu, double nv, double nw) {
  const Ball* start = &passage->start;
  const Ball* end = &passage->end;
  const int piece = passage->piece;
  return lower(nu * start->u + nv * start->v + nw * start->w - start->radius,
               nu * end->u + nv * end->v + nw * end->w - end->radius) -
         (piece == kWholeBox ? boxReach(passage->sweep, nu, nv, nw)
                             : cornersReach(passage->sweep, nu, nv, piece, piece + 4));
}

HELPER double roomEitherWay(const Passage* passage, double nu, double nv, double nw) {
  return higher(roomAlong(passage, nu, nv, nw), roomAlong(passage, -nu, -nv, -nw));
}

HELPER double roomToward(const Passage* passage, double u, double v, double w) {
  const double length = lengthOf(u, v, w);
  return length > 1e-100 ? roomAlong(passage, u / length, v / length, w / length) : -INF;
}

// Tries the normals of the cone that the ball sweeps. In space, only that from the origin.
HELPER double roomBeside(const Passage* passage) {
  const Ball* start = &passage->start;
  const Ball* end = &passage->end;
  const double length = lengthOf(end->u - start->u, end->v - start->v, end->w - start->w);
  const double slope = (end->radius - start->radius) / length;
  if (!(fabs(slope) < 1 && length > 1e-100)) {
    return -INF;
  }
  const double du = (end->u - start->u) / length;
  const double dv = (end->v - start->v) / length;
  const double dw = (end->w - start->w) / length;
  const double across = sqrt(1 - slope * slope);
  if (isFlat(passage->sweep)) {
    return higher(roomAlong(passage, slope * du + across * dv, slope * dv - across * du, 0),
                  roomAlong(passage, slope * du - across * dv, slope * dv + across * du, 0));
  }
  const double ahead = start->u * du + start->v * dv + start->w * dw;
  const double u = start->u - ahead * du;
  const double v = start->v - ahead * dv;
  const double w = start->w - ahead * dw;
  const double lean = slope * lengthOf(u, v, w) / across;
  return roomToward(passage, u + lean * du, v + lean * dv, w + lean * dw);
}

// Tries the direction to a ball from the nearest point of the piece.
HELPER double roomToBall(const Passage* passage, const Ball* ball) {
  const Body* body = &passage->sweep->body;
  if (passage->piece == kWholeBox) {
    return roomToward(passage, ball->u - within(ball->u, -body->a, body->a),
                      ball->v - within(ball->v, -body->b, body->b), ball->w - within(ball->w, -body->c, body->c));
  }
  const double* corner = body->corners + passage->piece;
  const double du = corner[2] - corner[0];
  const double dv = corner[3] - corner[1];
  const double u = ball->u - corner[0];
  const double v = ball->v - corner[1];
  const double share = shareAlong(u, v, du, dv);
  return roomToward(passage, u - share * du, v - share * dv, 0);
}

// Returns the most room from the piece, given that along its own normals.
HELPER double mostRoom(const Passage* passage, double byFaces) {
  const double most = higher(byFaces, roomToBall(passage, &passage->start));
  return isAtRest(passage) ? most : higher(most, higher(roomToBall(passage, &passage->end), roomBeside(passage)));
}

HELPER double roomFromEdge(const Passage* passage) {
  if (isAtRest(passage)) {
    return roomToBall(passage, &passage->start);
  }
  const double* corner = passage->sweep->body.corners + passage->piece;
  const double du = corner[2] - corner[0];
  const double dv = corner[3] - corner[1];
  const double length = lengthOf(du, dv, 0);
  return mostRoom(passage, roomEitherWay(passage, dv / length, -du / length, 0));
}

// Returns the gap, or a bound from below. A wall is one rigid thing, and not the places of a point.
HELPER double passageGap(Passage* passage, bool isWall) {
  const Sweep* sweep = passage->sweep;
  const Body* body = &sweep->body;
  const Ball* start = &passage->start;
  const Ball* end = &passage->end;
  if (body->end == 0) {
    passage->piece = kWholeBox;
    const double inPlane = higher(roomEitherWay(passage, 1, 0, 0), roomEitherWay(passage, 0, 1, 0));
    return mostRoom(passage, isFlat(sweep) ? inPlane : higher(inPlane, roomEitherWay(passage, 0, 0, 1)));
  }
  const double first = toPolygon(body, start->u, start->v);
  const double radius = higher(start->radius, end->radius);
  if (isAtRest(passage) && isOnePose(sweep)) {
    return first - radius;
  }
  // An edge that is further than this from the start is nowhere the nearest.
  const double way = lengthOf(end->u - start->u, end->v - start->v, 0) * kStretch;
  const double range = fabs(first) + slackOf(sweep) + way + fabs(end->radius - start->radius);
  double least = INF;
  for (passage->piece = 0; passage->piece < body->end; passage->piece += 2) {
    if (squareToEdge(body->corners + passage->piece, start->u, start->v) <= range * range * (1 + 1e-9)) {
      least = lower(least, roomFromEdge(passage));
    }
  }
  if (least > 0 && first > 0) {
    return least;
  }
  const double last = toPolygon(body, end->u, end->v);
  return isWall ? lower(least, lower(first, last) - slackOf(sweep))
                : (first + last - way) / 2 - radius - slackOf(sweep);
}
