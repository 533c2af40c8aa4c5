package foreguard.runtime.internal.value;

import foreguard.runtime.QueryStatus;
import foreguard.runtime.internal.value.TableValueFunction.Reading;

/**
 * What a filter's step reads of a barrier H and its constraint h, in an obstacle's own states. A
 * table supplies it, or a solver. The defaults are those of a barrier that has a value everywhere.
 */
public interface ValueFunction {
  /** Returns H, or -infinity where there is none. */
  double value(double[] state);

  /** Returns H where it has a value, and elsewhere a guess that gives a search a slope. */
  Reading read(double[] state, boolean[] open);

  /** Returns h, or +infinity if it is not known. */
  double constraint(double[] state);

  /** Returns a number that h is nowhere below in a box. */
  double lowerBound(double[] low, double[] high);

  /** Returns whether h is known. */
  default boolean hasConstraint() {
    return true;
  }

  /** Returns what a plan climbs: H, at most h, and continued to every state. */
  default double height(double[] state, boolean[] open) {
    return Math.min(value(state), constraint(state));
  }

  /** Returns whether the last {@link #height} was that of a cell without a value. */
  default boolean wasUncertified() {
    return false;
  }

  /** Returns whether a state is beyond the table along an open axis. */
  default boolean isFar(double[] state, boolean[] open) {
    return false;
  }

  /** Moves a state into the grid along the open axes, and returns whether H has a value there. */
  default QueryStatus coverage(double[] state, boolean[] open) {
    return QueryStatus.OK;
  }
}
