package foreguard.runtime.internal.fallback;

import foreguard.runtime.Dynamics;
import foreguard.runtime.internal.algebra.LeastSquares;
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.search.InputSet;
import foreguard.runtime.internal.search.InputSpace;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the steady motions of f within the states' ranges and U, at which h can hold. */
final class Trims {
  private static final int RANDOM_STARTS = 8;
  private static final int PLACES = 64;

  /** The rates of a trim move no state by more than this share of its range in a horizon. */
  private static final double EXACT = 1e-12;

  private final Samples samples;
  private final StateRoles roles;
  private final InputSpace space;
  private final Dynamics dynamics;
  private final TapeFunction constraint;
  private final double horizon;
  private final int states;

  /** Whether, after the nearest trims, it also asks for those within h and the ranges. */
  private final boolean seeksClearance;

  Trims(
      Samples samples, Dynamics dynamics, Tape constraint, double horizon, boolean seeksClearance) {
    this.seeksClearance = seeksClearance;
    this.samples = samples;
    this.dynamics = dynamics;
    this.constraint = new TapeFunction(constraint);
    this.horizon = horizon;
    roles = samples.roles();
    space = samples.inputSet().space();
    states = roles.count();
  }

  /** Returns, as they are asked for, trims of rest, then the tightest circle, then courses. */
  List<Supplier<Stream<Trim>>> byKind() {
    return List.of(
        () -> find(samples::isControlled),
        () ->
            find(i -> !roles.isPosition(i) && !roles.isHeading(i))
                .filter(t -> Double.isFinite(radius(t)))
                .min(Comparator.comparingDouble(this::radius))
                .stream(),
        () -> find(i -> !roles.isPosition(i)));
  }

  private double radius(Trim trim) {
    double speed = 0;
    double turn = 0;
    for (int i = 0; i < states; i++) {
      double share = Math.abs(trim.rates()[i]) / roles.width(i);
      speed =
          roles.isPosition(i) && samples.isControlled(i)
              ? Math.hypot(speed, trim.rates()[i])
              : speed;
      turn += roles.isHeading(i) && share * horizon > 1e-3 ? share : 0;
    }
    return speed / turn;
  }

  /** Returns the trims that some starts lead to, at which the given states do not move. */
  private Stream<Trim> find(IntPredicate still) {
    int[] rows = IntStream.range(0, states).filter(still).toArray();
    double[] scales = new double[states + space.dimension()];
    Arrays.setAll(scales, i -> i < states ? roles.width(i) : space.width(i - states));
    UnaryOperator<double[]> motion =
        point -> {
          double[] rates = at(point).rates();
          double[] shares = new double[rows.length];
          for (int k = 0; k < rows.length; k++) {
            shares[k] = rates[rows[k]] * horizon / roles.width(rows[k]);
          }
          return shares;
        };
    Stream<UnaryOperator<double[]>> goals =
        seeksClearance ? Stream.of(motion, withinLimits(motion)) : Stream.of(motion);
    return goals
        .map(residuals -> new LeastSquares(residuals, scales))
        .flatMap(search -> starts().map(start -> Map.entry(search, start)))
        .flatMap(attempt -> attempt.getKey().root(attempt.getValue(), EXACT).stream())
        .map(point -> at(rounded(point, scales)))
        .filter(this::isAllowed);
  }

  private UnaryOperator<double[]> withinLimits(UnaryOperator<double[]> motion) {
    var random = new Random(1);
    double size =
        Stream.generate(() -> samples.state(random))
            .limit(PLACES)
            .mapToDouble(state -> Math.abs(constraint.applyAsDouble(state)))
            .filter(h -> h > 0 && Double.isFinite(h))
            .average()
            .orElse(1);
    return point ->
        join(
            motion.apply(point),
            new double[] {
              Math.min(0, constraint.applyAsDouble(point) / size - 1e-6), roles.excess(point)
            });
  }

  private static double[] rounded(double[] point, double[] scales) {
    Arrays.setAll(point, i -> Math.abs(point[i]) < Math.ulp(scales[i]) ? 0 : point[i]);
    return point;
  }

  private Stream<double[]> starts() {
    double[] usual = IntStream.range(0, states).mapToDouble(roles::usual).toArray();
    InputSet inputSet = samples.inputSet();
    var random = new Random(1);
    return Stream.concat(
        Stream.concat(Stream.of(new double[][] {inputSet.member()}), Stream.of(inputSet.anchors()))
            .map(input -> join(usual, input)),
        Stream.generate(() -> join(samples.state(random), inputSet.member())).limit(RANDOM_STARTS));
  }

  private static double[] join(double[] state, double[] input) {
    return DoubleStream.concat(DoubleStream.of(state), DoubleStream.of(input)).toArray();
  }

  private Trim at(double[] point) {
    double[] state = Arrays.copyOf(point, states);
    double[] input = new double[space.dimension()];
    Arrays.setAll(input, j -> space.clamp(j, point[states + j]));
    double[] rates = new double[states];
    dynamics.evaluate(state, input, rates);
    return new Trim(state, input, rates);
  }

  private boolean isAllowed(Trim trim) {
    var random = new Random(1);
    return roles.excess(trim.state()) <= EXACT
        && RungeKutta.isFinite(trim.rates())
        && samples.inputSet().contains(trim.input())
        && Stream.generate(() -> samples.state(random))
            .limit(PLACES)
            .anyMatch(
                place -> {
                  Arrays.setAll(
                      place,
                      i ->
                          !roles.isPosition(i) && !samples.isNeutral(trim, i)
                              ? trim.state()[i]
                              : place[i]);
                  return constraint.applyAsDouble(place) >= 0;
                });
  }
}
