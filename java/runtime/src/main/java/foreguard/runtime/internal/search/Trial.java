package foreguard.runtime.internal.search;

/**
 * An input with its rows and its cost. Trials are overwritten, so that a search never allocates.
 */
final class Trial {
  /** Violations closer than this count as equal, and then the cost decides. */
  static final double VIOLATION_TOLERANCE = 1e-6;

  final double[] input;
  final double[] rows;
  double cost;

  /** The largest violation among the hard rows, and among the others; 0 where there is none. */
  double hardViolation;

  double violation;

  Trial(int inputs, int capacity) {
    input = new double[inputs];
    rows = new double[capacity];
  }

  void evaluate(Conditions conditions, InputSpace space, double[] target) {
    conditions.evaluate(input, rows);
    cost = space.squaredDistance(input, target);
    hardViolation = largestViolation(0, conditions.hardCount());
    violation = largestViolation(conditions.hardCount(), conditions.count());
  }

  private double largestViolation(int from, int to) {
    double largest = 0;
    for (int row = from; row < to; row++) {
      if (!(rows[row] >= -largest)) {
        largest = Double.isNaN(rows[row]) ? Double.POSITIVE_INFINITY : -rows[row];
      }
    }
    return largest;
  }

  boolean isDefined() {
    return Double.isFinite(hardViolation + violation);
  }

  boolean isFeasible() {
    return hardViolation == 0 && violation == 0;
  }

  /** Orders trials: inside U first, then the less violating, then the cheaper. */
  boolean isBetterThan(Trial other) {
    if (hardViolation != other.hardViolation) {
      return hardViolation < other.hardViolation;
    }
    if ((violation == 0) != (other.violation == 0)
        || Math.abs(violation - other.violation) > 4 * VIOLATION_TOLERANCE) {
      return violation < other.violation;
    }
    return cost < other.cost;
  }

  void set(Trial other, int rowCount) {
    Vectors.copy(other.input, input);
    System.arraycopy(other.rows, 0, rows, 0, rowCount);
    cost = other.cost;
    hardViolation = other.hardViolation;
    violation = other.violation;
  }
}
