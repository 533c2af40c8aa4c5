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

  /** How far the line is from the sweep's origin, which keeps a far box's rounding out of it. */
  private double offset;

  /** The centre of the box for which it was drawn, and how far that is from the outline. */
  private double x, y, away;

  /** Whether the whole sweep is behind the line. If not, it serves only its own box. */
  private boolean isWhole;

  Divider(Sweep sweep) {
    this.sweep = sweep;
    body = sweep.body;
    squares = new double[Math.max(0, body.corners.length / 2 - 1)];
  }

  /** Drops the line, which a change of the sweep makes false. */
  void forget() {
    isWhole = false;
  }

  /**
   * Finds a line for a box, given by its centre and half its sides. It keeps the last line if that
   * is nearly as good as a new one.
   *
   * @return whether the whole box is shown to be further than a signed distance from the sweep
   */
  boolean divides(double px, double py, double hx, double hy, double distance) {
    if (isWhole) {
      boolean clears = clearsBox(px, py, hx, hy, distance);
      if (clears || (px - x) * (px - x) + (py - y) * (py - y) < away * (hx + hy) / 2) {
        return clears;
      }
    }
    x = px;
    y = py;
    double u = sweep.u(px, py);
    double v = sweep.v(px, py);
    if (body.isPolygon()) {
      drawByPolygon(u, v, Math.sqrt(hx * hx + hy * hy), distance);
    } else {
      away = aim(Passage.outside(u, body.a), Passage.outside(v, body.b));
      offset = sweep.reach(nu, nv, 0);
      isWhole = true;
    }
    nx = sweep.alongX(nu, nv);
    ny = sweep.alongY(nu, nv);
    return clearsBox(px, py, hx, hy, distance);
  }

  private void drawByPolygon(double u, double v, double radius, double distance) {
    away = aimFromEdges(u, v);
    boolean isInside = sweep.toPoint(x, y, 0) <= 0 && body.distance(u, v) <= 0;
    if (isInside) {
      aim(-nu, -nv);
    }
    double along = nu * u + nv * v;
    double slack = sweep.slack() + ROUNDING;
    double least = (isInside ? -away : away) - slack;
    offset = sweep.reach(nu, nv, 0, 2 * squares.length);
    isWhole = along - offset >= least;
    if (!isWhole && least - radius > distance) {
      offset = Double.NEGATIVE_INFINITY;
    } else if (!isWhole) {
      double play = radius + slack;
      offset = reachWithin(play + Math.max(0, Math.min(distance, away + play)));
      offset = along > offset && !isInside ? offset : Double.POSITIVE_INFINITY;
    }
  }

  private boolean clearsBox(double px, double py, double hx, double hy, double distance) {
    return clears(beyond(px, py) - Math.abs(nx) * hx - Math.abs(ny) * hy, distance);
  }

  /** Returns whether a point so far beyond the line is further than a distance from the sweep. */
  boolean clears(double beyond, double distance) {
    return beyond > distance && (isWhole || beyond > 0);
  }

  /** Returns how far a point of the box is beyond the line. */
  double beyond(double px, double py) {
    return sweep.along(nx, ny, px, py) - offset - ROUNDING;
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
