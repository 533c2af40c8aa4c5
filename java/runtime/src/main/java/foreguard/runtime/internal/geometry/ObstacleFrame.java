package foreguard.runtime.internal.geometry;

import foreguard.runtime.InvalidInputException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The map from the world's states to an obstacle's own, in which its barrier function is stated: z
 * = R (x - offset - velocity * ahead), where R turns the states of a pose back by the angle + rate
 * * ahead. An offset or an angle belongs to the time of the next step, and moves on from there at
 * its rate. For one thread.
 */
public final class ObstacleFrame {
  private final List<String> names;

  /** For each of the obstacle's states, its position among the world's. */
  private final int[] sources;

  private final boolean[] placed;
  private final double[] offsets;
  private final double[] velocities;

  /** For each state, and last for the angle: where it was placed, and when; NaN until a step. */
  private final double[] origins;

  private final double[] since;
  private final double[] local;
  private final double[] upper;
  private final double[][] box;
  private final Optional<Rotation> rotation;
  private boolean turned;

  /** Makes a frame that is not yet placed. States are matched by name. */
  public ObstacleFrame(List<String> ownStates, List<String> worldStates) {
    this(ownStates, worldStates, Optional.empty());
  }

  /** The same, for an obstacle that may have a pose, and can then be turned. */
  public ObstacleFrame(
      List<String> ownStates, List<String> worldStates, Optional<PoseStates> pose) {
    if (!worldStates.containsAll(ownStates)) {
      throw new InvalidInputException(
          "the table has the states %s, but the filter has %s; use the same names"
              .formatted(ownStates, worldStates));
    }
    names = ownStates;
    sources = ownStates.stream().mapToInt(worldStates::indexOf).toArray();
    placed = new boolean[sources.length];
    offsets = new double[sources.length];
    velocities = new double[sources.length];
    origins = new double[sources.length + 1];
    since = new double[sources.length + 1];
    upper = new double[sources.length];
    local = new double[sources.length];
    box = new double[][] {local, upper};
    rotation = pose.map(states -> new Rotation(states, ownStates));
  }

  /** Places the frame along one of its states. */
  public void place(String state, double offset, double velocity) {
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
    origins[axis] = offset;
    since[axis] = Double.NaN;
  }

  /** Turns the frame anticlockwise about its origin, which places it along both positions. */
  public void turn(double angle, double rate) {
    if (rotation.isEmpty()) {
      throw new InvalidInputException(
          "a barrier is turned, but its problem has no pose; add one that names the states which"
              + " turn, such as pose: {x: x, y: y, heading: psi}");
    }
    if (!Double.isFinite(angle) || !Double.isFinite(rate)) {
      throw new InvalidInputException(
          "a barrier is turned by %s at the rate %s; give finite numbers".formatted(angle, rate));
    }
    rotation.get().set(angle, rate);
    placed[rotation.get().pairs[0]] = true;
    placed[rotation.get().pairs[1]] = true;
    turned = angle != 0 || rate != 0;
    origins[sources.length] = angle;
    since[sources.length] = Double.NaN;
  }

  /** Starts a step, to whose time all belongs that was placed since the last. */
  public void moveTo(double time) {
    for (int i = 0; i < since.length; i++) {
      since[i] = Double.isNaN(since[i]) ? time : since[i];
    }
    showAt(time);
  }

  /** Makes a time the present one, without a step. What no step has seen stays where it was put. */
  public void showAt(double time) {
    for (int axis = 0; axis < sources.length; axis++) {
      offsets[axis] = moved(axis, velocities[axis], time);
    }
    if (turned) {
      double rate = rotation.get().rate();
      rotation.get().set(moved(sources.length, rate, time), rate);
    }
  }

  private double moved(int i, double rate, double time) {
    return rate == 0 || Double.isNaN(since[i]) ? origins[i] : origins[i] + rate * (time - since[i]);
  }

  /** Returns whether the frame has a velocity, or a rate of turning. */
  public boolean isMoving() {
    boolean moving = turned && rotation.get().rate() != 0;
    for (double velocity : velocities) {
      moving |= velocity != 0;
    }
    return moving;
  }

  /** Returns, for each own state, whether the frame is placed along it. Do not change it. */
  public boolean[] placedAxes() {
    return placed;
  }

  /** Returns the obstacle's own state, some time ahead, in an array that the next call reuses. */
  public double[] toLocal(double[] state, double ahead) {
    for (int axis = 0; axis < sources.length; axis++) {
      local[axis] = state[sources[axis]] - offsets[axis] - velocities[axis] * ahead;
    }
    if (turned) {
      rotation.get().toLocal(local, ahead);
    }
    return local;
  }

  /**
   * Returns the lower and upper corner of a box of own states that holds a box of the world, at all
   * times within a span. The next call reuses the arrays.
   */
  public double[][] toLocal(double[] low, double[] high, double from, double to) {
    for (int axis = 0; axis < sources.length; axis++) {
      double velocity = velocities[axis];
      local[axis] = low[sources[axis]] - offsets[axis] - velocity * (velocity > 0 ? to : from);
      upper[axis] = high[sources[axis]] - offsets[axis] - velocity * (velocity > 0 ? from : to);
    }
    if (turned) {
      rotation.get().toLocal(local, upper, from, to);
    }
    return box;
  }

  /**
   * Returns the speed of a move relative to the frame, over the frame's own: not finite at rest.
   */
  public double slip(double[] from, double[] to, double duration) {
    double relative = 0;
    double own = 0;
    for (int axis = 0; axis < sources.length; axis++) {
      double velocity = velocities[axis] + (turned ? sweep(axis, from) : 0);
      double speed = (to[sources[axis]] - from[sources[axis]]) / duration - velocity;
      relative += placed[axis] ? speed * speed : 0;
      own += velocity * velocity;
    }
    return Math.sqrt(relative / own);
  }

  /** Returns what turning adds to the frame's velocity along an axis, at a state of the world. */
  private double sweep(int axis, double[] state) {
    int x = rotation.get().pairs[0];
    int y = rotation.get().pairs[1];
    double arm = axis == x ? offsets[y] - state[sources[y]] : state[sources[x]] - offsets[x];
    return axis == x || axis == y ? rotation.get().rate() * arm : 0;
  }

  /** Returns where an own state lies in the world now, as a new array in the own states' order. */
  public double[] toWorld(double[] own) {
    double[] state = own.clone();
    if (turned) {
      rotation.get().toWorld(state);
    }
    Arrays.setAll(state, axis -> state[axis] + offsets[axis]);
    return state;
  }
}
