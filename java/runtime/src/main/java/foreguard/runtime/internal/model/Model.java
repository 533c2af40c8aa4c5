package foreguard.runtime.internal.model;

import foreguard.runtime.Axis;
import foreguard.runtime.Dynamics;
import foreguard.runtime.internal.search.InputSet;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * What a filter knows of its machine: x' = f(x, u, d) with u in U. It is immutable. Evaluating f or
 * U needs working memory, so each filter's state gets its own from the suppliers.
 *
 * @param states the range of each state, which gives it a scale
 * @param dynamics f, with its disturbances if there are any
 */
public record Model(List<Axis> states, Supplier<Dynamics> dynamics, Supplier<InputSet> inputSet) {
  /**
   * States this far apart, as a share of some range, are not one state that was badly predicted.
   */
  private static final double UNRELATED = 0.1;

  /** Copies the ranges. */
  public Model {
    states = List.copyOf(states);
  }

  /** Returns whether two states are too far apart for one to be the other, badly predicted. */
  public boolean areUnrelated(double[] one, double[] other) {
    return !(distance(one, other) <= UNRELATED) && !Arrays.equals(one, other);
  }

  /** Returns the largest difference in a state, as a share of its range. */
  public double distance(double[] one, double[] other) {
    double largest = 0;
    for (int i = 0; i < states.size(); i++) {
      double share = width(i) > 0 ? (one[i] - other[i]) / width(i) : 0;
      share = states.get(i).isPeriodic() ? share - Math.rint(share) : share;
      largest = Math.max(largest, Math.abs(share));
    }
    return largest;
  }

  /** Returns the width of each state's range. */
  public double[] widths() {
    return states.stream().mapToDouble(axis -> axis.max() - axis.min()).toArray();
  }

  double width(int state) {
    return states.get(state).max() - states.get(state).min();
  }
}
