package foreguard.internal.domain;

import foreguard.runtime.Axis;
import foreguard.runtime.Grid;
import foreguard.runtime.internal.geometry.Extent;
import foreguard.runtime.internal.model.InputBounds;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A box of named states or inputs, for scaling and sampling. It has no nodes. */
public record Domain(List<Range> ranges) {
  /** The box of no variables. */
  public static final Domain NONE = new Domain(List.of());

  private static final int BISECTIONS = 30;

  /** The extent of one variable. */
  public record Range(String name, double min, double max, boolean periodic) {
    public double width() {
      return max - min;
    }

    /** Returns the width, or a positive size to stand in for a width of 0. */
    public double scale() {
      return width() > 0 ? width() : Math.max(1, Math.abs(min));
    }
  }

  /** Returns the box that a grid spans. */
  public static Domain of(Grid grid) {
    return of(Extent.of(grid));
  }

  /** Returns the box of an extent. */
  public static Domain of(Extent grid) {
    return of(
        grid.dimension(),
        i -> {
          Axis axis = grid.axis(i);
          return new Range(grid.names().get(i), axis.min(), axis.max(), axis.isPeriodic());
        });
  }

  private static Domain of(int dimension, IntFunction<Range> ranges) {
    return new Domain(IntStream.range(0, dimension).mapToObj(ranges).toList());
  }

  /** Returns this box as axes, with a point at each end. */
  public Extent extent() {
    return new Extent(names(), ranges.stream().map(Domain::axis).toList());
  }

  private static Axis axis(Range range) {
    return range.periodic
        ? Axis.periodic(range.min, range.max, 3)
        : Axis.of(range.min, range.max, range.width() > 0 ? 2 : 1);
  }

  /** Returns the ranges as a table stores those of inputs and disturbances. */
  public List<InputBounds> bounds() {
    return ranges.stream().map(r -> new InputBounds(r.name, r.min, r.max)).toList();
  }

  public List<String> names() {
    return ranges.stream().map(Range::name).toList();
  }

  /** Returns the middle of each range, by its name. */
  public Map<String, Double> midpoints() {
    return ranges.stream().collect(Collectors.toMap(Range::name, r -> (r.min + r.max) / 2));
  }

  public Range range(int position) {
    return ranges.get(position);
  }

  /** Returns this box with more variables, at the end. */
  public Domain plus(List<Range> more) {
    return new Domain(Stream.concat(ranges.stream(), more.stream()).toList());
  }

  /** Returns this box with other bounds on one variable. */
  public Domain with(int position, double min, double max) {
    return of(
        ranges.size(), i -> i == position ? new Range(range(i).name, min, max, false) : range(i));
  }

  /** Returns the smallest box that holds this one and the points. No periodic range grows. */
  public Domain including(List<double[]> points) {
    return of(
        ranges.size(),
        i -> {
          Range old = range(i);
          var all = points.stream().mapToDouble(point -> point[i]).summaryStatistics();
          double min = Math.min(old.min, all.getMin());
          return old.periodic
              ? old
              : new Range(old.name, min, Math.max(old.max, all.getMax()), false);
        });
  }

  /** Returns a box twice as wide, about the same centre. No periodic range grows. */
  public Domain doubled() {
    return including(
        List.of(
            ranges.stream().mapToDouble(range -> range.min - range.width() / 2).toArray(),
            ranges.stream().mapToDouble(range -> range.max + range.width() / 2).toArray()));
  }

  /** Returns a box about the same centre, in which every width is a multiple of its scale. */
  public Domain scaled(double factor) {
    return of(
        ranges.size(),
        i -> {
          double centre = (range(i).min + range(i).max) / 2;
          double half = factor * range(i).scale() / 2;
          return new Range(range(i).name, centre - half, centre + half, false);
        });
  }

  /** Returns the point of the box that is nearest to a given one. */
  public double[] nearest(double[] point) {
    double[] nearest = new double[ranges.size()];
    Arrays.setAll(nearest, i -> Math.max(range(i).min, Math.min(range(i).max, point[i])));
    return nearest;
  }

  /** Returns a uniformly random point, from one draw for each variable in turn. */
  public double[] sample(RandomGenerator random) {
    double[] point = new double[ranges.size()];
    for (int i = 0; i < point.length; i++) {
      Range range = range(i);
      point[i] = range.min + (range.max - range.min) * random.nextDouble();
    }
    return point;
  }

  /** Returns a random corner. A periodic range has no ends, and gets any value. */
  public double[] corner(RandomGenerator random) {
    double[] point = sample(random);
    Arrays.setAll(
        point,
        i -> range(i).periodic ? point[i] : random.nextBoolean() ? range(i).min : range(i).max);
    return point;
  }

  /** Returns a random point of the box, within this share of its width of a given one. */
  public double[] near(double[] point, double share, RandomGenerator random) {
    double[] next = new double[ranges.size()];
    for (int i = 0; i < next.length; i++) {
      Range range = range(i);
      double step = share * (range.max - range.min) * (2 * random.nextDouble() - 1);
      next[i] = Math.max(range.min, Math.min(range.max, point[i] + step));
    }
    return next;
  }

  /** Bisects from a point of a set towards another, and returns the last point found inside. */
  public static double[] lastInside(double[] inside, double[] outside, Predicate<double[]> set) {
    double[][] ends = {inside, outside};
    for (int i = 0; i < BISECTIONS; i++) {
      double[] middle = middle(ends[0], ends[1]);
      ends[set.test(middle) ? 0 : 1] = middle;
    }
    return ends[0];
  }

  /** Returns the point halfway between two. */
  public static double[] middle(double[] a, double[] b) {
    double[] middle = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      middle[i] = (a[i] + b[i]) / 2;
    }
    return middle;
  }
}
