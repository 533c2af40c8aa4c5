package foreguard.internal.solver;

import foreguard.internal.domain.Domain;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.runtime.internal.model.RungeKutta;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Typical states and inputs of a problem, the same on every run, from which scales are taken. */
final class ScalingSamples {
  private static final int COUNT = 64;

  /** States of the domain, and where a constant input takes them in a quarter of the horizon. */
  final List<double[]> states = new ArrayList<>();

  /** One input for each state. */
  final List<double[]> inputs = new ArrayList<>();

  final Resolution resolution;
  final Simulator simulator;

  ScalingSamples(ProblemDefinition problem) {
    simulator = new Simulator(problem);
    resolution = Resolution.of(problem, simulator);
    Domain box = problem.model().stateBox();
    Domain bounds = problem.model().inputBox();
    var random = new Random(1);
    for (int sample = 0; sample < COUNT; sample++) {
      double[] state = box.sample(random);
      double[] input = bounds.sample(random);
      add(state, input);
      if (sample % 2 == 0) {
        for (int k = 0; k <= problem.steps() / 4; k++) {
          state = simulator.step(state, input, resolution.substeps());
        }
        add(state, input);
      }
    }
  }

  private void add(double[] state, double[] input) {
    if (RungeKutta.isFinite(state)) {
      states.add(state);
      inputs.add(input);
    }
  }

  /** Returns the score of each state at a time. */
  double[] scores(double time) {
    return states.stream().mapToDouble(state -> simulator.score(state, time)).toArray();
  }

  /** Returns the given quantile of the finite values, or NaN if there are none. */
  static double quantile(double[] values, double share) {
    double[] sorted = new double[values.length];
    int count = 0;
    for (double value : values) {
      sorted[count] = value;
      count += Double.isFinite(value) ? 1 : 0;
    }
    Arrays.sort(sorted, 0, count);
    return count == 0 ? Double.NaN : sorted[(int) Math.round(share * (count - 1))];
  }

  /** Returns the width of the middle 70 % of the values. */
  static double spread(double[] values) {
    return quantile(values, 0.85) - quantile(values, 0.15);
  }
}
