package foreguard.benchmarks.narrow;

import foreguard.OnlineFilter;
import foreguard.Problem;
import foreguard.Synthesis;
import foreguard.Witness;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.SafetyFilter;
import java.util.EnumMap;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * Plants narrow features in seeded problems, and has {@link Flight} judge every value and run.
 *
 * <p>Arguments: the first seed, the number of problems, and optionally the step between seeds. It
 * prints a CSV row for each kind of claim. A single problem is also printed as a problem file.
 */
public final class NarrowTrials {
  private static final double VALUE_ERROR = 1e-4;
  private static final double ROBUST_VALUE_ERROR = 0.05;
  private static final double TERMINAL_ERROR = 1e-3;
  private static final double ROUNDING = 1e-6;
  private static final double PERIOD = 0.1;
  private static final int PERIODS = 30;
  private static final int STARTS = 2;

  /** An online filter costs as much as all the rest, so only some seeds of each cycle build one. */
  private static final int ONLINE_CYCLE = 7;

  private static final int ONLINE_SEEDS = 3;

  /** Each is a row. For the runs without a filter, every broken one counts as false. */
  enum Claim {
    TABLE_VALUE,
    SOLVED_VALUE,
    ROBUST_VALUE,
    TABLE_RUN,
    ONLINE_RUN,
    ROBUST_RUN,
    UNFILTERED_RUN
  }

  private interface Guard {
    FilterStatus step(double time, double[] state, double[] baseline, double[] input);
  }

  private final Map<Claim, Tally> tallies = new EnumMap<>(Claim.class);

  NarrowTrials() {}

  /** See the class. */
  public static void main(String[] args) {
    int first = Integer.parseInt(args[0]);
    int count = Integer.parseInt(args[1]);
    int stride = args.length > 2 ? Integer.parseInt(args[2]) : 1;
    var trials = new NarrowTrials();
    if (count == 1) {
      System.out.println("# " + Planted.of(first) + "\n" + Planted.of(first).problem().text());
    }
    for (int n = 0; n < count; n++) {
      trials.run(first + n * stride);
    }
    System.out.println("claim," + Tally.HEADER);
    trials.tallies.forEach((claim, tally) -> System.out.println(claim + "," + tally));
  }

  Tally tally(Claim claim) {
    return tallies.computeIfAbsent(claim, key -> new Tally());
  }

  void run(int seed) {
    Planted system = Planted.of(seed);
    Problem problem = system.problem();
    Synthesis synthesis = Synthesis.of(problem).threads(1);
    BarrierTable table = synthesis.run().table();
    boolean robust = system.isDisturbed();
    for (long node = 0; node < table.grid().size(); node++) {
      double value = table.nodeValue(node);
      double most = ceiling(system, table.grid().state(node));
      tally(robust ? Claim.ROBUST_VALUE : Claim.TABLE_VALUE)
          .add(
              seed, most >= 0, value >= 0, value - most, robust ? ROBUST_VALUE_ERROR : VALUE_ERROR);
    }
    SafetyFilter filter = SafetyFilter.builder(table).period(PERIOD).build();
    filter.add(table);
    var random = new SplittableRandom(~seed);
    for (int n = 0; n < STARTS; n++) {
      double[] start = system.start(random);
      filter.reset();
      fly(robust ? Claim.ROBUST_RUN : Claim.TABLE_RUN, seed, start, filter::step);
      fly(Claim.UNFILTERED_RUN, seed, start, (time, state, baseline, u) -> FilterStatus.UNCHANGED);
    }
    if (robust) {
      return;
    }
    double[] start = system.start(random);
    replay(seed, start, synthesis.solve(start));
    if (seed % ONLINE_CYCLE < ONLINE_SEEDS) {
      try (OnlineFilter online = OnlineFilter.builder(problem).period(PERIOD).build()) {
        fly(Claim.ONLINE_RUN, seed, start, online::step);
      }
    }
  }

  /**
   * Returns a score that no witness exceeds, for a table keeps none. No drone is higher than one
   * that climbs all the time, and every cart passes the places that a braking one passes.
   */
  private static double ceiling(Planted system, double[] start) {
    if (!system.isCart()) {
      var flight = new Flight(system, start, system.isDisturbed() ? 0 : system.gamma());
      flight.hold(-1, system.horizon());
      return flight.least();
    }
    var flight = new Flight(system, start, 0);
    double way = Math.signum(start[1]);
    while (way * flight.state()[1] > VALUE_ERROR && flight.time() < system.horizon()) {
      double[] state = flight.state();
      flight.step(-way, Math.abs(state[1]) / (1 + Math.abs(system.rates(state, -way)[1])));
    }
    return flight.least();
  }

  /** A witness that misses F backs no value at all. */
  private void replay(int seed, double[] start, Witness witness) {
    Planted system = Planted.of(seed);
    double excess = 0;
    if (witness.exists()) {
      var flight = new Flight(system, start, system.gamma());
      for (double[] input : witness.inputs()) {
        flight.hold(input[0], system.horizon() / system.steps());
      }
      boolean arrives = system.terminalSlack(flight.state()) >= -TERMINAL_ERROR;
      excess = arrives ? witness.value() - flight.least() : Double.POSITIVE_INFINITY;
    }
    tally(Claim.SOLVED_VALUE)
        .add(seed, ceiling(system, start) >= 0, witness.value() >= 0, excess, VALUE_ERROR);
  }

  /** Drives at the danger, and judges the path from the first safe step on. */
  private void fly(Claim claim, int seed, double[] start, Guard guard) {
    Planted system = Planted.of(seed);
    double[] state = start;
    double least = Double.POSITIVE_INFINITY;
    int firstSafe = PERIODS;
    for (int k = 0; k < PERIODS; k++) {
      double[] input = {1};
      boolean safe = guard.step(k * PERIOD, state, new double[] {1}, input).isSafe();
      firstSafe = safe ? Math.min(firstSafe, k) : firstSafe;
      var flight = new Flight(system, state, 0);
      flight.hold(input[0], PERIOD);
      state = flight.state();
      least = k >= firstSafe ? Math.min(least, flight.least()) : least;
    }
    tally(claim).add(seed, ceiling(system, start) >= 0, firstSafe == 0, -least, ROUNDING);
  }
}
