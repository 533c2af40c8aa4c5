package foreguard.internal.terminal;

import foreguard.internal.domain.Domain;
import foreguard.internal.domain.RandomSearch;
import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Node;
import foreguard.internal.geometry.Features;
import foreguard.internal.geometry.IntervalSearch;
import foreguard.internal.problem.Parameters;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Searches a funnel for the state from which each part of h falls furthest under the fallback. */
final class FallSearch {
  private static final int DRAWS = 256;
  private static final int ANYWHERE = 32;
  private static final int BESIDE_A_PART = 16;
  private static final int TRIALS = 24;
  private static final int DESCENT_TRIALS = 200;

  private final Clearances clearances;
  private final Flights flights;
  private final Funnel funnel;
  private final Machine machine;
  private final Domain points;
  private final SplittableRandom random = new SplittableRandom(1);

  /** Steady states at which to start: some anywhere, and some where each part is delta. */
  private final List<double[]> seeds = new ArrayList<>();

  FallSearch(Clearances clearances, double delta) {
    this.clearances = clearances;
    flights = new Flights(clearances, delta);
    funnel = clearances.funnel;
    machine = clearances.motion.loop.machine;
    points = clearances.points;
    TapeFunction parts = machine.compile(clearances.parts);
    TapeFunction kept = machine.compile(clearances.kept);
    TapeFunction conditions = machine.compile(Inequality.slacks(clearances.conditions));
    ToDoubleFunction<double[]> danger =
        p ->
            -Math.min(2 * delta, kept.least(steady(p)))
                - 4 * delta * Math.min(0, conditions.least(steady(p)));
    List<double[]> draws = Stream.generate(() -> points.sample(random)).limit(DRAWS).toList();
    List<double[]> clear =
        new ArrayList<>(draws.stream().filter(p -> danger.applyAsDouble(p) <= -2 * delta).toList());
    draws.stream()
        .sorted(Comparator.comparingDouble(danger))
        .limit(Math.max(0, BESIDE_A_PART - clear.size()))
        .forEach(p -> clear.add(RandomSearch.of(points, p, danger, DESCENT_TRIALS, random)));
    clear.stream().limit(ANYWHERE).forEach(seeds::add);
    for (int i = 0; i < clearances.parts.size(); i++) {
      int part = i;
      Predicate<double[]> above = point -> parts.values(steady(point))[part] >= delta;
      List<double[]> below = new ArrayList<>(draws.stream().filter(above.negate()).toList());
      if (below.size() < BESIDE_A_PART || Features.mayHide(clearances.parts.get(i))) {
        below.addAll(0, hazards(clearances.parts.get(i).minus(delta)));
      }
      for (int n = 0; n < BESIDE_A_PART && !below.isEmpty(); n++) {
        seeds.add(Domain.lastInside(clear.get(n), below.get(n % below.size()), above));
      }
    }
  }

  /** Finds where a formula is below 0, however small that place is. */
  private List<double[]> hazards(Node formula) {
    Domain box = points;
    for (int i = 0; i < machine.size(); i++) {
      double value = clearances.motion.state[i];
      box = funnel.regulates(i) ? box.with(i, value, value) : box;
    }
    return new IntervalSearch(box.names(), Parameters.fix(formula, machine.model), random)
        .belowZero(box);
  }

  private double[] steady(double[] point) {
    return funnel.state(point, 0);
  }

  /**
   * Returns the furthest fall found for each part, which is at least 0. It gives up, and returns
   * nothing, once one is over its limit, or if it meets no state that F can hold.
   */
  Optional<double[]> falls(double radius, double[] limits) {
    var round = new Round(radius, limits);
    for (int n = 0; n < seeds.size() && !round.isOver(); n++) {
      double[] point = seeds.get(n).clone();
      Arrays.setAll(point, i -> funnel.regulates(i) ? 2 * random.nextGaussian() : point[i]);
      round.fly(point);
    }
    for (int i = 0; i < limits.length && !round.isOver(); i++) {
      int part = i;
      if (round.worst[part] > -limits[part]) {
        ToDoubleFunction<double[]> cost = point -> -round.fly(point)[part];
        RandomSearch.of(points, round.starts[part], cost, TRIALS, random);
        round.fly(steepest(round.starts[part], cost));
        RandomSearch.of(points, round.starts[part], cost, TRIALS, random);
      }
    }
    return round.isOver() || round.worst[0] == Double.NEGATIVE_INFINITY
        ? Optional.empty()
        : Optional.of(DoubleStream.of(round.worst).map(fall -> Math.max(0, fall)).toArray());
  }

  /** The furthest fall of each part in one funnel so far, and the point from which it began. */
  private final class Round {
    final double radius;
    final double[] limits;
    final double[] worst;
    final double[][] starts;

    Round(double radius, double[] limits) {
      this.radius = radius;
      this.limits = limits;
      worst = new double[limits.length];
      starts = new double[limits.length][];
      Arrays.fill(worst, Double.NEGATIVE_INFINITY);
    }

    double[] fly(double[] point) {
      double[] falls = flights.falls(point, radius);
      for (int i = 0; i < falls.length; i++) {
        starts[i] = falls[i] > worst[i] ? point : starts[i];
        worst[i] = Math.max(worst[i], falls[i]);
      }
      return falls;
    }

    boolean isOver() {
      return IntStream.range(0, limits.length).anyMatch(i -> !(worst[i] < limits[i]));
    }
  }

  /** In a small funnel a fall is nearly linear, and so is greatest along its gradient. */
  private double[] steepest(double[] start, ToDoubleFunction<double[]> cost) {
    double[] point = start.clone();
    double largest = Double.MIN_NORMAL;
    for (int i = 0; i < start.length; i++) {
      if (funnel.regulates(i)) {
        double[] side = new double[start.length];
        Arrays.setAll(side, k -> funnel.regulates(k) ? 0 : start[k]);
        side[i] = -1;
        double back = cost.applyAsDouble(side.clone());
        side[i] = 1;
        double slope = back - cost.applyAsDouble(side);
        point[i] = Double.isFinite(slope) ? slope : 0;
        largest = Math.max(largest, Math.abs(point[i]));
      }
    }
    double scale = largest;
    Arrays.setAll(point, i -> funnel.regulates(i) ? point[i] / scale : point[i]);
    return point;
  }
}
