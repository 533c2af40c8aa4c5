package foreguard.runtime.internal.search;

import static foreguard.runtime.internal.search.Vectors.copy;
import static foreguard.runtime.internal.search.Vectors.dot;

/**
 * Tangent planes of the rows, and the nearest input that meets them.
 *
 * <p>One tangent cannot describe a concave kink or a curved edge of U, and steps would jump from
 * side to side. So a plane that shaped the last step is kept for as long as it lies above its row.
 */
final class LinearModel {
  /** The step of the one-sided differences, as a share of an input's range. */
  private static final double DIFFERENCE_STEP = 1e-7;

  /** Planes aim this far inside their rows, so that rounding and curvature leave them met. */
  private static final double AIM_IN_RANGES = 1e-8;

  /** The plane value + gradient' (u - target) of one row. */
  private static final class Plane {
    final double[] gradient;
    double value;
    int row;
    int rowInQp;

    Plane(int inputs) {
      gradient = new double[inputs];
    }
  }

  private final Query query;
  private final InputSpace space;
  private final LeastNormQp qp;
  private final Plane[] planes;
  private int planeCount;
  private final double[] probe;
  private final double[] probeRows;
  private final double[] normal;

  LinearModel(Query query, int capacity) {
    this.query = query;
    space = query.space;
    int inputs = space.dimension();
    planes = new Plane[capacity + inputs];
    for (int i = 0; i < planes.length; i++) {
      planes[i] = new Plane(inputs);
    }
    qp = new LeastNormQp(inputs, planes.length + 2 * inputs);
    probe = new double[inputs];
    probeRows = new double[capacity];
    normal = new double[inputs];
  }

  void clear() {
    planeCount = 0;
  }

  /** Adds a tangent plane of every row at a trial. */
  void linearise(Trial at) {
    int rows = query.conditions.count();
    copy(at.input, probe);
    for (int i = 0; i < probe.length; i++) {
      double size = Math.max(DIFFERENCE_STEP * space.width(i), 64 * Math.ulp(probe[i]));
      probe[i] = space.clamp(i, probe[i] + (probe[i] + size <= space.max(i) ? size : -size));
      double step = probe[i] - at.input[i];
      if (step != 0) {
        query.conditions.evaluate(probe, probeRows);
      }
      for (int row = 0; row < rows; row++) {
        double slope = (probeRows[row] - at.rows[row]) / step;
        planes[planeCount + row].gradient[i] = Double.isFinite(slope) ? slope : 0;
      }
      probe[i] = at.input[i];
    }
    for (int row = 0; row < rows; row++) {
      Plane plane = planes[planeCount++];
      plane.row = row;
      plane.value = at.rows[row] - rise(plane, at.input);
    }
  }

  private double rise(Plane plane, double[] input) {
    double sum = 0;
    for (int i = 0; i < input.length; i++) {
      sum += plane.gradient[i] * (input[i] - query.target[i]);
    }
    return sum;
  }

  /** Returns whether a plane from an earlier trial shaped the last solution. */
  boolean hasOldPlanes() {
    for (int p = 0; p < planeCount - query.conditions.count(); p++) {
      if (qp.isActive(planes[p].rowInQp)) {
        return true;
      }
    }
    return false;
  }

  /** Keeps the planes that shaped the last solution and lie above their rows at its trial. */
  void keepUpperPlanes(Trial at) {
    int kept = 0;
    for (int p = 0; p < planeCount; p++) {
      Plane plane = planes[p];
      if (qp.isActive(plane.rowInQp) && plane.value + rise(plane, at.input) > at.rows[plane.row]) {
        planes[p] = planes[kept];
        planes[kept++] = plane;
      }
    }
    planeCount = kept;
  }

  /**
   * Finds the input nearest to {@code goal} that meets the planes, or violates them least.
   *
   * @param radius how far each input may be from {@code centre}, as a share of its range
   * @return the violation that the planes predict there, or NaN if they have no solution
   */
  double solve(double[] goal, double[] centre, double radius, double[] solution) {
    qp.clear();
    addBox(goal, centre, radius);
    double unavoidable = 0;
    for (int p = 0; p < planeCount; p++) {
      unavoidable = Math.max(unavoidable, add(planes[p], goal));
    }
    if (!qp.solve(unavoidable, Trial.VIOLATION_TOLERANCE)) {
      return Double.NaN;
    }
    space.toInput(qp.solution(), goal, solution);
    return qp.relaxation();
  }

  private void addBox(double[] goal, double[] centre, double radius) {
    for (int i = 0; i < normal.length; i++) {
      double reach = radius * space.width(i);
      for (int sign = -1; sign <= 1; sign += 2) {
        for (int k = 0; k < normal.length; k++) {
          normal[k] = sign * space.sensitivity(i, k);
        }
        qp.add(normal, sign * (space.clamp(i, centre[i] - sign * reach) - goal[i]), false);
      }
    }
  }

  /** Adds a plane to the QP. One that is level or always met is left out: returns its violation. */
  private double add(Plane plane, double[] goal) {
    plane.rowInQp = -1;
    boolean soft = plane.row >= query.conditions.hardCount();
    double value = plane.value + rise(plane, goal);
    double span = 0;
    double least = plane.value;
    for (int i = 0; i < normal.length; i++) {
      double slope = plane.gradient[i];
      span += Math.abs(slope) * space.width(i);
      least += slope * ((slope > 0 ? space.min(i) : space.max(i)) - query.target[i]);
    }
    if (span == 0 || least > AIM_IN_RANGES * span || !Double.isFinite(value)) {
      return soft && value < 0 ? -value : 0;
    }
    double original = query.origin.rows[plane.row];
    double aim = AIM_IN_RANGES * span;
    if (soft && original < 0 && Double.isFinite(original)) {
      aim -= query.precision.aim() * original;
    }
    space.toNormal(plane.gradient, normal);
    if (dot(normal, normal) > 0) {
      plane.rowInQp = qp.add(normal, aim - value, soft);
    }
    return 0;
  }
}
