package foreguard.runtime.internal.search;

/** Rows {@code value + gradient' x >= 0} that are linear, and the nearest x that meets them. */
public final class LinearRows {
  private static final double ROUNDING = 1e-9;

  private final InputSpace space;
  private final LeastNormQp qp;
  private final double[][] gradients;
  private final double[] values;

  private final double[] normal;
  private int count;

  /** Prepares for so many rows. The space gives the norm, and its box must not bind. */
  public LinearRows(InputSpace space, int capacity) {
    this.space = space;
    qp = new LeastNormQp(space.dimension(), capacity);
    gradients = new double[capacity][space.dimension()];
    values = new double[capacity];

    normal = new double[space.dimension()];
  }

  /** Removes all rows. */
  public void clear() {
    count = 0;
  }

  /** Adds a row, unless x has no part in it. Returns whether it did. */
  public boolean add(double value, double[] gradient) {
    double square = Vectors.dot(gradient, gradient);
    boolean counts = square > 1e-24 && Double.isFinite(square + value);
    if (counts) {
      Vectors.copy(gradient, gradients[count]);
      values[count++] = value;
    }
    return counts;
  }

  /** Lowers each row that a point does not meet, until it does. */
  public void admit(double[] x) {
    for (int row = 0; row < count; row++) {
      values[row] = Math.max(values[row], ROUNDING - Vectors.dot(gradients[row], x));
    }
  }

  /** Returns whether a point meets the rows. */
  public boolean allow(double[] x) {
    boolean allow = true;
    for (int row = 0; row < count && allow; row++) {
      allow = values[row] + Vectors.dot(gradients[row], x) >= 0;
    }
    return allow;
  }

  /** Writes the point nearest to a target, and returns whether one was found. */
  public boolean solve(double[] target, double[] x) {
    qp.clear();
    for (int row = 0; row < count; row++) {
      space.toNormal(gradients[row], normal);
      qp.add(normal, -values[row] - Vectors.dot(gradients[row], target), false);
    }
    boolean isSolved = qp.solve(0, 0);
    space.toInput(qp.solution(), target, x);
    return isSolved;
  }
}
