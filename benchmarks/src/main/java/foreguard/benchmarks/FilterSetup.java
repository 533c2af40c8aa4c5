package foreguard.benchmarks;

import foreguard.runtime.BarrierTable;
import foreguard.runtime.Dynamics;
import foreguard.runtime.SafetyFilter;

/**
 * A filter's settings, for a table whose first two states are a position.
 *
 * @param shift the constant shift of every obstacle
 */
record FilterSetup(BarrierTable table, double slope, double margin, double shift) {
  static final double PERIOD = 0.02;
  static final double LOOKAHEAD = 0.2;

  /** Returns the paper's filter, with an obstacle at each of the centres. */
  SafetyFilter filter(double[]... centres) {
    return filter(SafetyFilter.builder(table).plans(false), centres);
  }

  SafetyFilter filter(SafetyFilter.Builder builder, double[]... centres) {
    SafetyFilter filter =
        builder.slope(slope).margin(margin).lookahead(LOOKAHEAD).period(PERIOD).build();
    var names = table.grid().names();
    for (double[] centre : centres) {
      filter.add(table).at(names.get(0), centre[0]).at(names.get(1), centre[1]).shift(shift);
    }
    return filter;
  }

  /** Returns the state after some time, by Kutta's 3/8 rule: the filter uses another. */
  static double[] advance(Dynamics dynamics, double[] state, double[] input, double time) {
    double[][] weights = {{1. / 3}, {-1. / 3, 1}, {1, -1, 1}, {1. / 8, 3. / 8, 3. / 8, 1. / 8}};
    double[][] rates = new double[weights.length][state.length];
    double[] point = state.clone();
    for (int stage = 0; stage < weights.length; stage++) {
      dynamics.evaluate(point, input, rates[stage]);
      for (int i = 0; i < state.length; i++) {
        point[i] = state[i];
        for (int k = 0; k <= stage; k++) {
          point[i] += time * weights[stage][k] * rates[k][i];
        }
      }
    }
    return point;
  }

  /** Returns every combination of {@code side} evenly spaced values of each input. */
  static double[][] lattice(double[] low, double[] high, int side) {
    double[][] points = new double[(int) Math.pow(side, low.length)][low.length];
    for (int p = 0; p < points.length; p++) {
      for (int i = 0, digits = p; i < low.length; i++, digits /= side) {
        points[p][i] = low[i] + (high[i] - low[i]) * (digits % side) / (side - 1);
      }
    }
    return points;
  }

  /** Returns a lattice over the inputs within {@code radius} of a centre along each axis. */
  double[][] inputsAround(double[] centre, double radius, int side) {
    double[] low = new double[centre.length];
    double[] high = new double[centre.length];
    for (int i = 0; i < centre.length; i++) {
      low[i] = Math.max(table.inputMin(i), centre[i] - radius);
      high[i] = Math.min(table.inputMax(i), centre[i] + radius);
    }
    return lattice(low, high, side);
  }
}
