package foreguard.runtime.internal.fallback;

import foreguard.runtime.Axis;
import foreguard.runtime.internal.tape.Tape;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;

/**
 * What each state is to a steady motion. A <em>position</em> is one on which no rate depends, so a
 * motion is the same anywhere along it. A <em>heading</em> is a periodic state on which only the
 * rates of positions depend. All the others are <em>internal</em>, and must come to rest.
 */
public final class StateRoles {
  /** A state is out of its range once it is this share of that beyond it. */
  private static final double BEYOND = 0.1;

  private final List<Axis> axes;
  private final boolean[] position;
  private final boolean[] heading;
  private final double[] widths;
  private final int clock;

  /** Reads the roles from f and, if it is known yet, from the fallback's law. */
  public StateRoles(List<Axis> axes, Tape dynamics, Optional<Tape> law) {
    this(axes, dynamics, law, false);
  }

  /** The same, for a model whose last state may be the time. */
  public StateRoles(List<Axis> axes, Tape dynamics, Optional<Tape> law, boolean isTimed) {
    clock = isTimed ? axes.size() - 1 : -1;
    this.axes = axes;
    widths = widthsOf(axes);
    position = new boolean[axes.size()];
    heading = new boolean[axes.size()];
    IntPredicate ignored = i -> law.filter(tape -> tape.dependsOn(i)).isEmpty();
    for (int i = 0; i < position.length; i++) {
      position[i] = ignored.test(i) && !dynamics.dependsOn(i);
    }
    for (int i = 0; i < position.length; i++) {
      heading[i] = ignored.test(i) && !position[i] && axes.get(i).isPeriodic();
      for (int rate = 0; heading[i] && rate < position.length; rate++) {
        heading[i] = position[rate] || !dynamics.dependsOn(rate, i);
      }
    }
  }

  /** Returns the roles under an f that cannot be read, and so may depend on every state. */
  public StateRoles(List<Axis> axes) {
    clock = -1;
    this.axes = axes;
    widths = widthsOf(axes);
    position = new boolean[axes.size()];
    heading = new boolean[axes.size()];
  }

  /** Returns the number of states. */
  public int count() {
    return position.length;
  }

  /** Returns whether a state is a position. */
  public boolean isPosition(int state) {
    return position[state];
  }

  /** Returns the state that is the time, or -1. It is a position, but no part of any travel. */
  public int clock() {
    return clock;
  }

  /** Returns whether a state is a heading. */
  public boolean isHeading(int state) {
    return heading[state];
  }

  /** Returns a state's range. */
  public Axis axis(int state) {
    return axes.get(state);
  }

  /** Returns a state's scale: the width of its range, unless that is a single point. */
  public double width(int state) {
    return widths[state];
  }

  private static double[] widthsOf(List<Axis> axes) {
    return axes.stream()
        .mapToDouble(
            axis ->
                axis.max() > axis.min()
                    ? axis.max() - axis.min()
                    : Math.max(1, Math.abs(axis.max())))
        .toArray();
  }

  /** Returns a state's most ordinary value: 0 if that is in its range, and else the middle. */
  public double usual(int state) {
    Axis axis = axes.get(state);
    return axis.min() <= 0 && axis.max() >= 0 ? 0 : (axis.min() + axis.max()) / 2;
  }

  /** Returns the length of a change of the state, in the positions alone. */
  public double travel(double[] change) {
    double squared = 0;
    for (int i = 0; i < position.length; i++) {
      squared += position[i] && i != clock ? change[i] * change[i] : 0;
    }
    return Math.sqrt(squared);
  }

  /** Returns by what share of its range the furthest internal state is beyond it, or 0. */
  public double excess(double[] state) {
    double excess = 0;
    for (int i = 0; i < position.length; i++) {
      Axis axis = axes.get(i);
      if (!position[i] && !axis.isPeriodic()) {
        excess =
            Math.max(excess, Math.max(axis.min() - state[i], state[i] - axis.max()) / width(i));
      }
    }
    return excess;
  }

  /**
   * Returns whether no internal state is clearly further beyond its range than at another state.
   */
  public boolean isInRange(double[] state, double[] other) {
    return excess(state) <= BEYOND + excess(other);
  }

  /** Returns whether no internal state is clearly beyond its range. */
  public boolean isInRange(double[] state) {
    return excess(state) <= BEYOND;
  }
}
