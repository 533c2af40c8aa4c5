package foreguard.benchmarks;

import foreguard.Problem;
import foreguard.runtime.Barrier;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.Dynamics;
import foreguard.runtime.SafetyFilter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Counts the closed loops that a filter with default settings breaks or refuses, as CSV. They have
 * random starts with H >= 0, and baselines that seek the constraint. They share no integrator with
 * the filter or with {@code verify}.
 */
public final class LoopTrials {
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

  LoopTrials(BarrierTable table, double horizon, double period) {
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
    SafetyFilter filter = SafetyFilter.builder(table).period(period).build();
    filter.remove(filter.add(table));
    return filter;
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

  /** Takes a number of runs, a period, and problem files or tables. */
  public static void main(String[] arguments) throws IOException {
    if (arguments.length < 3) {
      throw new IllegalArgumentException("usage: LoopTrials RUNS PERIOD PROBLEM|TABLE...");
    }
    int runs = Integer.parseInt(arguments[0]);
    double period = Double.parseDouble(arguments[1]);
    System.out.println(
        "problem,period,runs,broken,refused,high_starts,high_refused,with_unsafe_steps,"
            + "broken_unfiltered,least_clearance,first_broken_seed");
    for (String name : List.of(arguments).subList(2, arguments.length)) {
      Path file = Path.of(name);
      BarrierTable table = name.endsWith(".npz") ? BarrierTable.load(file) : Tables.of(file);
      Problem problem = Problem.parse(table.problem());
      var starts = new LoopTrials(table, problem.horizon(), period);
      List<Trial> trials =
          IntStream.range(0, runs).parallel().mapToObj(s -> starts.run(s, starts::guard)).toList();
      List<Trial> unfiltered =
          IntStream.range(0, runs)
              .parallel()
              .mapToObj(s -> starts.run(s, starts::noGuard))
              .toList();
      System.out.printf(
          Locale.ROOT,
          "%s,%s,%s,%s,%s,%s,%s,%s,%s,%.3g,%s%n",
          problem.name(),
          period,
          runs,
          count(trials, Trial::isBroken),
          count(trials, trial -> !trial.accepted()),
          count(trials, Trial::high),
          count(trials, trial -> trial.high() && !trial.accepted()),
          count(trials, trial -> trial.stepsNotSafe() > 0),
          count(unfiltered, Trial::isBroken),
          trials.stream().filter(Trial::accepted).mapToDouble(Trial::clearance).min().orElse(0),
          trials.stream().filter(Trial::isBroken).map(t -> "" + t.seed()).findFirst().orElse(""));
    }
  }

  private static long count(List<Trial> trials, Predicate<Trial> test) {
    return trials.stream().filter(test).count();
  }
}
