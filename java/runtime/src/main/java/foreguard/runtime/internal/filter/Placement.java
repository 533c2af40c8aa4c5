package foreguard.runtime.internal.filter;

import foreguard.runtime.InvalidInputException;
import java.util.List;

/** Where a table stands among the filter's states, and how it moves. */
public final class Placement {
  private final List<String> names;

  /** For each of the table's states, its position among the filter's. */
  private final int[] sources;

  private final boolean[] placed;
  private final double[] offsets;
  private final double[] velocities;
  private final double[] relative;

  Placement(List<String> tableStates, List<String> filterStates) {
    if (!filterStates.containsAll(tableStates)) {
      throw new InvalidInputException(
          "the table has the states %s, but the filter has %s; use the same names"
              .formatted(tableStates, filterStates));
    }
    names = tableStates;
    sources = tableStates.stream().mapToInt(filterStates::indexOf).toArray();
    placed = new boolean[sources.length];
    offsets = new double[sources.length];
    velocities = new double[sources.length];
    relative = new double[sources.length];
  }

  /** Places the table along one of its states. */
  public void set(String state, double offset, double velocity) {
    int axis = names.indexOf(state);
    if (axis < 0) {
      throw new InvalidInputException(
          "a barrier is placed along '%s', which is not a state; use one of %s"
              .formatted(state, names));
    }
    if (!Double.isFinite(offset) || !Double.isFinite(velocity)) {
      throw new InvalidInputException(
          "a barrier is placed at %s = %s with the velocity %s; give finite numbers"
              .formatted(state, offset, velocity));
    }
    placed[axis] = true;
    offsets[axis] = offset;
    velocities[axis] = velocity;
  }

  boolean[] placedAxes() {
    return placed;
  }

  /** Returns the table's own state, some time ahead, in an array that the next call reuses. */
  double[] relative(double[] state, double ahead) {
    for (int axis = 0; axis < sources.length; axis++) {
      relative[axis] = state[sources[axis]] - offsets[axis] - velocities[axis] * ahead;
    }
    return relative;
  }
}
