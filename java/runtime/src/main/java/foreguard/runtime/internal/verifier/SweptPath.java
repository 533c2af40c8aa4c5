package foreguard.runtime.internal.verifier;

import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.tube.Tube;
import java.util.Arrays;

/**
 * The box that the path of a tube swept in each knot, when it was simulated. Far from the
 * constraints, one box around several knots and their radii shows them all clear. Only a knot whose
 * own box is not clear is simulated again, so that the {@link Rollout} can look closer.
 */
final class SweptPath {
  private static final int MOST_KNOTS = 8;

  private final Rollout rollout;

  /** By knot, as {@link Enclosure#swept}. */
  private final double[][] boxes;

  private final double[] joined;
  private final int states;

  /** The first knot that has not been inspected, and how many to try at once. */
  private int next;

  private int stride;

  SweptPath(Rollout rollout, int capacity) {
    this.rollout = rollout;
    states = rollout.state.length;
    boxes = new double[capacity][3 * states];
    joined = new double[3 * states];
  }

  /** Takes the rollout's last hold as a knot of the next tube. */
  void keep(int knot) {
    if (knot < boxes.length) {
      System.arraycopy(rollout.swept(), 0, boxes[knot], 0, joined.length);
    }
  }

  /** Takes a knot at which the path stands still. */
  void keep(int knot, double[] state) {
    for (int i = 0; i < states && knot < boxes.length; i++) {
      boxes[knot][i] = state[i];
      boxes[knot][states + i] = state[i];
      boxes[knot][2 * states + i] = 0;
    }
  }

  /** Starts to inspect a tube, which the rollout does no harm to unless it is not clear. */
  void start(Tube tube, double floor) {
    rollout.start(tube.states[0], 0, floor, 0);
    next = 0;
    stride = 2;
  }

  /** Learns that a knot's radii are known. Returns false once the tube is found not clear. */
  boolean reach(Tube tube, int knot) {
    if (!RungeKutta.isFinite(tube.radii[knot + 1])) {
      return (next == knot || inspect(tube, knot)) && rollout.addHarm(Double.NaN);
    }
    return (knot + 1 - next < stride && knot + 1 < tube.size) || inspect(tube, knot + 1);
  }

  private boolean inspect(Tube tube, int until) {
    int first = next;
    next = until;
    if (skips(tube, first, next)) {
      stride = Math.min(MOST_KNOTS, 2 * stride);
      return true;
    }
    stride = 1;
    boolean isClear = true;
    for (int k = first; k < next && isClear; k++) {
      isClear = (next - first > 1 && skips(tube, k, k + 1)) || rollout.hold(tube, k);
    }
    return isClear;
  }

  private boolean skips(Tube tube, int from, int to) {
    Arrays.fill(joined, 0);
    for (int k = from; k < to; k++) {
      double[] box = boxes[k];
      for (int i = 0; i < states; i++) {
        double radius = Math.max(tube.radii[k][i], tube.radii[k + 1][i]);
        double high = box[states + i] + radius;
        joined[i] = k == from ? box[i] - radius : Math.min(joined[i], box[i] - radius);
        joined[states + i] = k == from ? high : Math.max(joined[states + i], high);
        joined[2 * states + i] += box[2 * states + i];
      }
    }
    return rollout.skip(joined, tube.times[from], tube.times[to]);
  }
}
