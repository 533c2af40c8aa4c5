package foreguard;

import foreguard.runtime.BarrierTable;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.SafetyFilter;
import foreguard.testing.Fixtures;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.function.DoubleUnaryOperator;

/** A cart before a wall at x = 5, in closed form, that is not quite what its filter was told. */
final class WrongCart {
  static final double PERIOD = 0.05;

  static final String PROBLEM =
      """
      constants: {m: 1}
      states: {x: {min: -5, max: 5, points: 21}, v: {min: -3, max: 3, points: 13}}
      inputs: {u: {min: -1, max: 1}}
      dynamics: {x: v, v: u/m}
      constraint: 5 - x
      terminal: {set: [x <= 4, abs(v) <= 0.2], reach: end}
      horizon: 6
      steps: 30
      gamma: 0.1
      """;

  /** Either filter's step. */
  interface Guard {
    FilterStatus step(double time, double[] state, double[] baseline, double[] input);
  }

  double x = -3;
  double v;
  double mass = 1;
  double push;
  double time;
  double furthest = Double.NEGATIVE_INFINITY;
  int notSafe;

  /** The error of both measurements, at a time. */
  DoubleUnaryOperator noise = t -> 0;

  private final ArrayDeque<Double> underWay = new ArrayDeque<>();
  private final double[] input = new double[1];

  static SafetyFilter filter(String problem, boolean watch) {
    BarrierTable table =
        Fixtures.table(problem, s -> 5 - s[0] - Math.pow(Math.max(0, s[1] + 0.1), 2) / 2);
    SafetyFilter filter = SafetyFilter.builder(table).period(PERIOD).watch(watch).build();
    filter.add(table);
    return filter;
  }

  /** Delays the inputs by whole periods. Until the first arrives, another acts. */
  WrongCart late(int periods, double first) {
    underWay.addAll(Collections.nCopies(periods, first));
    return this;
  }

  /** Runs for some time, under a baseline that is a function of the time. */
  void run(Guard guard, double duration, DoubleUnaryOperator baseline) {
    for (long k = Math.round(duration / PERIOD); k > 0; k--) {
      double error = noise.applyAsDouble(time);
      double[] asked = {baseline.applyAsDouble(time)};
      notSafe +=
          guard.step(time, new double[] {x + error, v + error}, asked, input).isSafe() ? 0 : 1;
      underWay.add(input[0]);
      double a = underWay.remove() / mass + push;
      furthest = Math.max(furthest, v > 0 && v + a * PERIOD < 0 ? x - v * v / (2 * a) : x);
      x += PERIOD * (v + PERIOD * a / 2);
      v += PERIOD * a;
      time += PERIOD;
    }
  }
}
