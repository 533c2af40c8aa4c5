package foreguard.internal.equilibrium;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * The linear-quadratic regulator u = -K x of one linearised step x+ = A x + B u, and its cost x' P
 * x. P solves the discrete Riccati equation P = Q + A' P (I + B R^-1 B' P)^-1 A, since witnesses
 * too hold each input for a step.
 *
 * <p>The equation is solved by doubling the horizon (Anderson, 1978). Hipparchus's own solver is
 * for continuous time, and fails on nearly equal eigenvalues, which vehicles with like axes have.
 */
final class Regulator {
  private static final double NUDGE = 1e-5;
  private static final int MOST_DOUBLINGS = 24;
  private static final double DECAYED = 1e-12;

  /** Hides the last bits, which processors round apart and which would spoil a symmetry. */
  private static final MathContext DIGITS = new MathContext(6);

  private static final double NEGLIGIBLE = 1e-7;

  private final RealMatrix cost;
  private final RealMatrix gain;

  /** Takes the unit ball to the set on which the cost is at most 1. */
  private final RealMatrix fromBall;

  private Regulator(RealMatrix a, RealMatrix b, RealMatrix r, RealMatrix p) {
    RealMatrix pb = p.multiply(b);
    gain = solver(r.add(pb.transposeMultiply(b))).solve(pb.transposeMultiply(a));
    cost = rounded(p);
    fromBall = solver(new CholeskyDecomposition(cost, 0, 0).getLT()).getInverse();
  }

  /** Returns the regulator for these diagonals of Q and R, or nothing if none is stable. */
  static Optional<Regulator> of(Equilibrium system, double[] q, double[] r) {
    if (r.length == 0) {
      return Optional.empty();
    }
    RealMatrix a = jacobian(x -> system.step(x, new double[r.length]), q.length);
    RealMatrix b = jacobian(u -> system.step(new double[q.length], u), r.length);
    RealMatrix inputCost = MatrixUtils.createRealDiagonalMatrix(r);
    try {
      RealMatrix g = b.multiply(solver(inputCost).solve(b.transpose()));
      return riccati(a, g, MatrixUtils.createRealDiagonalMatrix(q))
          .map(p -> new Regulator(a, b, inputCost, p));
    } catch (MathRuntimeException singular) {
      return Optional.empty();
    }
  }

  /** After k rounds, p is the cost of 2^k steps, and a is the closed loop's map over them. */
  private static Optional<RealMatrix> riccati(RealMatrix a, RealMatrix g, RealMatrix p) {
    RealMatrix identity = MatrixUtils.createRealIdentityMatrix(a.getRowDimension());
    for (int k = 0; k < MOST_DOUBLINGS && Double.isFinite(p.getFrobeniusNorm()); k++) {
      if (a.getFrobeniusNorm() < DECAYED) {
        return Optional.of(p);
      }
      DecompositionSolver loop = solver(identity.add(g.multiply(p)));
      RealMatrix closed = loop.solve(a);
      g = g.add(a.multiply(loop.solve(g)).multiplyTransposed(a));
      p = p.add(a.transposeMultiply(p).multiply(closed));
      a = a.multiply(closed);
    }
    return Optional.empty();
  }

  private static DecompositionSolver solver(RealMatrix matrix) {
    return new LUDecomposition(matrix, Double.MIN_NORMAL).getSolver();
  }

  private static RealMatrix jacobian(UnaryOperator<double[]> function, int width) {
    double[][] columns = new double[width][];
    for (int j = 0; j < width; j++) {
      double[] point = new double[width];
      point[j] = NUDGE;
      double[] above = function.apply(point);
      point[j] = -NUDGE;
      double[] below = function.apply(point);
      columns[j] = new double[above.length];
      Arrays.setAll(columns[j], i -> (above[i] - below[i]) / (2 * NUDGE));
    }
    return MatrixUtils.createRealMatrix(columns).transpose();
  }

  private static RealMatrix rounded(RealMatrix p) {
    RealMatrix rounded = p.copy();
    for (int i = 0; i < p.getRowDimension(); i++) {
      for (int j = 0; j <= i; j++) {
        double size = Math.sqrt(p.getEntry(i, i) * p.getEntry(j, j));
        double entry = Math.abs(p.getEntry(i, j)) > NEGLIGIBLE * size ? p.getEntry(i, j) : 0;
        rounded.setEntry(i, j, new BigDecimal(entry).round(DIGITS).doubleValue());
        rounded.setEntry(j, i, rounded.getEntry(i, j));
      }
    }
    return rounded;
  }

  /** Returns P. */
  double[][] costMatrix() {
    return cost.getData();
  }

  double cost(double[] x) {
    double[] product = cost.operate(x);
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += x[i] * product[i];
    }
    return sum;
  }

  double[] input(double[] x) {
    double[] u = gain.operate(x);
    Arrays.setAll(u, j -> -u[j]);
    return u;
  }

  /** Returns the state whose cost is the square of this point's norm. */
  double[] state(double[] point) {
    return fromBall.operate(point);
  }

  /** Returns the directions, for {@link #state}, in which each state grows fastest. */
  double[][] stateDirections() {
    return fromBall.getData();
  }

  /** Returns the same for each input. */
  double[][] inputDirections() {
    return gain.multiply(fromBall).getData();
  }
}
