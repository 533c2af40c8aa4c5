package foreguard.runtime.internal.proximity;

/**
 * The gap from a sweep to a ball that moves straight while its radius changes. Along any direction,
 * the room between the shadows of two convex sets is at most their signed distance. This takes the
 * most room along the directions that can be best in the plane, so it is exact there for one pose.
 * A polygon is taken edge by edge. For one thread.
 */
final class Passage {
  private static final int BOX = -1;

  private final Sweep sweep;
  private final Body body;

  /** The ball at its start and at its end, in the sweep's axes. */
  private double u0, v0, w0, r0, u1, v1, w1, r1;

  Passage(Sweep sweep) {
    this.sweep = sweep;
    body = sweep.body;
  }

  void start(double x, double y, double z, double radius) {
    u0 = sweep.u(x, y);
    v0 = sweep.v(x, y);
    w0 = sweep.w(z);
    r0 = radius;
  }

  void end(double x, double y, double z, double radius) {
    u1 = sweep.u(x, y);
    v1 = sweep.v(x, y);
    w1 = sweep.w(z);
    r1 = radius;
  }

  /**
   * Returns the gap, or a bound from below.
   *
   * @param isWall whether the path is one rigid thing, and not the places of a point
   */
  double gap(boolean isWall) {
    if (!body.isPolygon()) {
      return toBox();
    }
    double first = body.distance(u0, v0);
    if (isAtRest() && sweep.isOnePose()) {
      return first - Math.max(r0, r1);
    }
    double least = Double.POSITIVE_INFINITY;
    // An edge that is further than this from the start is nowhere the nearest.
    double range =
        Math.abs(first) + sweep.slack() + length(u1 - u0, v1 - v0, 0) + Math.abs(r1 - r0);
    for (int edge = 0; edge + 2 < body.corners.length; edge += 2) {
      if (body.squareToEdge(edge, u0, v0) <= range * range * (1 + 1e-9)) {
        least = Math.min(least, toEdge(edge));
      }
    }
    if (least > 0 && first > 0) {
      return least;
    }
    double last = body.distance(u1, v1);
    double way = length(u1 - u0, v1 - v0, 0) * Sweep.STRETCH;
    return isWall
        ? Math.min(least, Math.min(first, last) - sweep.slack())
        : (first + last - way) / 2 - Math.max(r0, r1) - sweep.slack();
  }

  private boolean isAtRest() {
    return u0 == u1 && v0 == v1 && w0 == w1;
  }

  private double toBox() {
    double most = Math.max(fromBox(u0, v0, w0), either(BOX, 1, 0, 0));
    most = Math.max(most, either(BOX, 0, 1, 0));
    most = sweep.flat ? most : Math.max(most, either(BOX, 0, 0, 1));
    return isAtRest() ? most : Math.max(most, Math.max(fromBox(u1, v1, w1), beside(BOX)));
  }

  private double fromBox(double u, double v, double w) {
    return toward(BOX, outside(u, body.a), outside(v, body.b), outside(w, body.c));
  }

  static double outside(double coordinate, double half) {
    return coordinate > half ? coordinate - half : coordinate < -half ? coordinate + half : 0;
  }

  private double toEdge(int edge) {
    if (isAtRest()) {
      return fromEdge(edge, u0, v0);
    }
    double du = body.corners[edge + 2] - body.corners[edge];
    double dv = body.corners[edge + 3] - body.corners[edge + 1];
    double length = length(du, dv, 0);
    double most = Math.max(either(edge, dv / length, -du / length, 0), fromEdge(edge, u0, v0));
    return Math.max(most, Math.max(fromEdge(edge, u1, v1), beside(edge)));
  }

  private double fromEdge(int edge, double pointU, double pointV) {
    double du = body.corners[edge + 2] - body.corners[edge];
    double dv = body.corners[edge + 3] - body.corners[edge + 1];
    double u = pointU - body.corners[edge];
    double v = pointV - body.corners[edge + 1];
    double share = Body.share(u, v, du, dv);
    return toward(edge, u - share * du, v - share * dv, 0);
  }

  /** Tries the normals of the cone that the ball sweeps. In space, only that from the origin. */
  private double beside(int piece) {
    double length = length(u1 - u0, v1 - v0, w1 - w0);
    double slope = (r1 - r0) / length;
    if (!(Math.abs(slope) < 1 && length > 1e-100)) {
      return Double.NEGATIVE_INFINITY;
    }
    double du = (u1 - u0) / length;
    double dv = (v1 - v0) / length;
    double dw = (w1 - w0) / length;
    double across = Math.sqrt(1 - slope * slope);
    if (sweep.flat) {
      return Math.max(
          along(piece, slope * du + across * dv, slope * dv - across * du, 0),
          along(piece, slope * du - across * dv, slope * dv + across * du, 0));
    }
    double ahead = u0 * du + v0 * dv + w0 * dw;
    double u = u0 - ahead * du;
    double v = v0 - ahead * dv;
    double w = w0 - ahead * dw;
    double lean = slope * length(u, v, w) / across;
    return toward(piece, u + lean * du, v + lean * dv, w + lean * dw);
  }

  private double toward(int piece, double u, double v, double w) {
    double length = length(u, v, w);
    return length > 1e-100
        ? along(piece, u / length, v / length, w / length)
        : Double.NEGATIVE_INFINITY;
  }

  private double either(int piece, double nu, double nv, double nw) {
    return Math.max(along(piece, nu, nv, nw), along(piece, -nu, -nv, -nw));
  }

  /** Returns the room along a unit direction, from the box or from the edge at a coordinate. */
  private double along(int piece, double nu, double nv, double nw) {
    double first = nu * u0 + nv * v0 + nw * w0 - r0;
    double last = nu * u1 + nv * v1 + nw * w1 - r1;
    return (first < last ? first : last)
        - (piece == BOX ? sweep.reach(nu, nv, nw) : sweep.reach(nu, nv, piece, piece + 4));
  }

  private static double length(double u, double v, double w) {
    return Math.sqrt(u * u + v * v + w * w);
  }
}
