package foreguard.runtime.internal.arm;

import foreguard.runtime.internal.elementary.SinCos;

/** Where a linkage's bodies are in the world, at some positions of its joints. For one thread. */
final class Frames {
  final Linkage linkage;

  /** 12 numbers a body, as in its placement. */
  private final double[] frames;

  private final double[] sinCos = new double[2];
  private final double[] centre = new double[3];

  Frames(Linkage linkage) {
    this.linkage = linkage;
    frames = linkage.placements().clone();
  }

  /** Moves the joints. */
  void place(double[] positions) {
    double[] own = linkage.placements();
    for (int b = 1; b < linkage.parents().length; b++) {
      double by = linkage.multipliers()[b] * positions[linkage.coordinates()[b]];
      boolean slides = linkage.prismatic()[b];
      SinCos.store(slides ? 0 : by, sinCos, 0, 1);
      int at = 12 * b;
      for (int row = 0; row < 12; row += 4) {
        int above = 12 * linkage.parents()[b] + row;
        double u = frames[above];
        double v = frames[above + 1];
        double w = frames[above + 2];
        double x = u * own[at] + v * own[at + 4] + w * own[at + 8];
        double y = u * own[at + 1] + v * own[at + 5] + w * own[at + 9];
        double z = u * own[at + 2] + v * own[at + 6] + w * own[at + 10];
        double origin = u * own[at + 3] + v * own[at + 7] + w * own[at + 11] + frames[above + 3];
        frames[at + row] = sinCos[1] * x + sinCos[0] * y;
        frames[at + row + 1] = sinCos[1] * y - sinCos[0] * x;
        frames[at + row + 2] = z;
        frames[at + row + 3] = slides ? origin + by * z : origin;
      }
    }
  }

  /** Writes a node's centre in the world. */
  void locate(int node, double[] point) {
    double[] spheres = linkage.spheres();
    for (int i = 0, at = 12 * linkage.nodeBodies()[node]; i < 3; i++, at += 4) {
      point[i] =
          frames[at] * spheres[4 * node]
              + frames[at + 1] * spheres[4 * node + 1]
              + frames[at + 2] * spheres[4 * node + 2]
              + frames[at + 3];
    }
  }

  /** Returns a coordinate of a point of the world, in a body's frame. */
  double inBody(int body, double[] point, int axis) {
    int at = 12 * body;
    return frames[at + axis] * (point[0] - frames[at + 3])
        + frames[at + 4 + axis] * (point[1] - frames[at + 7])
        + frames[at + 8 + axis] * (point[2] - frames[at + 11]);
  }

  /**
   * Bounds how far any point of a node moves, as seen from a body that carries it, while each joint
   * moves by up to some amount. Move the joints one by one, from the base outwards. Each then turns
   * the point at its present distance from the axis, which only the later joints would change.
   */
  double sweep(int node, int ancestor, double[] moves) {
    locate(node, centre);
    double sum = 0;
    for (int b = linkage.nodeBodies()[node]; b != ancestor; b = linkage.parents()[b]) {
      double x = inBody(b, centre, 0);
      double y = inBody(b, centre, 1);
      double lever = linkage.prismatic()[b] ? 1 : Math.sqrt(x * x + y * y) + linkage.radius(node);
      sum += lever * Math.abs(linkage.multipliers()[b]) * moves[linkage.coordinates()[b]];
    }
    return sum;
  }

  /** Adds, by joint, a multiple of the speed along a direction of a point that a body carries. */
  void addSlopes(int body, double[] point, double[] direction, double factor, double[] slopes) {
    for (int b = body; b > 0; b = linkage.parents()[b]) {
      int at = 12 * b;
      double x = point[0] - frames[at + 3];
      double y = point[1] - frames[at + 7];
      double z = point[2] - frames[at + 11];
      double slope =
          linkage.prismatic()[b]
              ? alongAxis(at, direction[0], direction[1], direction[2])
              : alongAxis(
                  at,
                  y * direction[2] - z * direction[1],
                  z * direction[0] - x * direction[2],
                  x * direction[1] - y * direction[0]);
      slopes[linkage.coordinates()[b]] += factor * linkage.multipliers()[b] * slope;
    }
  }

  private double alongAxis(int at, double x, double y, double z) {
    return frames[at + 2] * x + frames[at + 6] * y + frames[at + 10] * z;
  }
}
