package foreguard.runtime.internal.search;

import static foreguard.runtime.internal.search.Vectors.copy;

import java.util.Arrays;

/** Ways to choose further starts for the local search, given the best input so far. */
final class Restarts {
  /** A sample is worth following if a row has no more than this share of its violation left. */
  private static final double NEARLY_MENDED = 0.1;

  /** How far to the side of the best input to probe, relative to its correction. */
  private static final double BESIDE = 0.5;

  /** A probe is worth following if it has less than this share of the expected violation. */
  private static final double BULGE = 0.8;

  private static final double LEAST_EXPECTED_SHARE = 1e-3;

  private final Query query;
  private final InputSpace space;
  private final LocalSearch local;
  private final Trial start;
  private final double[] low;
  private final double[] high;

  Restarts(Query query, LocalSearch local, int capacity) {
    this.query = query;
    this.local = local;
    space = query.space;
    start = new Trial(space.dimension(), capacity);
    low = new double[space.dimension()];
    high = new double[space.dimension()];
  }

  /** Evaluates one input, without following it. */
  void offer(double[] input) {
    copy(input, start.input);
    query.evaluate(start);
  }

  /** Follows one input to a local optimum. */
  void follow(double[] input) {
    offer(input);
    local.run(start, false);
  }

  /**
   * Spreads starts over a box that holds every input which is better than the best.
   *
   * @param followAll whether to follow even the starts that look hopeless
   */
  void spread(double[][] samples, boolean followAll) {
    double radius = query.best.isFeasible() ? Math.sqrt(query.best.cost) : Double.POSITIVE_INFINITY;
    for (int i = 0; i < low.length; i++) {
      low[i] = space.clamp(i, query.target[i] - radius * space.reach(i));
      high[i] = space.clamp(i, query.target[i] + radius * space.reach(i));
    }
    for (double[] sample : samples) {
      for (int i = 0; i < sample.length; i++) {
        start.input[i] = space.clamp(i, low[i] + sample[i] * (high[i] - low[i]));
      }
      if (!Arrays.equals(start.input, query.origin.input)) {
        query.evaluate(start);
        if (followAll || startMendsSomeRow()) {
          local.run(start, true);
        }
      }
    }
  }

  /** A row that is convex, as on a ridge, and is met within a box, is met at a corner too. */
  private boolean startMendsSomeRow() {
    for (int row = 0; row < query.conditions.count(); row++) {
      double original = query.origin.rows[row];
      if (!(original >= 0) && !(start.rows[row] < NEARLY_MENDED * original)) {
        return true;
      }
    }
    return query.origin.isFeasible();
  }

  /** Starts on the edge of the feasible set, between a feasible best input and the origin. */
  void pullBack() {
    double[] feasible = high;
    double[] infeasible = low;
    copy(query.best.input, feasible);
    copy(query.origin.input, infeasible);
    for (int k = 0; k < query.precision.bisections(); k++) {
      for (int i = 0; i < feasible.length; i++) {
        start.input[i] = (feasible[i] + infeasible[i]) / 2;
      }
      query.evaluate(start);
      copy(start.input, start.isFeasible() ? feasible : infeasible);
    }
    local.run(start, false);
  }

  /**
   * Looks for a neighbouring optimum, past a kink between two cells of a table. At an angle to the
   * best input and as far from the origin, a flat row keeps the share 1 - cos(angle) of its
   * violation. One that keeps less bulges, and may hide a better input.
   */
  void probeBeside() {
    for (int probe = 0; probe < 2 * space.dimension(); probe++) {
      double squared = space.squaredDistance(query.best.input, query.origin.input);
      placeBeside(probe / 2, probe % 2 == 0 ? BESIDE : -BESIDE, squared);
      double share = space.squaredDistance(start.input, query.best.input) / (2 * squared);
      if (share > LEAST_EXPECTED_SHARE) {
        query.evaluate(start);
        if (start.violation < BULGE * share * query.origin.violation) {
          local.run(start, true);
        }
      }
    }
  }

  private void placeBeside(int axis, double offset, double squaredRadius) {
    double[] origin = query.origin.input;
    copy(query.best.input, start.input);
    start.input[axis] += offset * Math.sqrt(squaredRadius) * space.reach(axis);
    double scale = Math.sqrt(squaredRadius / space.squaredDistance(start.input, origin));
    for (int i = 0; i < origin.length; i++) {
      start.input[i] = space.clamp(i, origin[i] + scale * (start.input[i] - origin[i]));
    }
  }
}
