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

  /** A saving of this share of the cost means that another optimum was found. */
  private static final double NEW_OPTIMUM = 0.01;

  /** A row counts as binding with this share of its slack at the origin left. */
  private static final double NEARLY_BINDING = 0.1;

  /** An input is on a row's edge if its slack is below this share of the origin's violation. */
  private static final double ON_EDGE = 0.2;

  /** Lattice points along an input, by the number of inputs. */
  private static final int[] COARSE_SIDE = {2, 7, 3, 3, 3};

  private static final int[] MEDIUM_SIDE = {2, 17, 5, 3, 3};
  private static final int[] FINE_SIDE = {2, 65, 9, 5, 4};

  private static final int MOST_STARTS = 256;

  private final Query query;
  private final InputSpace space;
  private final LocalSearch local;
  private final Restarts restarts;
  private final double[][] coarse;
  private final double[][] medium;
  private final double[][] fine;
  private boolean persistent = true;
  private boolean restarting = true;

  /** Prepares for conditions of up to {@code capacity} rows. */
  public InputSearch(InputSpace space, Conditions conditions, int capacity) {
    this.space = space;
    query = new Query(space, conditions, capacity);
    local = new LocalSearch(query, capacity);
    restarts = new Restarts(query, local, capacity);
    int free = Math.min(InputLattice.freeInputs(space), COARSE_SIDE.length - 1);
    coarse = InputLattice.lattice(space, COARSE_SIDE[free], MOST_STARTS);
    medium = InputLattice.lattice(space, MEDIUM_SIDE[free], MOST_STARTS);
    fine = InputLattice.lattice(space, FINE_SIDE[free], MOST_STARTS);
  }

  /** Sets whether to comb the whole box when a coarse look finds no feasible input. */
  public void setPersistent(boolean persistent) {
    this.persistent = persistent;
  }

  /** Sets whether any further starts follow the local search from the target. */
  public void setRestarts(boolean restarting) {
    this.restarting = restarting;
  }

  /** Sets whether an answer within a few percent of the correction is good enough. */
  public void setRough(boolean isRough) {
    query.precision = isRough ? Precision.ROUGH : Precision.FINE;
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
      if (!restarting) {
        restarts.offer(fallback);
      } else if (query.best.isFeasible()) {
        improve(false);
      } else if (findFeasible(fallback)) {
        restarts.pullBack();
        improve(true);
      }
    }
    copy(query.best.input, input);
    return query.best.isFeasible();
  }

  /**
   * The same, but it stays with the local optimum near a start, such as the last step's answer. So
   * the answer moves little from step to step. Where f saturates, the rows have no slope to follow,
   * and it bisects for their edge.
   */
  public boolean solveNear(double[] target, double[] start, double[] fallback, double[] input) {
    begin(target);
    if (!query.origin.isFeasible() || (space.isCoupled() && query.origin.cost > 0)) {
      restarts.follow(start);
      if (!query.best.isFeasible()) {
        restarts.offer(fallback);
      }
      if (!query.best.isFeasible()) {
        restarts.follow(fallback);
      } else if (!isOnEdge()) {
        restarts.pullBack();
      }
    }
    copy(query.best.input, input);
    return query.best.isFeasible();
  }

  private boolean isOnEdge() {
    boolean onEdge = false;
    for (int row = 0; row < query.conditions.count(); row++) {
      onEdge |= query.best.rows[row] < -ON_EDGE * query.origin.rows[row];
    }
    return onEdge;
  }

  private boolean findFeasible(double[] fallback) {
    if (query.best.hardViolation > 0) {
      restarts.offer(fallback);
    }
    restarts.spread(coarse, true);
    if (!query.best.isFeasible() && persistent) {
      restarts.spread(fine, true);
    }
    return query.best.isFeasible();
  }

  private void improve(boolean wasHardToFind) {
    double cost = query.best.cost;
    boolean thorough = wasHardToFind || isAmongSeveralRows();
    restarts.spread(thorough ? medium : coarse, thorough);
    if (query.isCheaper(query.best.cost, cost, NEW_OPTIMUM)) {
      restarts.pullBack();
      restarts.spread(medium, true);
    }
    restarts.probeBeside();
  }

  /** Several rows can cut the feasible set into slivers, which a coarse look would miss. */
  private boolean isAmongSeveralRows() {
    int rows = 0;
    for (int row = 0; row < query.conditions.count(); row++) {
      double original = query.origin.rows[row];
      rows += original < 0 || query.best.rows[row] < NEARLY_BINDING * original ? 1 : 0;
    }
    return rows > 1;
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
}
