package foreguard.runtime.internal.proximity;

import foreguard.runtime.internal.elementary.SinCos;
import java.util.Arrays;

/**
 * All that a body covers on a box of poses, without its radius. Its own axes are those of the body
 * at the box's centre. For one thread.
 */
final class Sweep {
  /** Lengthens a path for rounding, which on a long one would swallow the near end. */
  static final double STRETCH = 1 + 1e-13;

  final Body body;
  private final double[] sinCos = {0, 1};

  /** How far a polygon that does not turn reaches ahead, to the left, back and to the right. */
  private final double[] unturned = new double[4];

  /** Whether heights are ignored. */
  boolean flat;

  private double x, y, z, angle, sin, cos = 1;

  /** Half the sides of the box of poses. */
  private double spreadX, spreadY, spreadZ, turn, sinTurn, cosTurn;

  /** The box round the sweep, in its own axes: its centre and half its sides. */
  private double middleU, middleV, halfU, halfV, halfW;

  Sweep(Body body) {
    this.body = body;
    Arrays.setAll(unturned, this::toSide);
  }

  /** Centres it between two poses, and returns whether they are finite. */
  boolean place(double[] low, double[] high, int first, boolean ignoresHeights) {
    flat = ignoresHeights || !body.inSpace;
    x = (low[first] + high[first]) / 2;
    y = (low[first + 1] + high[first + 1]) / 2;
    double third = (low[first + 2] + high[first + 2]) / 2;
    if (!(Math.abs(x) + Math.abs(y) + Math.abs(third) < 1e100)) {
      return false;
    }
    if (body.inSpace) {
      z = third;
    } else if (third != angle) {
      angle = third;
      SinCos.store(angle, sinCos, 0, 1);
      sin = sinCos[0];
      cos = sinCos[1];
    }
    spread(high[first] - x, high[first + 1] - y, high[first + 2] - third);
    return true;
  }

  /** Sets half the sides of the box of poses. */
  void spread(double alongX, double alongY, double third) {
    spreadX = alongX;
    spreadY = alongY;
    spreadZ = body.inSpace ? third : 0;
    turn = body.inSpace || body.arm == 0 ? 0 : Math.min(third, Math.PI);
    if (turn > 0) {
      SinCos.store(turn, sinCos, 0, 1);
      sinTurn = sinCos[0];
      cosTurn = sinCos[1];
    }
    if (body.isPolygon()) {
      double front = extent(0);
      double left = extent(1);
      halfU = (front + extent(2)) / 2;
      halfV = (left + extent(3)) / 2;
      middleU = front - halfU;
      middleV = left - halfV;
    } else {
      halfU = reach(1, 0, 0);
      halfV = reach(0, 1, 0);
    }
    halfW = flat ? 1e300 : body.c + spreadZ;
  }

  private double extent(int side) {
    return turn > 0 ? toSide(side) : unturned[side] + shifted(1 - side % 2, side % 2);
  }

  private double toSide(int side) {
    int sign = side < 2 ? 1 : -1;
    return reach(sign * (1 - side % 2), sign * (side % 2), 0, body.corners.length - 2);
  }

  /** Returns how far any point of the body is from where it is at the centre pose. */
  double slack() {
    return Math.sqrt(spreadX * spreadX + spreadY * spreadY + spreadZ * spreadZ) + body.arm * turn;
  }

  /** Returns what rounding may cost this far from the world's origin. */
  double rounding() {
    return 1e-15 * (Math.abs(x) + Math.abs(y) + Math.abs(z));
  }

  boolean isOnePose() {
    return spreadX + spreadY + spreadZ + turn == 0;
  }

  /** With {@link #v} and {@link #w}, gives a point of the world in its own axes. */
  double u(double px, double py) {
    return cos * (px - x) + sin * (py - y);
  }

  double v(double px, double py) {
    return cos * (py - y) - sin * (px - x);
  }

  double w(double pz) {
    return flat ? 0 : pz - z;
  }

  /** Returns how far a point of the world is from its origin, along a direction of the world. */
  double along(double nx, double ny, double px, double py) {
    return nx * (px - x) + ny * (py - y);
  }

  /** With {@link #alongY}, gives a direction of its own in the world's axes. */
  double alongX(double nu, double nv) {
    return cos * nu - sin * nv;
  }

  double alongY(double nu, double nv) {
    return sin * nu + cos * nv;
  }

  /** Returns the signed distance from the box round it to a point of the world. */
  double toPoint(double px, double py, double pz) {
    return Body.beyond(
        Math.abs(u(px, py) - middleU) - halfU,
        Math.abs(v(px, py) - middleV) - halfV,
        Math.abs(pz - z) - halfW);
  }

  /** Bounds that from below on a box of the world, given by its centre and half its sides. */
  double toBox(double px, double py, double pz, double hx, double hy, double hz) {
    double c = Math.abs(cos);
    double s = Math.abs(sin);
    return Body.beyond(
        Math.abs(u(px, py) - middleU) - (c * hx + s * hy) - halfU,
        Math.abs(v(px, py) - middleV) - (s * hx + c * hy) - halfV,
        Math.abs(pz - z) - hz - halfW);
  }

  /** Returns how far a box's sweep reaches along a unit direction in its own axes. */
  double reach(double nu, double nv, double nw) {
    return turned(Math.abs(nu), Math.abs(nv), body.a, body.b)
        + Math.abs(nw) * (body.c + spreadZ)
        + shifted(nu, nv);
  }

  /** The same for the corners of a polygon whose coordinates lie in a range. */
  double reach(double nu, double nv, int from, int to) {
    double most = Double.NEGATIVE_INFINITY;
    for (int k = from; k < to; k += 2) {
      double reach = turned(nu, nv, body.corners[k], body.corners[k + 1]);
      most = reach > most ? reach : most;
    }
    return most + shifted(nu, nv);
  }

  /** A corner turns towards the direction, until it lies along it. */
  private double turned(double nu, double nv, double cornerU, double cornerV) {
    double along = nu * cornerU + nv * cornerV;
    if (turn == 0) {
      return along;
    }
    double length = Math.sqrt(cornerU * cornerU + cornerV * cornerV);
    return along >= length * cosTurn
        ? length
        : along * cosTurn + Math.abs(nu * cornerV - nv * cornerU) * sinTurn;
  }

  private double shifted(double nu, double nv) {
    return Math.abs(alongX(nu, nv)) * spreadX + Math.abs(alongY(nu, nv)) * spreadY;
  }
}
