package foreguard.runtime.internal.tube;

import static foreguard.runtime.internal.search.Vectors.copy;

import java.util.Arrays;

/**
 * The cost and the gains at the end of an earlier tube. They take most of Riccati's recursion, and
 * most tubes end in much the same motion. Any gains are sound, since the radii are found under
 * them.
 */
final class EndFeedback {
  /** They serve again if nothing that they depend on differs by this share. */
  private static final double ALIKE = 0.03;

  /** An entry of a transition is rounding below this, in the states' scales. */
  private static final double ROUNDING = 1e-7;

  private final double[] scales;
  private final double[][] toGo;
  private final double[][] gains;

  /** What they were found for, and the same of the tube at hand. */
  private final double[] kept;

  private final double[] asked;

  EndFeedback(double[] scales, int inputs) {
    this.scales = scales;
    int states = scales.length;
    toGo = new double[states][states];
    gains = new double[inputs][states];
    kept = new double[1 + states * (1 + states + inputs) + inputs];
    asked = new double[kept.length];
    forget();
  }

  void forget() {
    Arrays.fill(kept, Double.NaN);
  }

  /** Writes the cost and the gains if they serve for a last knot, and returns whether. */
  boolean recall(
      KnotModel model,
      double[] rooms,
      double[] weights,
      double duration,
      double[][] cost,
      double[][] feedback) {
    int at = 0;
    asked[at++] = duration;
    for (double room : rooms) {
      asked[at++] = room;
    }
    for (int i = 0; i < scales.length; i++) {
      asked[at++] = weights[i] * scales[i] * scales[i];
      for (int l = 0; l < scales.length; l++) {
        asked[at++] = (model.transition[i][l] - (i == l ? 1 : 0)) * scales[l] / scales[i];
      }
      for (int j = 0; j < rooms.length; j++) {
        asked[at++] = model.control[i][j] * rooms[j] / scales[i];
      }
    }
    for (int k = 0; k < kept.length; k++) {
      if (!(Math.abs(asked[k] - kept[k]) <= ALIKE * Math.abs(kept[k]) + ROUNDING)) {
        return false;
      }
    }
    copyRows(toGo, cost);
    copyRows(gains, feedback);
    return true;
  }

  /** Takes those of the knot that it could not recall. */
  void keep(double[][] cost, double[][] feedback) {
    copy(asked, kept);
    copyRows(cost, toGo);
    copyRows(feedback, gains);
  }

  private static void copyRows(double[][] from, double[][] to) {
    for (int i = 0; i < to.length; i++) {
      copy(from[i], to[i]);
    }
  }
}
