package foreguard.runtime.internal.model;

import foreguard.runtime.Axis;
import foreguard.runtime.Dynamics;
import foreguard.runtime.internal.search.InputSet;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * What a filter knows of its machine: x' = f(x, u, d) with u in U. It is immutable. Evaluating f or
 * U needs working memory, so each filter's state gets its own from the suppliers.
 *
 * @param states the range of each state, which gives it a scale
 * @param dynamics f, with its disturbances if there are any
 * @param uncertainty present if the problem declares any, or has disturbances
 * @param disturbances the bounds of those that its tape takes
 * @param freeStates states on which f is known not to depend
 */
public record Model(
    List<Axis> states,
    Supplier<Dynamics> dynamics,
    Supplier<InputSet> inputSet,
    Optional<Uncertainty> uncertainty,
    List<InputBounds> disturbances,
    List<Integer> freeStates) {
  /**
   * States this far apart, as a share of some range, are not one state that was badly predicted.
   */
  private static final double UNRELATED = 0.1;

  /** Copies the ranges. */
  public Model {
    states = List.copyOf(states);
    disturbances = List.copyOf(disturbances);
    freeStates = List.copyOf(freeStates);
  }

  /** Makes a model about whose plant nothing is declared. */
  public Model(List<Axis> states, Supplier<Dynamics> dynamics, Supplier<InputSet> inputSet) {
    this(states, dynamics, inputSet, Optional.empty(), List.of(), List.of());
  }

  /** Returns the declared bounds of the delay. */
  public Optional<InputBounds> delay() {
    return uncertainty.flatMap(Uncertainty::delay);
  }

  /** Returns by how much a state differs from another in one entry, the short way round. */
  public double difference(int i, double[] one, double[] other) {
    double difference = one[i] - other[i];
    boolean wraps = states.get(i).isPeriodic() && 2 * Math.abs(difference) > width(i);
    return wraps ? Math.IEEEremainder(difference, width(i)) : difference;
  }

  /** Returns each state's scale: the width of its range, or 1 if that is a single point. */
  public double[] scales() {
    return Arrays.stream(widths()).map(width -> width > 0 ? width : 1).toArray();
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
