package foreguard.benchmarks;

import static foreguard.benchmarks.FilterSetup.LOOKAHEAD;
import static foreguard.benchmarks.FilterSetup.PERIOD;
import static foreguard.benchmarks.FilterSetup.advance;

import foreguard.runtime.BarrierTable;
import foreguard.runtime.Dynamics;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.SafetyFilter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;

/**
 * Compares the paper's filter with a search of two lattices, and prints CSV. One is over U, and one
 * over the inputs that are no farther from the baseline than the filter's. The conditions are
 * written out afresh here.
 */
public final class FilterTrials {
  private static final int SIDE = 61;

  /** The two integrators differ by about this much in a rate. */
  private static final double ROUNDING = 1e-4;

  /**
   * Counts over states at which the filter did not pass the baseline.
   *
   * @param missed the search found a safe input, and the filter none
   * @param wrong the filter's input is called safe, and breaks a condition
   * @param worstRatio the largest cost of the filter over that of the search
   */
  record Result(
      int states, int feasible, int missed, int wrong, int overOnePerCent, double worstRatio) {}

  private final FilterSetup setup;
  private final BarrierTable table;
  private final Dynamics dynamics;
  private final double[] state;
  private final double[][] centres;

  private FilterTrials(FilterSetup setup, double[] state, double[][] centres) {
    this.setup = setup;
    this.state = state;
    this.centres = centres;
    table = setup.table();
    dynamics = table.newDynamics();
  }

  /** Tries allowed states beside one obstacle, and every other time beside three. */
  static Result run(FilterSetup setup, int states) {
    var random = new Random(2);
    int feasible = 0;
    int missed = 0;
    int wrong = 0;
    int over = 0;
    double worst = 0;
    for (int tried = 0; tried < states; ) {
      double[] state = Tables.randomState(setup.table().grid(), random);
      double[][] centres = randomCentres(setup, state, tried % 2 == 0 ? 1 : 3, random);
      double[] baseline = Tables.randomInput(setup.table(), random);
      double[] input = new double[baseline.length];
      SafetyFilter filter = setup.filter(centres);
      if (filter.barriers().stream().anyMatch(barrier -> barrier.clearance(0, state) < 0)) {
        continue;
      }
      FilterStatus status = filter.step(0, state, baseline, input);
      var search = new FilterTrials(setup, state, centres);
      wrong += status.isSafe() && search.leastSlack(input) < -ROUNDING ? 1 : 0;
      if (status.isSafe() && Arrays.equals(input, baseline)) {
        continue;
      }
      tried++;
      double cost = status.isSafe() ? cost(input, baseline) : Double.POSITIVE_INFINITY;
      double dense = search.leastCost(baseline, Math.sqrt(cost));
      if (status.isSafe()) {
        feasible++;
        over += cost > 1.01 * dense ? 1 : 0;
        worst = Math.max(worst, cost / dense);
      } else if (dense < Double.POSITIVE_INFINITY) {
        missed++;
      }
    }
    return new Result(states, feasible, missed, wrong, over, worst);
  }

  private static double[][] randomCentres(
      FilterSetup setup, double[] state, int count, Random random) {
    double[][] centres = new double[count][2];
    for (int i = 1; i < count; i++) {
      double[] relative = Tables.randomState(setup.table().grid(), random);
      centres[i] = new double[] {state[0] - relative[0], state[1] - relative[1]};
    }
    return centres;
  }

  private double leastCost(double[] baseline, double filterDistance) {
    double least = Double.POSITIVE_INFINITY;
    for (double radius : new double[] {Double.POSITIVE_INFINITY, filterDistance}) {
      for (double[] input : setup.inputsAround(baseline, radius, SIDE)) {
        if (cost(input, baseline) < least && leastSlack(input) >= 0) {
          least = cost(input, baseline);
        }
      }
    }
    return least;
  }

  private static double cost(double[] input, double[] baseline) {
    double sum = 0;
    for (int i = 0; i < input.length; i++) {
      sum += (input[i] - baseline[i]) * (input[i] - baseline[i]);
    }
    return sum;
  }

  /** Returns the least slack of any condition; NaN if a predicted state has no value. */
  private double leastSlack(double[] input) {
    double[] ahead = advance(dynamics, state, input, LOOKAHEAD);
    double least = Double.POSITIVE_INFINITY;
    for (double[] centre : centres) {
      double b = barrier(state, centre);
      double rate = (barrier(ahead, centre) - b) / LOOKAHEAD;
      double alpha = b >= 0 ? setup.slope() * b : table.gamma() * Math.tanh(setup.slope() * b / 8);
      least = Math.min(least, rate + alpha - setup.margin());
    }
    return least >= -ROUNDING ? Math.min(least, nextSampleSlack(input)) : least;
  }

  private double nextSampleSlack(double[] input) {
    double[] next = advance(dynamics, state, input, PERIOD);
    double least = Double.POSITIVE_INFINITY;
    for (double[] centre : centres) {
      double g = Math.min(barrier(state, centre), clearance(state, centre));
      if (g >= 0) {
        double rate = (Math.min(barrier(next, centre), clearance(next, centre)) - g) / PERIOD;
        least = Math.min(least, rate + g * Math.max(1 / LOOKAHEAD, setup.slope()));
      } else if (clearance(state, centre) >= 0) {
        least = Math.min(least, clearance(next, centre) / PERIOD);
      }
    }
    return least - setup.margin();
  }

  private double barrier(double[] at, double[] centre) {
    double value = table.value(relative(at, centre));
    return Double.isFinite(value) ? value + setup.shift() : Double.NaN;
  }

  private double clearance(double[] at, double[] centre) {
    return table.constraint(relative(at, centre)) + setup.shift();
  }

  private static double[] relative(double[] at, double[] centre) {
    double[] relative = Arrays.copyOf(at, at.length);
    relative[0] -= centre[0];
    relative[1] -= centre[1];
    return relative;
  }

  /** Takes a problem file, the slope, the margin, a number of states, and one or more shifts. */
  public static void main(String[] arguments) {
    if (arguments.length < 5) {
      throw new IllegalArgumentException(
          "usage: FilterTrials PROBLEM SLOPE MARGIN STATES SHIFT...");
    }
    BarrierTable table = Tables.of(Path.of(arguments[0]));
    double slope = Double.parseDouble(arguments[1]);
    double margin = Double.parseDouble(arguments[2]);
    int states = Integer.parseInt(arguments[3]);
    System.out.println("shift,states,feasible,missed,wrong,over_one_per_cent,worst_cost_ratio");
    for (int i = 4; i < arguments.length; i++) {
      var setup = new FilterSetup(table, slope, margin, Double.parseDouble(arguments[i]));
      Result search = run(setup, states);
      System.out.printf(
          "%s,%s,%s,%s,%s,%s,%s%n",
          setup.shift(),
          search.states(),
          search.feasible(),
          search.missed(),
          search.wrong(),
          search.overOnePerCent(),
          search.worstRatio());
    }
  }
}
