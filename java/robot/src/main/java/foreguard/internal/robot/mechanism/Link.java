package foreguard.internal.robot.mechanism;

import foreguard.internal.robot.solid.Mesh;
import foreguard.internal.robot.solid.Transform;

/**
 * A link of the URDF.
 *
 * @param placement its frame in its body's
 * @param shape its geometry in its own frame, which may be empty
 */
public record Link(String name, int body, Transform placement, Mass mass, Mesh shape) {
  /**
   * How a link's mass is spread.
   *
   * @param frame a frame at the centre of mass, in the link's
   * @param tensor the inertia about that centre, in that frame
   */
  public record Mass(double kilograms, Transform frame, Transform tensor) {}
}
