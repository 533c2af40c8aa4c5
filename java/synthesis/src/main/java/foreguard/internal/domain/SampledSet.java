package foreguard.internal.domain;

import foreguard.runtime.internal.tape.TapeFunction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The set where some slacks are all at least 0, such as F or U. A map may keep it while it permutes
 * or rescales the slacks, so what counts in the end is whether members stay members.
 */
public final class SampledSet {
  private static final int CLIMBS = 16;
  private static final int CLIMBING_STEPS = 1000;
  private static final int BISECTIONS = 30;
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

  /** Returns a member at which other slacks, of the same scales, do not all hold. */
  public Optional<double[]> memberOutside(TapeFunction others) {
    return members().stream().filter(point -> !nearlyHold(others.apply(point))).findFirst();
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
        .sorted(Comparator.comparingDouble(this::shortfall))
        .limit(CLIMBS)
        .map(point -> climb(point, random))
        .filter(this::contains)
        .forEach(inside::add);
    List<double[]> members = new ArrayList<>(inside);
    for (int n = 0; n < MEMBERS && !inside.isEmpty(); n++) {
      double[] start = inside.get(n % inside.size());
      members.add(towardEdge(start, step(start, 2, random)));
    }
    return members;
  }

  /** A random search whose step grows with success and shrinks with failure. */
  private double[] climb(double[] start, SplittableRandom random) {
    double[] best = start;
    double least = shortfall(start);
    double length = 0.1;
    for (int i = 0; i < CLIMBING_STEPS && least > 0; i++) {
      double[] trial = step(best, length, random);
      double shortfall = shortfall(trial);
      length *= shortfall < least ? 1.5 : 0.95;
      if (shortfall < least) {
        best = trial;
        least = shortfall;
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

  private double[] towardEdge(double[] member, double[] target) {
    double[] near = member;
    double[] far = target;
    for (int n = 0; n < BISECTIONS; n++) {
      double[] middle = Domain.middle(near, far);
      if (contains(middle)) {
        near = middle;
      } else {
        far = middle;
      }
    }
    return near;
  }

  private double shortfall(double[] point) {
    double sum = 0;
    for (double slack : slacks.apply(point)) {
      sum -= Math.min(slack, 0);
    }
    return Double.isNaN(sum) ? Double.POSITIVE_INFINITY : sum;
  }

  private boolean contains(double[] point) {
    return shortfall(point) == 0;
  }

  private boolean nearlyHold(double[] slack) {
    return IntStream.range(0, slack.length).allMatch(i -> tolerance.isNonNegative(i, slack[i]));
  }
}
