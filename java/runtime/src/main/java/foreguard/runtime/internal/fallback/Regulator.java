package foreguard.runtime.internal.fallback;

import static foreguard.runtime.internal.algebra.Matrices.product;
import static foreguard.runtime.internal.algebra.Matrices.solve;
import static foreguard.runtime.internal.algebra.Matrices.sum;
import static foreguard.runtime.internal.algebra.Matrices.transposed;

import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.search.InputSpace;
import foreguard.runtime.internal.search.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Linear-quadratic regulators about a trim, for inputs that are held for a step. The cost is on how
 * far the states move in each step, and not on where they are. So the machine stops wherever it
 * can, and is not drawn back to the trim's own place.
 */
final class Regulator {
  private static final int ITERATIONS = 300;
  private static final double DIFFERENCE = 1e-6;

  /** A gain below this, in ranges of the input for a range of the state, is left out. */
  static final double NEGLIGIBLE = 1e-6;

  /** The motion of a position counts this many times that of another state. */
  private static final double POSITION_WEIGHT = 3;

  private final Samples samples;
  private final StateRoles roles;
  private final InputSpace space;
  private final Trim trim;

  /** The states that it feeds back. */
  private final int[] fed;

  /** [A B] on those states, and the weighted motion of every state, in half ranges. */
  private final double[][] transition;

  private final double[][] motion;

  /** What a unit of each state's motion counts: the time that it usually takes. */
  final double[] weights;

  /** Linearises f. The state {@code ignored}, if that is not -1, is not fed back. */
  Regulator(Samples samples, Trim trim, Predictor predictor, int ignored) {
    this.samples = samples;
    this.trim = trim;
    roles = samples.roles();
    space = samples.inputSet().space();
    fed =
        IntStream.range(0, roles.count())
            .filter(i -> !roles.isPosition(i) && !drifts(i) && i != ignored)
            .toArray();
    weights = IntStream.range(0, roles.count()).mapToDouble(this::weight).toArray();
    double step = predictor.timing().period();
    double[][] columns = new double[fed.length + space.dimension()][];
    Arrays.setAll(columns, j -> slope(predictor, j));
    double[][] moves = transposed(columns);
    transition = new double[fed.length][];
    for (int k = 0; k < fed.length; k++) {
      transition[k] = scaled(moves[fed[k]], 2 / roles.width(fed[k]));
      transition[k][k] += 1;
    }
    motion = new double[moves.length][];
    Arrays.setAll(motion, i -> scaled(moves[i], weights[i] / step));
  }

  private double weight(int state) {
    return drifts(state) || !(samples.speed(state) > 0)
        ? 0
        : (roles.isPosition(state) ? POSITION_WEIGHT : 1) / samples.speed(state);
  }

  private boolean drifts(int state) {
    boolean circles =
        IntStream.range(0, roles.count()).anyMatch(i -> roles.isHeading(i) && moves(i));
    return moves(state) || (circles && roles.isPosition(state));
  }

  private boolean moves(int state) {
    return Math.abs(trim.rates()[state]) > 1e-6 * samples.speed(state);
  }

  Trim trim() {
    return trim;
  }

  /** Returns whether there is any state to feed back. */
  boolean hasStates() {
    return fed.length > 0;
  }

  /** Returns the derivative of a step's motion by a fed state or an input, in half ranges. */
  private double[] slope(Predictor predictor, int column) {
    double[] slope = predictor.newState();
    double[] end = predictor.newState();
    for (int sign = -1; sign <= 1; sign += 2) {
      double[] state = trim.state().clone();
      double[] input = trim.input().clone();
      if (column < fed.length) {
        state[fed[column]] += sign * DIFFERENCE * roles.width(fed[column]) / 2;
      } else {
        input[column - fed.length] += sign * DIFFERENCE * space.width(column - fed.length) / 2;
      }
      predictor.predict(state, input, predictor.timing().period(), end);
      Vectors.addMultiple(end, -1, state);
      Vectors.addMultiple(slope, sign / (2 * DIFFERENCE), end);
    }
    return slope;
  }

  private static double[] scaled(double[] vector, double factor) {
    double[] scaled = new double[vector.length];
    Vectors.addMultiple(scaled, factor, vector);
    return scaled;
  }

  /**
   * Returns the gain of each input on each state, in their ranges, by Riccati's recursion.
   *
   * @param effort the cost of an input at the end of its range
   * @param anchor that of a state at the end of its range, which draws it back to the trim
   */
  double[][] gains(double effort, double anchor) {
    int n = fed.length;
    // The motion of the other states is an effort too, and would cap the gains.
    double[][] weighted = new double[motion.length][];
    Arrays.setAll(weighted, i -> scaled(motion[i], roles.isPosition(i) ? 1 : Math.min(1, effort)));
    double[][] stage = product(transposed(motion), weighted);
    for (int k = 0; k < n; k++) {
      stage[k][k] += anchor;
    }
    double[][] toGo = new double[n][n];
    double[][] gains = new double[space.dimension()][n];
    double change = Double.POSITIVE_INFINITY;
    for (int k = 0; k < ITERATIONS && (k < 2 * n || change > NEGLIGIBLE / 100); k++) {
      double[][] all = sum(stage, 1, product(transposed(transition), product(toGo, transition)));
      double[][] mixed = block(all, n, all.length, 0, n);
      double[][] next = solve(block(all, n, all.length, n, all.length), effort, mixed);
      toGo = sum(block(all, 0, n, 0, n), -1, product(transposed(mixed), next));
      // Rounding makes it lopsided, which the recursion would amplify.
      toGo = sum(toGo, 0.5, sum(transposed(toGo), -1, toGo));
      change = 0;
      for (double[] row : sum(next, -1, gains)) {
        change += Math.sqrt(Vectors.dot(row, row));
      }
      gains = next;
    }
    double[][] byState = new double[gains.length][roles.count()];
    for (int j = 0; j < gains.length; j++) {
      for (int k = 0; k < n; k++) {
        byState[j][fed[k]] = gains[j][k];
      }
    }
    return byState;
  }

  private static double[][] block(double[][] matrix, int top, int bottom, int left, int right) {
    double[][] block = new double[bottom - top][];
    for (int i = top; i < bottom; i++) {
      block[i - top] = Arrays.copyOfRange(matrix[i], left, right);
    }
    return block;
  }
}
