package foreguard.internal.domain;

import foreguard.runtime.internal.tape.TapeFunction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The set where some slacks are all at least 0, such as F or U. A map may keep it while it permutes
 * or rescales the slacks, so what counts in the end is whether members stay members.
 */
public final class SampledSet {
  private static final int SEARCHES = 16;
  private static final int SEARCH_STEPS = 1000;

  private static final int MEMBERS = 128;

  private final TapeFunction slacks;
  private final List<double[]> points;
  private final List<double[]> values;
  private final Tolerance tolerance;

  /** Starts the search for members from some points. */
  public SampledSet(TapeFunction slacks, List<double[]> points) {
    this.slacks = slacks;
    this.points = points;
    values = points.stream().map(slacks::apply).toList();
    tolerance = new Tolerance(values);
  }

  /** Returns a member whose image is no member, if one can be found. */
  public Optional<double[]> escape(TapeFunction map) {
    if (IntStream.range(0, points.size()).allMatch(n -> onlyPermutesSlacks(map, n))) {
      return Optional.empty();
    }
    return members().stream()
        .filter(point -> !nearlyHold(slacks.apply(map.apply(point))))
        .findFirst();
  }

  /**
   * Returns a member at which other slacks, of the same scales, do not all hold. It may be one of
   * some more points.
   */
  public Optional<double[]> memberOutside(TapeFunction others, List<double[]> more) {
    return Stream.concat(members().stream(), more.stream().filter(this::contains))
        .filter(point -> !nearlyHold(others.apply(point)))
        .findFirst();
  }

  private boolean onlyPermutesSlacks(TapeFunction map, int sample) {
    double[] before = values.get(sample).clone();
    double[] after = slacks.apply(map.apply(points.get(sample)));
    Arrays.sort(before);
    Arrays.sort(after);
    for (int i = 0; i < before.length; i++) {
      if (!tolerance.agree(i, before[i], after[i])) {
        return false;
      }
    }
    return true;
  }

  /** Returns members from the inside and from the edge, even of a set too small to hit by luck. */
  private List<double[]> members() {
    var random = new SplittableRandom(0);
    List<double[]> inside = new ArrayList<>();
    points.stream().filter(this::contains).limit(MEMBERS).forEach(inside::add);
    points.stream()
        .filter(point -> !contains(point))
        .sorted(Comparator.comparingDouble(point -> violation(slacks, point)))
        .limit(SEARCHES)
        .map(point -> approach(point, random))
        .filter(this::contains)
        .forEach(inside::add);
    List<double[]> members = new ArrayList<>(inside);
    for (int n = 0; n < MEMBERS && !inside.isEmpty(); n++) {
      double[] start = inside.get(n % inside.size());
      members.add(Domain.lastInside(start, step(start, 2, random), this::contains));
    }
    return members;
  }

  /** A random search whose step grows with success and shrinks with failure. */
  private double[] approach(double[] start, SplittableRandom random) {
    double[] best = start;
    double least = violation(slacks, start);
    double length = 0.1;
    for (int i = 0; i < SEARCH_STEPS && least > 0; i++) {
      double[] trial = step(best, length, random);
      double violation = violation(slacks, trial);
      length *= violation < least ? 1.5 : 0.95;
      if (violation < least) {
        best = trial;
        least = violation;
      }
    }
    return best;
  }

  /** Steps along the difference of two samples, which has the scale of each coordinate. */
  private double[] step(double[] from, double length, SplittableRandom random) {
    double[] a = points.get(random.nextInt(points.size()));
    double[] b = points.get(random.nextInt(points.size()));
    double[] to = new double[from.length];
    Arrays.setAll(to, i -> from[i] + length * (a[i] - b[i]));
    return to;
  }

  /** Returns by how much the slacks at a point are below 0, in all; infinity if one is NaN. */
  public static double violation(TapeFunction slacks, double[] point) {
    double sum = 0;
    for (double slack : slacks.values(point)) {
      sum += Math.max(-slack, 0);
    }
    return Double.isNaN(sum) ? Double.POSITIVE_INFINITY : sum;
  }

  private boolean contains(double[] point) {
    return violation(slacks, point) == 0;
  }

  private boolean nearlyHold(double[] slack) {
    return IntStream.range(0, slack.length).allMatch(i -> tolerance.isNonNegative(i, slack[i]));
  }
}
