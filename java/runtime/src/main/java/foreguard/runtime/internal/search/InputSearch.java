package foreguard.runtime.internal.search;

import static foreguard.runtime.internal.search.Vectors.copy;

/**
 * Finds the input nearest to a target that meets some conditions, or else the one that violates
 * them least. The feasible set need not be convex or connected.
 *
 * <p>A local search from the target gives a first answer. Anything better lies within the ball of
 * that cost, so further starts are spread over the ball's part of the box. With no feasible input
 * yet, they are spread more densely over all of it. The work is bounded, nothing is allocated, and
 * the result does not depend on earlier searches.
 */
public final class InputSearch {
  /** A target beyond this many ranges from the box is moved in, or rounding would hide the box. */
  private static final double FARTHEST_TARGET = 1e6;

  /** Lattice points along an input, by the number of inputs. */
  private static final int[] COARSE_SIDE = {2, 7, 3, 3, 3};

  private static final int[] FINE_SIDE = {2, 33, 9, 5, 4};

  private final Query query;
  private final InputSpace space;
  private final LocalSearch local;
  private final Trial start;
  private final double[][] coarse;
  private final double[][] fine;
  private final double[] low;
  private final double[] high;

  /** Prepares for conditions of up to {@code capacity} rows. */
  public InputSearch(InputSpace space, Conditions conditions, int capacity) {
    this.space = space;
    query = new Query(space, conditions, capacity);
    local = new LocalSearch(query, capacity);
    start = new Trial(space.dimension(), capacity);
    int free = Math.min(Samples.freeInputs(space), COARSE_SIDE.length - 1);
    coarse = Samples.lattice(space, COARSE_SIDE[free]);
    fine = Samples.lattice(space, FINE_SIDE[free]);
    low = new double[space.dimension()];
    high = new double[space.dimension()];
  }

  /**
   * Writes the best input for a finite target.
   *
   * @param fallback an input that meets the hard rows, if any does
   * @return whether the input meets every row
   */
  public boolean solve(double[] target, double[] fallback, double[] input) {
    begin(target);
    if (!query.origin.isFeasible() || (space.isCoupled() && query.origin.cost > 0)) {
      local.run(query.origin, false);
      if (query.best.hardViolation > 0) {
        copy(fallback, start.input);
        query.evaluate(start);
      }
      explore(coarse);
      if (!query.best.isFeasible()) {
        explore(fine);
      }
    }
    copy(query.best.input, input);
    return query.best.isFeasible();
  }

  /** Returns the rows at the input that {@link #solve} gave. The caller must not change them. */
  public double[] rows() {
    return query.best.rows;
  }

  private void begin(double[] target) {
    for (int i = 0; i < target.length; i++) {
      double inside = space.clamp(i, target[i]);
      double farthest = FARTHEST_TARGET * space.width(i);
      query.origin.input[i] = inside;
      query.target[i] =
          Math.abs(target[i] - inside) <= farthest
              ? target[i]
              : inside + Math.copySign(farthest, target[i] - inside);
    }
    query.begin();
  }

  private void explore(double[][] samples) {
    boundRegion();
    for (double[] sample : samples) {
      for (int i = 0; i < sample.length; i++) {
        start.input[i] = space.clamp(i, low[i] + sample[i] * (high[i] - low[i]));
      }
      query.evaluate(start);
      local.run(start, true);
    }
  }

  /** Sets a box that holds every input which is better than the best so far. */
  private void boundRegion() {
    double radius = Double.POSITIVE_INFINITY;
    if (query.best.isFeasible()) {
      radius = Math.sqrt(query.best.cost);
    }
    for (int i = 0; i < low.length; i++) {
      low[i] = space.clamp(i, query.target[i] - radius * space.reach(i));
      high[i] = space.clamp(i, query.target[i] + radius * space.reach(i));
    }
  }
}
