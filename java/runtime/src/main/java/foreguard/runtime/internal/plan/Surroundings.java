package foreguard.runtime.internal.plan;

import foreguard.runtime.internal.value.PlacedBarrier;
import java.util.ArrayList;
import java.util.List;

/**
 * All the barriers of a filter, as a plan sees them. Times count from the present step. The
 * <em>height</em> of a state is its least barrier, continued to where the tables have no value.
 */
public final class Surroundings {
  /** A choice between inputs looks at only this many barriers, the lowest. */
  private static final int IN_FOCUS = 4;

  final List<PlacedBarrier> barriers = new ArrayList<>();
  private final int[] focus = new int[IN_FOCUS];
  private final double[] heights = new double[IN_FOCUS];
  private int focused;
  private double time;

  /** Returns the barriers, to be changed between steps. */
  public List<PlacedBarrier> barriers() {
    return barriers;
  }

  /** Starts a step. */
  public void begin(double now) {
    time = now;
  }

  /** Returns a barrier's shift. One that is defined only for the near future stays as it is now. */
  double shift(PlacedBarrier barrier, double ahead) {
    double shift = barrier.shift().at(time + ahead);
    return Double.isFinite(shift) ? shift : barrier.shift().at(time);
  }

  /** Returns h + lambda; for a table that does not hold h, its barrier stands in. */
  double clearance(PlacedBarrier barrier, double[] state, double ahead) {
    if (barrier.function().hasConstraint()) {
      double[] local = barrier.frame().toLocal(state, ahead);
      return barrier.function().constraint(local) + shift(barrier, ahead);
    }
    return height(barrier, state, ahead);
  }

  /** Returns the least clearance of all barriers. */
  double clearance(double[] state, double ahead) {
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < barriers.size(); i++) {
      least = Math.min(least, clearance(barriers.get(i), state, ahead));
    }
    return least;
  }

  private double height(PlacedBarrier barrier, double[] state, double ahead) {
    double[] local = barrier.frame().toLocal(state, ahead);
    return barrier.function().height(local, barrier.frame().placedAxes()) + shift(barrier, ahead);
  }

  /** Returns the height, and brings the lowest barriers there into focus. */
  double focusOn(double[] state, double ahead) {
    focused = 0;
    for (int i = 0; i < barriers.size(); i++) {
      double height = height(barriers.get(i), state, ahead);
      if (focused < IN_FOCUS || height < heights[IN_FOCUS - 1]) {
        int at = focused < IN_FOCUS ? focused++ : IN_FOCUS - 1;
        for (; at > 0 && height < heights[at - 1]; at--) {
          heights[at] = heights[at - 1];
          focus[at] = focus[at - 1];
        }
        heights[at] = height;
        focus[at] = i;
      }
    }
    return heights[0];
  }

  /** Returns the height among the barriers in focus, or any number up to a bar that it misses. */
  double heightInFocus(double[] state, double ahead, double bar) {
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < focused && least > bar; i++) {
      least = Math.min(least, height(barriers.get(focus[i]), state, ahead));
    }
    return least;
  }

  /** Returns the height as a plan's end: negative in a cell that has no value. */
  double heightAsEnd(double[] state, double ahead) {
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < barriers.size(); i++) {
      double height = height(barriers.get(i), state, ahead);
      boolean uncertified = barriers.get(i).function().wasUncertified();
      least = Math.min(least, uncertified ? Math.min(height, -Double.MIN_NORMAL) : height);
    }
    return least;
  }
}
