package foreguard.runtime.internal.geometry;

import foreguard.runtime.Axis;
import foreguard.runtime.Grid;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * The box of the states that a table serves, for sampling and drawing. It is the grid's, unless the
 * table is reduced. Then it is the box round the states whose images are on the grid, cut off at
 * the grid's size where they never end. No value or status rests on it.
 */
public record Extent(List<String> names, List<Axis> axes) {
  private static final int STARTS = 64;
  private static final int PROBES = 32;
  private static final int POINTS = 121;

  /** Returns a grid's own box. */
  public static Extent of(Grid grid) {
    return new Extent(
        grid.names(), IntStream.range(0, grid.dimension()).mapToObj(grid::axis).toList());
  }

  /** Returns the number of states. */
  public int dimension() {
    return axes.size();
  }

  /** Returns the axis at a position. */
  public Axis axis(int position) {
    return axes.get(position);
  }

  /** Returns the box that a grid on this one serves under a reduction. */
  public Extent unfolded(Reduction reduction) {
    var reducer = new Reducer(reduction, axes);
    List<double[]> starts = starts();
    List<Axis> wider = new ArrayList<>(axes);
    for (int i = 0; i < axes.size(); i++) {
      if (!axis(i).isPeriodic() && !reduction.keeps(i)) {
        wider.set(
            i,
            isAngle(reduction, reducer, starts, i)
                ? Axis.angle(POINTS)
                : widened(reducer, starts, i));
      }
    }
    return new Extent(names, wider);
  }

  /** States of the box, in which each coordinate is at an end, or as near 0 as can be. */
  private List<double[]> starts() {
    var random = new Random(1);
    return IntStream.range(0, STARTS)
        .mapToObj(n -> axes.stream().mapToDouble(a -> landmark(a, random.nextInt(4))).toArray())
        .toList();
  }

  private static double landmark(Axis axis, int choice) {
    return choice == 0
        ? axis.min()
        : choice == 1 ? axis.max() : Math.max(axis.min(), Math.min(axis.max(), 0));
  }

  private boolean isAngle(Reduction reduction, Reducer reducer, List<double[]> starts, int axis) {
    for (double[] start : starts) {
      double[] state = start.clone();
      state[axis] += 1;
      double[] before = reducer.reduce(state).clone();
      state[axis] += 2 * Math.PI;
      if (!areAlike(before, reducer.reduce(state))) {
        return false;
      }
    }
    return reduction.map().dependsOn(axis);
  }

  /** Returns whether two states are the same, but for rounding and whole periods. */
  private boolean areAlike(double[] one, double[] other) {
    for (int i = 0; i < axes.size(); i++) {
      double width = axis(i).max() - axis(i).min();
      double apart = one[i] - other[i];
      apart = axis(i).isPeriodic() ? Math.IEEEremainder(apart, width) : apart;
      if (Math.abs(apart) > 1e-7 * (width + Math.abs(one[i]))) {
        return false;
      }
    }
    return true;
  }

  private Axis widened(Reducer reducer, List<double[]> starts, int position) {
    Axis own = axis(position);
    double reach =
        axes.stream()
            .filter(axis -> !axis.isPeriodic())
            .mapToDouble(axis -> Math.max(-axis.min(), axis.max()))
            .filter(size -> size > 0)
            .max()
            .orElse(1);
    double min = own.min();
    double max = own.max();
    for (double[] start : starts) {
      double[] state = start.clone();
      for (int k = -PROBES; k <= PROBES; k++) {
        state[position] = reach * k / PROBES;
        if (reducer.lands(state)) {
          min = Math.min(min, state[position]);
          max = Math.max(max, state[position]);
        }
      }
    }
    return min == own.min() && max == own.max() ? own : Axis.of(min, max, POINTS);
  }
}
