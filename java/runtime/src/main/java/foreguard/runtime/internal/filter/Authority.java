package foreguard.runtime.internal.filter;

import foreguard.runtime.internal.model.Horizon;
import foreguard.runtime.internal.search.InputSet;
import java.util.Arrays;

/**
 * How much is left of the inputs that a table counts on, in a filter whose U is narrower. With half
 * the brake a stop takes twice as long, and H >= 0 at the end of a plan no longer promises one. So
 * plans are made longer in proportion, until they hold the whole manoeuvre.
 *
 * @param share the least, over the directions of the table's U, of the reach that is left
 */
record Authority(double share) {
  static final Authority WHOLE = new Authority(1);

  private static final double LONGEST = 16;
  private static final int BISECTIONS = 12;

  /**
   * Measures the reach from the input nearest to 0, and from the middle of the table's U, since a
   * machine may idle at either: a car with no force, and a drone at half its thrust.
   */
  static Authority of(InputSet table, InputSet own) {
    double[] middle = table.middle();
    double share = 1;
    for (double[] extreme : table.anchors()) {
      share = Math.min(share, reach(own, table.member(), extreme));
      if (holds(own, middle)) {
        share = Math.min(share, Math.max(1 / LONGEST, reach(own, middle, extreme)));
      }
    }
    return new Authority(share);
  }

  /** Returns whether even the longest plan is too short to make up for what is lost. */
  boolean isLost() {
    return share < 1 / LONGEST;
  }

  /** Returns the horizon of the filter's plans. */
  Horizon stretch(Horizon horizon) {
    int steps = (int) Math.ceil(horizon.steps() / Math.max(share, 1 / LONGEST) - 0.01);
    return steps == horizon.steps()
        ? horizon
        : new Horizon(steps * horizon.step(), steps, horizon.substeps());
  }

  /** Returns the share of the way from one input to another that lies in a set. */
  private static double reach(InputSet set, double[] from, double[] to) {
    if (holds(set, to)) {
      return 1;
    }
    double reached = 0;
    double[] point = new double[from.length];
    for (int k = 1; k <= BISECTIONS; k++) {
      double share = reached + Math.scalb(1.0, -k);
      Arrays.setAll(point, i -> from[i] + share * (to[i] - from[i]));
      reached = holds(set, point) ? share : reached;
    }
    return reached;
  }

  private static boolean holds(InputSet set, double[] input) {
    for (int i = 0; i < input.length; i++) {
      if (set.space().clamp(i, input[i]) != input[i]) {
        return false;
      }
    }
    return set.contains(input);
  }
}
