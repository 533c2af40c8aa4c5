package foreguard.runtime.internal.value;

import foreguard.runtime.internal.constraint.ConstraintSet;
import foreguard.runtime.internal.constraint.TerminalSet;
import foreguard.runtime.internal.geometry.ObstacleFrame;
import java.util.ArrayList;
import java.util.List;

/**
 * The barriers of a filter, in the order of its constraints. As a terminal set, it is the tables'
 * common safe set: from a state at which every barrier is at least 0, each table promises a way on.
 */
public final class BarrierSet implements TerminalSet {
  /** A plan must be in the safe set somewhere after this share of its knots. */
  private static final double LATE = 0.75;

  private final ConstraintSet constraints = new ConstraintSet();
  private final List<PlacedBarrier> barriers = new ArrayList<>();

  /** Adds a barrier and its constraint, between steps. */
  public void add(PlacedBarrier barrier) {
    barriers.add(barrier);
    constraints.add(barrier.obstacle());
  }

  /** Removes the barrier at a position and its constraint, between steps. */
  public void remove(int position) {
    barriers.remove(position);
    constraints.remove(position);
  }

  /** Returns the number of barriers. */
  public int size() {
    return barriers.size();
  }

  /** Returns the barrier at a position. */
  public PlacedBarrier get(int position) {
    return barriers.get(position);
  }

  /** Returns their constraints. */
  public ConstraintSet constraints() {
    return constraints;
  }

  /** Returns b of the barrier at a position, {@linkplain ValueFunction#extendedValue extended}. */
  public double value(int position, double[] state, double ahead) {
    PlacedBarrier barrier = barriers.get(position);
    ObstacleFrame frame = barrier.obstacle().frame();
    return barrier.function().extendedValue(frame.toLocal(state, ahead), frame.placedAxes())
        + constraints.shift(barrier.obstacle(), ahead);
  }

  /** Returns the least barrier, which counts as negative in a cell that has no value. */
  @Override
  public double depth(double[] state, double ahead) {
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < barriers.size(); i++) {
      double value = value(i, state, ahead);
      boolean uncertified = barriers.get(i).function().wasUncertified();
      least = Math.min(least, uncertified ? Math.min(value, -Double.MIN_NORMAL) : value);
    }
    return least;
  }

  @Override
  public int firstKnot(int end) {
    return (int) (LATE * end) + 1;
  }
}
