package foreguard.benchmarks;

import foreguard.runtime.Axis;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.Dynamics;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.SafetyFilter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/**
 * Times the steps of a table's filter by their outcome, in closed loops and at unrelated states. It
 * is one file and uses only the public classes, so that it also runs on an earlier build.
 */
public final class TableSteps {
  private static final int STEPS = 1500;
  private static final int STEPS_IN_RUN = 250;
  private static final int STEPS_PER_BASELINE = 50;
  private static final int SUBSTEPS = 4;

  /** Obstacles in rows are this share of the table's width apart. */
  private static final double SPACING = 0.7;

  @SuppressWarnings("ArrayRecordComponent")
  private record Step(boolean isFirst, double time, double[] state, double[] baseline) {}

  private final BarrierTable table;
  private final SafetyFilter filter;
  private final double[] input;
  private final Random random = new Random(1);

  private TableSteps(BarrierTable table, int side) {
    this.table = table;
    filter = SafetyFilter.builder(table).build();
    input = new double[table.inputNames().size()];
    for (int k = 0; k < side * side; k++) {
      var barrier = filter.add(table);
      for (int i = 0; i < 2 && side > 1; i++) {
        Axis axis = table.grid().axis(i);
        int place = (i == 0 ? k % side : k / side) - side / 2;
        barrier.at(table.grid().names().get(i), SPACING * (axis.max() - axis.min()) * place);
      }
    }
  }

  /**
   * Takes the seconds for each trial, and then pairs of a table's file and the number of obstacles
   * on each side of a square. It prints rows of CSV.
   */
  public static void main(String[] arguments) throws IOException {
    double seconds = Double.parseDouble(arguments[0]);
    for (int k = 1; k < arguments.length; k += 2) {
      Path file = Path.of(arguments[k]);
      int side = Integer.parseInt(arguments[k + 1]);
      var steps = new TableSteps(BarrierTable.load(file), side);
      String name = file.getFileName().toString().replace(".npz", "") + "," + side * side;
      steps.time(name + ",closed loop", steps.loops(STEPS_IN_RUN), seconds);
      steps.time(name + ",unrelated", steps.loops(1), seconds);
    }
  }

  /** Records runs under random baselines, from random states at which a step is safe. */
  private List<Step> loops(int length) {
    Dynamics f = table.newDynamics();
    List<Step> steps = new ArrayList<>();
    while (steps.size() < STEPS) {
      double[] state = new double[table.grid().dimension()];
      Arrays.setAll(state, i -> between(table.grid().axis(i).min(), table.grid().axis(i).max()));
      double[] baseline = new double[input.length];
      for (int k = 0; k < length; k++) {
        if (k % STEPS_PER_BASELINE == 0) {
          Arrays.setAll(baseline, j -> between(table.inputMin(j), table.inputMax(j)));
        }
        var step = new Step(k == 0, k * filter.period(), state.clone(), baseline.clone());
        if (!take(step).isSafe()) {
          break;
        }
        steps.add(step);
        for (int n = 0; n < SUBSTEPS; n++) {
          advance(f, state, filter.period() / SUBSTEPS);
        }
      }
    }
    return steps;
  }

  private double between(double min, double max) {
    return min + (max - min) * random.nextDouble();
  }

  /** Takes a step of the midpoint rule. */
  private void advance(Dynamics f, double[] state, double step) {
    double[] rate = new double[state.length];
    double[] middle = new double[state.length];
    f.evaluate(state, input, rate);
    Arrays.setAll(middle, i -> state[i] + step / 2 * rate[i]);
    f.evaluate(middle, input, rate);
    Arrays.setAll(state, i -> state[i] + step * rate[i]);
  }

  private FilterStatus take(Step step) {
    if (step.isFirst) {
      filter.reset();
    }
    return filter.step(step.time, step.state, step.baseline, input);
  }

  /** Each step counts with its least time of all rounds, which leaves out the JIT and any pause. */
  private void time(String trial, List<Step> steps, double seconds) {
    long[] nanos = new long[steps.size()];
    Arrays.fill(nanos, Long.MAX_VALUE);
    var statuses = new FilterStatus[nanos.length];
    long end = System.nanoTime() + (long) (1e9 * seconds);
    for (int round = 0; round < 12 || System.nanoTime() < end; round++) {
      for (int k = 0; k < nanos.length; k++) {
        long start = System.nanoTime();
        statuses[k] = take(steps.get(k));
        nanos[k] = Math.min(nanos[k], System.nanoTime() - start);
      }
    }
    for (FilterStatus outcome : List.of(FilterStatus.UNCHANGED, FilterStatus.CORRECTED)) {
      long count = 0;
      double sum = 0;
      for (int k = 0; k < nanos.length; k++) {
        count += statuses[k] == outcome ? 1 : 0;
        sum += statuses[k] == outcome ? nanos[k] / 1e3 : 0;
      }
      System.out.printf(Locale.ROOT, "%s,%s,%d,%.2f%n", trial, outcome, count, sum / count);
    }
  }
}
