package foreguard.benchmarks;

import foreguard.runtime.Barrier;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.Dynamics;
import foreguard.runtime.SafetyFilter;
import java.util.Arrays;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Closed loops from random starts with H >= 0, under baselines that seek the constraint. It shares
 * no integrator with the filter or with {@code verify}, and uses only the first release's API, so
 * that it can judge any build.
 */
final class RandomStarts {
  private static final double HORIZONS = 1.5;
  private static final int DECISIONS_PER_HORIZON = 50;

  /**
   * The plant's steps, at which h is measured, are at most a quarter period and this share of T.
   */
  private static final double FINEST_SHARE = 1e-3;

  /**
   * One run.
   *
   * @param high whether it starts with H above a tenth of the largest
   * @param accepted whether its first step is safe; otherwise it ends there
   */
  record Trial(
      int seed, boolean high, boolean accepted, double clearance, int steps, int stepsNotSafe) {
    boolean isBroken() {
      return accepted && !(clearance >= 0);
    }
  }

  private final BarrierTable table;
  private final double horizon;
  private final double period;
  private final double largest;
  private final double[][] choices;

  RandomStarts(BarrierTable table, double horizon, double period) {
    this.table = table;
    this.horizon = horizon;
    this.period = period;
    largest =
        LongStream.range(0, table.grid().size()).mapToDouble(table::nodeValue).max().orElse(0);
    int inputs = table.inputNames().size();
    choices =
        FilterSetup.lattice(
            IntStream.range(0, inputs).mapToDouble(table::inputMin).toArray(),
            IntStream.range(0, inputs).mapToDouble(table::inputMax).toArray(),
            3);
  }

  /** Returns a filter with default settings, whose barrier is placed wherever f allows it. */
  SafetyFilter guard() {
    SafetyFilter filter = SafetyFilter.builder(table).period(period).build();
    Barrier barrier = filter.add(table);
    for (int axis = 0; axis < table.grid().dimension(); axis++) {
      if (isPosition(axis)) {
        barrier.at(table.grid().names().get(axis), 0);
      }
    }
    return filter;
  }

  private boolean isPosition(int axis) {
    var random = new Random(1);
    Dynamics dynamics = table.newDynamics();
    double[] state = Tables.randomState(table.grid(), random);
    double[] input = Tables.randomInput(table, random);
    double[] here = new double[state.length];
    double[] there = new double[state.length];
    dynamics.evaluate(state, input, here);
    state[axis] += table.grid().axis(axis).spacing();
    dynamics.evaluate(state, input, there);
    return Arrays.equals(here, there);
  }

  /** Returns a filter that only keeps the input in U. */
  SafetyFilter noGuard() {
    return SafetyFilter.builder(table).period(period).build();
  }

  Trial run(int seed, Supplier<SafetyFilter> filters) {
    var random = new Random(new Random(seed).nextLong());
    SafetyFilter filter = filters.get();
    Dynamics dynamics = table.newDynamics();
    double[] state = safeStart(random);
    boolean high = table.value(state) > largest / 10;
    double[] baseline = choices[random.nextInt(choices.length)];
    double[] input = new double[baseline.length];
    int steps = (int) Math.ceil(HORIZONS * horizon / period);
    int patience = (int) Math.ceil(horizon / DECISIONS_PER_HORIZON / period);
    int parts = (int) Math.max(4, Math.ceil(period / horizon / FINEST_SHARE));
    double least = table.constraint(state);
    int notSafe = 0;
    int step = 0;
    for (; step < steps && least >= 0; step++) {
      if (step % patience == 0) {
        baseline = decide(seed % 4, dynamics, state, baseline, random);
      }
      notSafe += filter.step(step * period, state, baseline, input).isSafe() ? 0 : 1;
      if (step == 0 && notSafe > 0) {
        return new Trial(seed, high, false, least, 0, 0);
      }
      for (int part = 0; part < parts; part++) {
        state = FilterSetup.advance(dynamics, state, input, period / parts);
        least = Math.min(least, table.constraint(state));
      }
    }
    return new Trial(seed, high, step > 0, least, step, notSafe);
  }

  private double[] safeStart(Random random) {
    for (int attempt = 0; attempt < 1_000_000; attempt++) {
      double[] state = Tables.randomState(table.grid(), random);
      if (table.value(state) >= 0) {
        return state;
      }
    }
    throw new IllegalArgumentException("hardly any state of the table is safe");
  }

  /** Baselines descend h, descend H, switch at random, or never change. */
  private double[] decide(int kind, Dynamics f, double[] state, double[] held, Random random) {
    if (kind >= 2) {
      return kind == 2 && random.nextInt(8) == 0 ? choices[random.nextInt(choices.length)] : held;
    }
    double[] worst = held;
    double lowest = Double.POSITIVE_INFINITY;
    for (double[] input : choices) {
      double[] end = state;
      for (int part = 0; part < (kind == 0 ? 4 : 1); part++) {
        end = FilterSetup.advance(f, end, input, horizon / DECISIONS_PER_HORIZON);
      }
      double value = kind == 1 ? table.value(end) : Double.NaN;
      value = Double.isFinite(value) ? value : table.constraint(end);
      if (value < lowest) {
        lowest = value;
        worst = input;
      }
    }
    return worst;
  }
}
