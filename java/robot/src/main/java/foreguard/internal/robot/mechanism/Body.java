package foreguard.internal.robot.mechanism;

import foreguard.internal.robot.solid.Transform;
import foreguard.internal.robot.solid.Vec;

/**
 * Links that are rigidly joined. The body turns about its own z axis, or slides along it, by {@code
 * multiplier} times the position of the joint {@code coordinate}.
 *
 * @param placement its frame in its parent's, where that position is zero
 */
public record Body(
    int parent, Transform placement, boolean prismatic, int coordinate, double multiplier) {
  /** The first body of every robot, whose frame is the world's. */
  public static final Body BASE = new Body(-1, Transform.IDENTITY, false, -1, 0);

  /** Returns the motion of a joint by an angle or a distance. */
  public static Transform motion(boolean prismatic, Vec axis, double by) {
    return prismatic ? Transform.shift(axis.times(by)) : Transform.turn(axis, by);
  }
}
