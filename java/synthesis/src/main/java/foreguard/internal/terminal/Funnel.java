package foreguard.internal.terminal;

import static foreguard.runtime.internal.algebra.Matrices.product;
import static foreguard.runtime.internal.algebra.Matrices.sum;
import static foreguard.runtime.internal.algebra.Matrices.transposed;

import foreguard.internal.domain.Digits;
import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Operator;
import foreguard.runtime.internal.search.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * The states near a steady motion: the level sets of a Lyapunov function V of the fallback's loop.
 *
 * <p>V(x) = x' P x is the sum of the squares of all the steps that the linearised loop has yet to
 * take. It is 0 wherever the machine is steady, so it ignores a rover's place and a drone's yaw.
 * Cholesky's method writes it as |W x|^2, with one row of W for each <em>regulated</em> state. A
 * radius of 1 reaches across the range of one of those.
 */
final class Funnel {
  private static final double NUDGE = 1e-6;
  private static final double SPANS = 8;

  /** A pivot or an entry of W below this share of the largest is rounding. */
  private static final double LEAST_PIVOT = 1e-6;

  private static final double LEAST_ENTRY = 1e-4;

  private final Motion motion;
  private final Machine machine;
  private final List<Integer> regulated = new ArrayList<>();

  /** W, on deviations that are shares of the ranges. */
  private final List<double[]> rows = new ArrayList<>();

  Funnel(Motion motion) {
    this.motion = motion;
    machine = motion.loop.machine;
    factorise(cost());
    double reach = 0;
    double[][] axes = new double[rows.size()][];
    Arrays.setAll(axes, k -> deviation(new double[machine.size()], row -> row == k ? 1 : 0));
    for (int i : regulated) {
      reach = Math.max(reach, Math.sqrt(Stream.of(axes).mapToDouble(a -> a[i] * a[i]).sum()));
    }
    for (double[] row : rows) {
      Vectors.addMultiple(row, reach - 1, row.clone());
    }
  }

  /** Sums the steps by doubling their number. */
  private double[][] cost() {
    int n = machine.size();
    double[][] columns = new double[n][];
    Arrays.setAll(columns, this::slope);
    double[][] map = transposed(columns);
    double[][] moves = new double[n][];
    for (int i = 0; i < n; i++) {
      moves[i] = motion.isFree(i) ? new double[n] : map[i].clone();
      map[i][i] += 1;
    }
    double[][] cost = product(transposed(moves), moves);
    for (double time = motion.loop.step; time < SPANS * motion.loop.span; time *= 2) {
      cost = sum(cost, 1, product(transposed(map), product(cost, map)));
      map = product(map, map);
    }
    return cost;
  }

  /** Returns the derivative of a step's motion by one state, in ranges. */
  private double[] slope(int index) {
    double[] slope = new double[machine.size()];
    for (int sign = -1; sign <= 1 && !motion.loop.roles.isPosition(index); sign += 2) {
      double[] state = motion.state.clone();
      state[index] += sign * NUDGE * machine.width(index);
      double[] next = motion.loop.advance(state);
      for (int i = 0; i < slope.length; i++) {
        slope[i] += sign * (next[i] - state[i]) / (2 * NUDGE * machine.width(i));
      }
    }
    return slope;
  }

  private void factorise(double[][] cost) {
    double least = NUDGE * NUDGE;
    while (true) {
      int pivot = 0;
      for (int i = 0; i < cost.length; i++) {
        pivot = cost[i][i] > 1.001 * cost[pivot][pivot] ? i : pivot;
      }
      double size = cost[pivot][pivot];
      if (!(size > least && Double.isFinite(size))) {
        return;
      }
      least = Math.max(least, LEAST_PIVOT * size);
      double[] row = DoubleStream.of(cost[pivot]).map(p -> p / Math.sqrt(size)).toArray();
      for (int i = 0; i < cost.length; i++) {
        Vectors.addMultiple(cost[i], -row[i], row);
      }
      Arrays.setAll(row, i -> Math.abs(row[i]) < LEAST_ENTRY * Math.sqrt(size) ? 0 : row[i]);
      regulated.add(pivot);
      rows.add(row);
    }
  }

  boolean regulates(int state) {
    return regulated.contains(state);
  }

  /** Completes a deviation in the regulated states, so that each row of W has a value. */
  private double[] deviation(double[] deviation, IntToDoubleFunction values) {
    regulated.forEach(i -> deviation[i] = 0);
    for (int k = rows.size() - 1; k >= 0; k--) {
      int i = regulated.get(k);
      deviation[i] =
          (values.applyAsDouble(k) - Vectors.dot(rows.get(k), deviation)) / rows.get(k)[i];
    }
    return deviation;
  }

  /**
   * Returns a state within a radius. The point has the other states' values, and for the regulated
   * ones a point of the unit ball, or one beyond it that stands for the nearest.
   */
  double[] state(double[] point, double radius) {
    double norm = Math.sqrt(regulated.stream().mapToDouble(i -> point[i] * point[i]).sum());
    double[] state = new double[point.length];
    Arrays.setAll(state, i -> (point[i] - motion.state[i]) / machine.width(i));
    deviation(state, k -> point[regulated.get(k)] * radius / Math.max(1, norm));
    Arrays.setAll(state, i -> motion.state[i] + state[i] * machine.width(i));
    return state;
  }

  /** Returns the relation that holds within a radius, unless no state is regulated. */
  Optional<Inequality> relation(double radius) {
    return rows.stream()
        .map(row -> Node.apply(Operator.POW, term(row, radius), Node.constant(2)))
        .reduce(Node::plus)
        .map(cost -> new Inequality(Node.constant(1), cost));
  }

  private Node term(double[] row, double radius) {
    Node term = Formulas.ZERO;
    for (int i = 0; i < row.length; i++) {
      double value = motion.state[i];
      value = Math.abs(value) < 1e-7 * machine.width(i) ? 0 : Digits.nearest(value, 10);
      double factor = Digits.nearest(row[i] / (radius * machine.width(i)), 5);
      term = Formulas.sum(term, factor, Formulas.deviation(machine.box.range(i), value));
    }
    return term;
  }
}
