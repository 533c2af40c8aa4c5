package foreguard.runtime.internal.proximity;

/**
 * A line between a sweep in the plane and a box of the world, square to the shortest way from the
 * body to the box's centre. A point of the box is at least as far from the sweep as it is beyond
 * the line, and hardly further if the box is small. For one thread.
 */
final class Divider {
  /** Keeps a point that ties with the nearest, so that rounding does not choose between them. */
  private static final double ROUNDING = 1e-12;

  private final Sweep sweep;
  private final Body body;

  /** The squared distance from the box's centre to each edge. */
  private final double[] squares;

  /** The line's normal in the sweep's axes and in the world's. */
  private double nu, nv, nx, ny;

  /** The box's centre, and how far that is beyond the line: minus infinity if there is no line. */
  private double x, y, room;

  Divider(Sweep sweep) {
    this.sweep = sweep;
    body = sweep.body;
    squares = new double[Math.max(0, body.corners.length / 2 - 1)];
  }

  /**
   * Draws the line for a box, given by its centre and half its sides.
   *
   * @return whether the whole box is shown to be further than a signed distance from the sweep
   */
  boolean draw(double px, double py, double hx, double hy, double distance) {
    x = px;
    y = py;
    room = Double.NEGATIVE_INFINITY;
    double u = sweep.u(px, py);
    double v = sweep.v(px, py);
    double reach;
    if (body.isPolygon()) {
      double play = Math.sqrt(hx * hx + hy * hy) + sweep.slack() + ROUNDING;
      double away = aimFromEdges(u, v);
      if (sweep.toPoint(px, py, 0) <= 0 && body.distance(u, v) <= 0) {
        return -away - play > distance;
      }
      if (away - play > Math.max(0, distance)) {
        return true;
      }
      reach = reachWithin(play + Math.max(0, Math.min(distance, away + play)));
    } else {
      aim(Passage.outside(u, body.a), Passage.outside(v, body.b));
      reach = sweep.reach(nu, nv, 0);
    }
    double beyond = nu * u + nv * v - reach - ROUNDING;
    room = beyond > 0 ? beyond : room;
    nx = sweep.alongX(nu, nv);
    ny = sweep.alongY(nu, nv);
    return room - Math.abs(nx) * hx - Math.abs(ny) * hy > Math.max(0, distance);
  }

  /** Returns how far a point of the box is beyond the line. */
  double beyond(double px, double py) {
    return room + nx * (px - x) + ny * (py - y);
  }

  /** Aims from the nearest edge at a point, and returns how far that is. */
  private double aimFromEdges(double u, double v) {
    int nearest = 0;
    for (int k = 0; k < squares.length; k++) {
      squares[k] = body.squareToEdge(2 * k, u, v);
      nearest = squares[k] < squares[nearest] ? k : nearest;
    }
    double du = body.corners[2 * nearest + 2] - body.corners[2 * nearest];
    double dv = body.corners[2 * nearest + 3] - body.corners[2 * nearest + 1];
    double fromU = u - body.corners[2 * nearest];
    double fromV = v - body.corners[2 * nearest + 1];
    double share = Body.share(fromU, fromV, du, dv);
    return aim(fromU - share * du, fromV - share * dv);
  }

  private double aim(double u, double v) {
    double length = Math.sqrt(u * u + v * v);
    nu = length > 1e-100 ? u / length : 1;
    nv = length > 1e-100 ? v / length : 0;
    return length;
  }

  /** Only the edges near the box must be behind the line, which lets it enter a polygon's bays. */
  private double reachWithin(double range) {
    double most = Double.NEGATIVE_INFINITY;
    for (int k = 0; k < squares.length; k++) {
      int first = k;
      while (k < squares.length && !(squares[k] > range * range)) {
        k++;
      }
      if (k > first) {
        most = Math.max(most, sweep.reach(nu, nv, 2 * first, 2 * k + 2));
      }
    }
    return most == Double.NEGATIVE_INFINITY ? Double.POSITIVE_INFINITY : most;
  }
}
