package foreguard.runtime.internal.model;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;

/**
 * Looks for the worst disturbance between the cases, since it is not always an extreme one: a weak
 * wind can push a robot into a post that a strong wind carries it past. From the worst case it
 * tries the straight line to each neighbour, and searches it if the function falls there. It is for
 * one thread, and never allocates.
 */
public final class DisturbanceLineSearch {
  /** The slope is taken over this share of a cell. A way under twice as long is left out. */
  private static final double PROBE = 0.125;

  private static final int LEAST_SAMPLES = 4;
  private static final int MOST_SAMPLES = 32;
  private static final int HALVINGS = 4;

  /** By case, its point and the function there. The caller keeps both up to date. */
  public final double[][] points;

  public final double[] values;

  /** Where the last search found the least value. */
  public final double[] bottom;

  private final ToDoubleFunction<double[]> function;
  private final boolean inCells;
  private final double noise;
  private final int[] levels;
  private final double[] way;
  private final double[] point;
  private double least;
  private double share;

  private DisturbanceLineSearch(
      int[] levels,
      double[][] points,
      boolean inCells,
      ToDoubleFunction<double[]> function,
      double noise) {
    this.levels = levels.clone();
    this.points = points;
    this.inCells = inCells;
    this.function = function;
    this.noise = noise;
    values = new double[points.length];
    bottom = new double[points[0].length];
    way = new double[bottom.length];
    point = new double[bottom.length];
  }

  /** Prepares to search a function of the disturbances themselves. The points are the cases. */
  public static DisturbanceLineSearch ofCases(
      Disturbances disturbances, ToDoubleFunction<double[]> function) {
    return new DisturbanceLineSearch(
        disturbances.levelCounts(), disturbances.cases(1), false, function, 0);
  }

  /**
   * Prepares to search a function of the state that they lead to, in cells of a grid. A change
   * within the noise counts as none.
   *
   * @param levels how many values each disturbance has
   */
  public static DisturbanceLineSearch ofEnds(
      int[] levels, int states, ToDoubleFunction<double[]> function, double noise) {
    var ends = new double[Arrays.stream(levels).reduce(1, (a, b) -> a * b)][states];
    return new DisturbanceLineSearch(levels, ends, true, function, noise);
  }

  /** Returns the least of the function at the cases and between them; NaN if it is NaN at one. */
  public double search() {
    int worst = 0;
    for (int k = 1; k < values.length; k++) {
      worst = values[k] < values[worst] || Double.isNaN(values[k]) ? k : worst;
    }
    least = values[worst];
    System.arraycopy(points[worst], 0, bottom, 0, bottom.length);
    for (int i = 0, stride = 1; i < levels.length; stride *= levels[i++]) {
      int level = worst / stride % levels[i];
      if (level > 0) {
        follow(points[worst], points[worst - stride]);
      }
      if (level + 1 < levels[i]) {
        follow(points[worst], points[worst + stride]);
      }
    }
    return least;
  }

  private void follow(double[] from, double[] to) {
    double cells = inCells ? 0 : LEAST_SAMPLES;
    for (int i = 0; i < way.length; i++) {
      way[i] = to[i] - from[i];
      cells = inCells ? Math.max(cells, Math.abs(way[i])) : cells;
    }
    if (cells > 2 * PROBE) {
      double near = at(PROBE / cells);
      if (near < least - noise || (near <= least + noise && at(0.5) < least - noise)) {
        descend((int) Math.max(LEAST_SAMPLES, Math.min(MOST_SAMPLES, Math.ceil(cells))));
      }
    }
  }

  /** Samples the way evenly, and then ever more closely round its lowest point. */
  private void descend(int samples) {
    share = 0;
    for (int k = 1; k < samples; k++) {
      offer((double) k / samples);
    }
    for (int k = 1; k <= HALVINGS; k++) {
      double centre = share;
      offer(centre - 1.0 / (samples << k));
      offer(centre + 1.0 / (samples << k));
    }
    for (int i = 0; i < way.length; i++) {
      bottom[i] += share * way[i];
    }
  }

  private void offer(double along) {
    double value = along > 0 ? at(along) : least;
    if (value < least) {
      least = value;
      share = along;
    }
  }

  private double at(double along) {
    for (int i = 0; i < point.length; i++) {
      point[i] = bottom[i] + along * way[i];
    }
    return function.applyAsDouble(point);
  }
}
