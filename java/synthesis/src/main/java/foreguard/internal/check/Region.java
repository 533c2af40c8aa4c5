package foreguard.internal.check;

import foreguard.runtime.Grid;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** A box of states to sample. It never grows along a periodic axis. */
public final class Region {
  private final Grid grid;
  private final double[] low;
  private final double[] high;

  /** Makes the box that a grid spans. */
  public Region(Grid grid) {
    this.grid = grid;
    low = new double[grid.dimension()];
    high = new double[grid.dimension()];
    Arrays.setAll(low, i -> grid.axis(i).min());
    Arrays.setAll(high, i -> grid.axis(i).max());
  }

  /** Returns the smallest box that holds this one and the states. */
  public Region including(List<double[]> states) {
    var larger = new Region(grid);
    for (int i = 0; i < low.length; i++) {
      larger.low[i] = low[i];
      larger.high[i] = high[i];
      for (int n = 0; n < states.size() && !grid.axis(i).isPeriodic(); n++) {
        larger.low[i] = Math.min(larger.low[i], states.get(n)[i]);
        larger.high[i] = Math.max(larger.high[i], states.get(n)[i]);
      }
    }
    return larger;
  }

  /** Returns a box twice as wide, about the same centre. */
  public Region doubled() {
    double[] below = new double[low.length];
    double[] above = new double[low.length];
    Arrays.setAll(below, i -> low[i] - (high[i] - low[i]) / 2);
    Arrays.setAll(above, i -> high[i] + (high[i] - low[i]) / 2);
    return including(List.of(below, above));
  }

  /** Returns a uniformly random state. */
  public double[] sample(SplittableRandom random) {
    double[] state = new double[low.length];
    Arrays.setAll(state, i -> low[i] + (high[i] - low[i]) * random.nextDouble());
    return state;
  }

  /** Returns a random state of the box, within this share of its width of a given one. */
  public double[] near(double[] state, double share, SplittableRandom random) {
    double[] next = new double[low.length];
    for (int i = 0; i < next.length; i++) {
      double step = share * (high[i] - low[i]) * random.nextDouble(-1, 1);
      next[i] = Math.max(low[i], Math.min(high[i], state[i] + step));
    }
    return next;
  }

  /** Returns the state halfway between two. */
  public static double[] middle(double[] a, double[] b) {
    double[] middle = new double[a.length];
    Arrays.setAll(middle, i -> (a[i] + b[i]) / 2);
    return middle;
  }
}
