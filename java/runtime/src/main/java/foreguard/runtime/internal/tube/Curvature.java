package foreguard.runtime.internal.tube;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.Dynamics;
import foreguard.runtime.internal.model.Predictor;

/**
 * What a linear model misses across a tube's box, from the second differences of f along its sides.
 */
final class Curvature {
  /** Across a side below this share of the range, f counts as straight. */
  private static final double STRAIGHT = 0.03;

  /** A bend that adds less than this share to a radius is left out. */
  private static final double SLIGHT = 1e-3;

  private final Predictor predictor;
  private final boolean[] isFree;
  private final double[] scales;
  private final double[] point;
  private final double[] middle;
  private final double[] above;
  private final double[] below;

  Curvature(Predictor predictor, boolean[] isFree) {
    this.predictor = predictor;
    this.isFree = isFree;
    scales = predictor.model().scales();
    point = predictor.newState();
    middle = predictor.newState();
    above = predictor.newState();
    below = predictor.newState();
  }

  /** Adds it to the box of a knot's rate errors. */
  void addTo(double[] box, Tube tube, int k) {
    Dynamics f = predictor.integrator().dynamics();
    copy(tube.states[k], point);
    boolean hasMiddle = false;
    for (int j = 0; j < point.length; j++) {
      double radius = tube.radii[k][j];
      if (radius > STRAIGHT * scales[j] && !isFree[j]) {
        if (!hasMiddle) {
          f.evaluate(point, tube.inputs[k], middle);
          hasMiddle = true;
        }
        point[j] = tube.states[k][j] + radius;
        f.evaluate(point, tube.inputs[k], above);
        point[j] = tube.states[k][j] - radius;
        f.evaluate(point, tube.inputs[k], below);
        point[j] = tube.states[k][j];
        for (int i = 0; i < point.length; i++) {
          double bend = Math.abs((above[i] + below[i]) / 2 - middle[i]);
          box[i] += bend * tube.duration(k) <= SLIGHT * tube.radii[k][i] ? 0 : bend;
        }
      }
    }
  }
}
