package foreguard.runtime.internal.fallback;

import java.util.List;

/**
 * Says that a fallback is a robot's, which brakes along a straight line of its joints. The states
 * are the joints' positions and then their speeds, whose rates are affine in the inputs. Under
 * velocity control they are the positions alone, and the robot stops at once.
 *
 * @param decelerations by joint, the most at which it brakes; none under velocity control
 * @param norm the matrix by which a change of the joints' accelerations or velocities counts
 */
@SuppressWarnings("ArrayRecordComponent")
public record Braking(List<Double> decelerations, double[][] norm) {
  /** Returns the number of joints. */
  public int joints() {
    return norm.length;
  }

  /** Returns the usual size of a state's rate. Random torques would overstate a speed's. */
  public double usualRate(int state, Samples samples) {
    int joint = state - joints();
    return joint >= 0 && joint < decelerations.size()
        ? decelerations.get(joint) / 2
        : samples.speed(state);
  }

  /** Returns the first of the states whose rates the inputs set. */
  public int firstDriven() {
    return decelerations.size();
  }
}
