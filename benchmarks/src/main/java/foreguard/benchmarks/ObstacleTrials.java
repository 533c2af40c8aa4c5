package foreguard.benchmarks;

import foreguard.runtime.Barrier;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.Dynamics;
import foreguard.runtime.SafetyFilter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Closed loops among obstacles that no one table knows: a car inside a closed ring of overlapping
 * discs, and a robot whose way a walker crosses.
 */
public final class ObstacleTrials {
  private static final double PERIOD = 0.02;
  private static final int PARTS = 8;

  /** One run. Every run counts, whether or not its first step is safe. */
  record Encounter(double clearance, boolean past, int stepsNotSafe) {}

  /** An obstacle at (x, y) at time 0, with a constant velocity. */
  private record Disc(double x, double y, double vx, double vy) {}

  private ObstacleTrials() {}

  /** Takes a number of runs, the problem of a Dubins car, and that of a robot beside a person. */
  public static void main(String[] arguments) {
    if (arguments.length != 3) {
      throw new IllegalArgumentException("usage: ObstacleTrials RUNS CAR.yaml PERSON.yaml");
    }
    int runs = Integer.parseInt(arguments[0]);
    System.out.println("trial,runs,collisions,got_past,with_unsafe_steps,least_clearance");
    report("ring", runs, Tables.of(Path.of(arguments[1])), ObstacleTrials::ring);
    report("walker", runs, Tables.of(Path.of(arguments[2])), ObstacleTrials::walker);
  }

  private static void report(
      String name, int runs, BarrierTable table, BiFunction<BarrierTable, Random, Encounter> kind) {
    List<Encounter> all = run(runs, table, kind);
    System.out.printf(
        Locale.ROOT,
        "%s,%s,%s,%s,%s,%.3g%n",
        name,
        runs,
        count(all, run -> !(run.clearance() >= 0)),
        count(all, Encounter::past),
        count(all, run -> run.stepsNotSafe() > 0),
        all.stream().mapToDouble(Encounter::clearance).min().orElse(0));
  }

  static List<Encounter> run(
      int runs, BarrierTable table, BiFunction<BarrierTable, Random, Encounter> kind) {
    return IntStream.range(0, runs)
        .parallel()
        .mapToObj(seed -> kind.apply(table, new Random(new Random(seed).nextLong())))
        .toList();
  }

  private static long count(List<Encounter> all, Predicate<Encounter> test) {
    return all.stream().filter(test).count();
  }

  /** Discs of radius 2 overlap on a circle of radius 4 to 7. The baseline makes for a far point. */
  static Encounter ring(BarrierTable table, Random random) {
    double radius = random.nextDouble(4, 7);
    int count = (int) Math.ceil(2 * Math.PI * radius / random.nextDouble(2, 3.8));
    var discs = new ArrayList<Disc>();
    for (int i = 0; i < count; i++) {
      double angle = 2 * Math.PI * i / count;
      discs.add(new Disc(radius * Math.cos(angle), radius * Math.sin(angle), 0, 0));
    }
    double room = (radius - 3) / Math.sqrt(2);
    double[] start = {
      random.nextDouble(-room, room), random.nextDouble(-room, room), random.nextDouble(-3.14, 3.14)
    };
    double bearing = random.nextDouble(2 * Math.PI);
    return drive(
        table,
        discs,
        start,
        20,
        (t, s) -> new double[] {3 * turnTo(20 * Math.cos(bearing), 20 * Math.sin(bearing), s)});
  }

  /** The walker crosses at 0.3 to 1.5 m/s, from either side, within half a second of the robot. */
  static Encounter walker(BarrierTable table, Random random) {
    double speed = random.nextInt(4) == 0 ? 1.5 : random.nextDouble(0.3, 1.5);
    double bearing =
        random.nextDouble(Math.PI / 4, 3 * Math.PI / 4) * (random.nextBoolean() ? 1 : -1);
    double meeting = 6 / 1.3 + random.nextDouble(-0.5, 0.5);
    double vx = speed * Math.cos(bearing);
    double vy = speed * Math.sin(bearing);
    return drive(
        table,
        List.of(new Disc(-vx * meeting, -vy * meeting, vx, vy)),
        new double[] {-6, 0, 0, 1.3},
        15,
        (t, s) -> new double[] {2 * (1.3 - s[3]), 2 * turnTo(20, 0, s)});
  }

  private static double turnTo(double x, double y, double[] state) {
    return Math.IEEEremainder(Math.atan2(y - state[1], x - state[0]) - state[2], 2 * Math.PI);
  }

  private static Encounter drive(
      BarrierTable table,
      List<Disc> discs,
      double[] start,
      double duration,
      BiFunction<Double, double[], double[]> baseline) {
    SafetyFilter filter = SafetyFilter.builder(table).period(PERIOD).build();
    List<Barrier> barriers = discs.stream().map(disc -> filter.add(table)).toList();
    Dynamics dynamics = table.newDynamics();
    double[] state = start;
    double[] input = new double[table.inputNames().size()];
    double least = Double.POSITIVE_INFINITY;
    int notSafe = 0;
    for (int step = 0; step < duration / PERIOD; step++) {
      double time = step * PERIOD;
      for (int i = 0; i < discs.size(); i++) {
        Disc disc = discs.get(i);
        barriers.get(i).at("x", disc.x + disc.vx * time, disc.vx);
        barriers.get(i).at("y", disc.y + disc.vy * time, disc.vy);
      }
      notSafe += filter.step(time, state, baseline.apply(time, state), input).isSafe() ? 0 : 1;
      for (int part = 1; part <= PARTS; part++) {
        state = FilterSetup.advance(dynamics, state, input, PERIOD / PARTS);
        least = Math.min(least, clearance(table, discs, time + part * PERIOD / PARTS, state));
      }
    }
    return new Encounter(least, state[0] > 3, notSafe);
  }

  private static double clearance(BarrierTable table, List<Disc> discs, double t, double[] state) {
    double least = Double.POSITIVE_INFINITY;
    double[] relative = state.clone();
    for (Disc disc : discs) {
      relative[0] = state[0] - disc.x - disc.vx * t;
      relative[1] = state[1] - disc.y - disc.vy * t;
      least = Math.min(least, table.constraint(relative));
    }
    return least;
  }
}
