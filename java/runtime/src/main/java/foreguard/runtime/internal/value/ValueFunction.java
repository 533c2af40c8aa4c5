package foreguard.runtime.internal.value;

import foreguard.runtime.QueryStatus;

/**
 * The barrier function H of one obstacle, in its own states. A table supplies it, or the solver. It
 * advises on which input to try. With tables it also says where a plan may end, but never that a
 * path is clear. The defaults are those of a function with a value everywhere.
 *
 * <p>The <em>open</em> axes are those along which the obstacle is placed. The machine may leave the
 * table along them, since it is then merely far away. Nothing here allocates.
 */
public interface ValueFunction {
  /** Returns H, or -infinity where there is none. */
  double value(double[] state);

  /** Returns H where it has a value, and elsewhere a guess that gives a search a slope. */
  Estimate estimate(double[] state, boolean[] open);

  /**
   * Returns H extended to every state and never above h, which a backup policy can always raise.
   */
  default double extendedValue(double[] state, boolean[] open) {
    return value(state);
  }

  /** Returns whether the last {@link #extendedValue} was taken in a cell without a value. */
  default boolean wasUncertified() {
    return false;
  }

  /** Returns H at the nearest point of the grid, or -infinity where there is none. */
  default double valueAtEdge(double[] state) {
    return value(state);
  }

  /** Returns whether a state is beyond the table along an open axis. */
  default boolean isFar(double[] state, boolean[] open) {
    return false;
  }

  /** Moves a state into the grid along the open axes, and returns whether H has a value there. */
  default QueryStatus coverage(double[] state, boolean[] open) {
    return QueryStatus.OK;
  }

  /**
   * Returns whether it is a plane around the present state, with no ridge for a search to cross.
   */
  default boolean isLocallyLinear() {
    return false;
  }

  /** H at a state, or the best guess at it. The next estimate overwrites it. */
  final class Estimate {
    /** H, continued linearly beyond the grid and from the corners that have values; else h. */
    public double value;

    /** The value at the nearest point of the grid. */
    public double atEdge;

    /** About how many cells the state is from those that are certified or open; 0 among them. */
    public double depth;
  }
}
