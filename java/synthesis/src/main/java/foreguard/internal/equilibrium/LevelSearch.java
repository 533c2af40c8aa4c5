package foreguard.internal.equilibrium;

import foreguard.internal.domain.Domain;
import foreguard.internal.domain.RandomSearch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * Finds the largest level set of a regulator's cost in which one step of the true system, under the
 * clipped regulator, never raises the cost or breaks a limit. It samples, and so proves nothing.
 *
 * <p>The set is a ball in the regulator's coordinates. Each round searches the ball for the worst
 * state by each test, and shrinks it past any that fails.
 */
final class LevelSearch {
  /** The share of the last radius that is kept, for the faults that the search missed. */
  private static final double SAFETY = 0.9;

  /** Within this share of the radius the cost may rise, as it does beside a rounded equilibrium. */
  private static final double CORE = 0.5;

  private static final double SHRINK = 0.97;
  private static final double SMALLEST = 1e-5;
  private static final int DRAWS_PER_STATE = 60;
  private static final int DESCENTS = 3;
  private static final int TRIALS_PER_STATE = 80;

  /** A test of a state and its input, in a ball of this radius. It passes at 0 or above. */
  private interface Test {
    double slack(double[] x, double[] u, double radius);
  }

  private final Equilibrium system;
  private final Regulator regulator;
  private final Domain cube;
  private final Random random = new Random(1);

  /** Prepares a search. */
  LevelSearch(Equilibrium system, Regulator regulator) {
    this.system = system;
    this.regulator = regulator;
    int states = regulator.stateDirections().length;
    cube = new Domain(Collections.nCopies(states, new Domain.Range("", -1, 1, false)));
  }

  /** Returns the level of the cost, with h at least {@code floor} below it, if there is one. */
  OptionalDouble level(double floor) {
    List<Test> tests =
        List.of(
            (x, u, r) -> system.room(x),
            (x, u, r) -> system.inputSlack(u),
            (x, u, r) -> system.leastConstraint(x, u) - floor,
            this::descent);
    double widest =
        Stream.of(regulator.stateDirections()).mapToDouble(row -> 2 / norm(row)).max().orElse(1);
    double radius = widest;
    for (double before = 0; radius != before; ) {
      before = radius;
      for (Test test : tests) {
        double[] worst = worst(test, radius);
        while (slack(test, worst, radius) < 0) {
          radius *= SHRINK;
          if (radius < SMALLEST * widest) {
            return OptionalDouble.empty();
          }
        }
      }
    }
    return OptionalDouble.of(SAFETY * SAFETY * radius * radius);
  }

  /** Returns the least h that is found below a level, and in a step from there. */
  double leastConstraint(double level) {
    Test test = (x, u, r) -> system.leastConstraint(x, u);
    return slack(test, worst(test, Math.sqrt(level)), Math.sqrt(level));
  }

  private double descent(double[] x, double[] u, double radius) {
    double allowed = Math.max(regulator.cost(x), CORE * CORE * radius * radius);
    return 1 - regulator.cost(system.step(x, u)) / allowed;
  }

  private double[] worst(Test test, double radius) {
    @SuppressWarnings("ArrayRecordComponent")
    record Sample(double[] point, double slack) {}
    ToDoubleFunction<double[]> slack = point -> slack(test, point, radius);
    int trials = TRIALS_PER_STATE * cube.ranges().size();
    return starts().stream()
        .map(point -> new Sample(point, slack.applyAsDouble(point)))
        .sorted(Comparator.comparingDouble(Sample::slack))
        .limit(DESCENTS)
        .map(
            s ->
                Double.isFinite(s.slack) && s.slack >= 0
                    ? RandomSearch.of(cube, s.point, slack, trials, random)
                    : s.point)
        .min(Comparator.comparingDouble(slack))
        .orElseThrow();
  }

  /** Returns where each state and input is extreme, and random points on the edge and inside. */
  private List<double[]> starts() {
    List<double[]> starts = new ArrayList<>();
    Stream.concat(Stream.of(regulator.stateDirections()), Stream.of(regulator.inputDirections()))
        .filter(row -> norm(row) > 0)
        .forEach(row -> Stream.of(1, -1).forEach(side -> starts.add(times(side / norm(row), row))));
    for (int n = 0; n < DRAWS_PER_STATE * cube.ranges().size(); n++) {
      double[] point = new double[cube.ranges().size()];
      Arrays.setAll(point, i -> random.nextGaussian());
      starts.add(times((n % 2 == 0 ? 1 : random.nextDouble()) / norm(point), point));
    }
    return starts;
  }

  /** A point beyond the unit ball stands for the nearest one on it. NaN fails. */
  private double slack(Test test, double[] point, double radius) {
    double[] x = regulator.state(times(radius / Math.max(1, norm(point)), point));
    double slack = test.slack(x, system.clip(regulator.input(x)), radius);
    return Double.isNaN(slack) ? Double.NEGATIVE_INFINITY : slack;
  }

  private static double[] times(double factor, double[] vector) {
    double[] product = new double[vector.length];
    Arrays.setAll(product, i -> factor * vector[i]);
    return product;
  }

  private static double norm(double[] vector) {
    double sum = 0;
    for (double entry : vector) {
      sum += entry * entry;
    }
    return Math.sqrt(sum);
  }
}
