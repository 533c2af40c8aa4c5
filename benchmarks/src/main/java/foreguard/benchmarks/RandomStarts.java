package foreguard.benchmarks;

import static foreguard.benchmarks.FilterSetup.PERIOD;
import static foreguard.benchmarks.FilterSetup.advance;

import foreguard.runtime.BarrierTable;
import foreguard.runtime.Dynamics;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.SafetyFilter;
import java.util.Random;

/** Closed-loop runs from random safe states, under a baseline that steers at the obstacle. */
final class RandomStarts {
  private static final int STEPS = 1000;
  private static final int STEPS_PER_DECISION = 5;
  private static final double AIMING_TIME = 1;

  /** A run is broken if h + lambda is negative at any sample, or halfway between two. */
  record Result(
      int runs, int broken, int brokenUnfiltered, double leastClearance, double shareNotSafe) {}

  private final FilterSetup setup;
  private final BarrierTable table;
  private final Dynamics dynamics;
  private final SafetyFilter filter;
  private final double[][] choices;
  private long stepsNotSafe;

  private RandomStarts(FilterSetup setup) {
    this.setup = setup;
    table = setup.table();
    dynamics = table.newDynamics();
    filter = setup.filter(new double[2]);
    choices =
        setup.inputsAround(new double[table.inputNames().size()], Double.POSITIVE_INFINITY, 3);
  }

  static Result run(FilterSetup setup, int runs) {
    var trial = new RandomStarts(setup);
    var random = new Random(1);
    int broken = 0;
    int brokenUnfiltered = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int run = 0; run < runs; run++) {
      double[] start = trial.safeStart(random);
      double clearance = trial.leastClearance(start, true);
      least = Math.min(least, clearance);
      broken += clearance >= 0 ? 0 : 1;
      brokenUnfiltered += trial.leastClearance(start, false) >= 0 ? 0 : 1;
    }
    return new Result(
        runs, broken, brokenUnfiltered, least, (double) trial.stepsNotSafe / runs / STEPS);
  }

  private double[] safeStart(Random random) {
    for (int attempt = 0; attempt < 1_000_000; attempt++) {
      double[] state = Tables.randomState(table.grid(), random);
      if (table.value(state) + setup.shift() >= setup.margin()) {
        return state;
      }
    }
    throw new IllegalArgumentException("hardly any state of the table is above the margin");
  }

  private double leastClearance(double[] start, boolean filtered) {
    double[] state = start;
    double[] baseline = choices[0];
    double least = Double.POSITIVE_INFINITY;
    for (int step = 0; step < STEPS && (filtered || least >= 0); step++) {
      if (step % STEPS_PER_DECISION == 0) {
        baseline = aimAtObstacle(state);
      }
      double[] input = baseline.clone();
      if (filtered) {
        FilterStatus status = filter.step(step * PERIOD, state, baseline, input);
        stepsNotSafe += status.isSafe() ? 0 : 1;
      }
      for (int half = 0; half < 2; half++) {
        state = advance(dynamics, state, input, PERIOD / 2);
        least = Math.min(least, table.constraint(state) + setup.shift());
      }
    }
    return least;
  }

  /** Returns the extreme or middle input that leads closest to the obstacle's centre. */
  private double[] aimAtObstacle(double[] state) {
    double[] best = choices[0];
    double closest = Double.POSITIVE_INFINITY;
    for (double[] input : choices) {
      double[] end = advance(dynamics, state, input, AIMING_TIME);
      double squared = end[0] * end[0] + end[1] * end[1];
      if (squared < closest) {
        closest = squared;
        best = input;
      }
    }
    return best;
  }
}
