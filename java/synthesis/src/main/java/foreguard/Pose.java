package foreguard;

import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.geometry.PoseStates;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The states that turn with an obstacle, so that one table serves it at any position and angle:
 * {@code Pose.of(x, y).heading(psi)}. It is immutable. A problem checks numerically that its
 * dynamics allow it. Inputs are not named, even where they would turn too.
 */
public final class Pose {
  final PoseStates states;

  Pose(List<String> pairs, Optional<String> heading) {
    states = new PoseStates(pairs, heading);
  }

  /** Returns the pose of a position in the plane. */
  public static Pose of(Expr x, Expr y) {
    return new Pose(List.of(name(x), name(y)), Optional.empty());
  }

  /** Returns this pose with an angle, in radians anticlockwise from the x axis. */
  public Pose heading(Expr angle) {
    return new Pose(states.pairs(), Optional.of(name(angle)));
  }

  /** Returns this pose with one more vector in the world's axes, such as a velocity. */
  public Pose vector(Expr x, Expr y) {
    List<String> pairs = new ArrayList<>(states.pairs());
    pairs.addAll(List.of(name(x), name(y)));
    return new Pose(pairs, states.heading());
  }

  private static String name(Expr state) {
    if (!state.node().isVariable()) {
      throw new InvalidInputException("a pose cannot hold " + state + "; name only states");
    }
    return state.node().name();
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Pose that && states.equals(that.states);
  }

  @Override
  public int hashCode() {
    return states.hashCode();
  }

  @Override
  public String toString() {
    return "Pose" + states.names();
  }
}
