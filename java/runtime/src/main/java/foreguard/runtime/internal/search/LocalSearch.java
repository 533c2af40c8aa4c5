package foreguard.runtime.internal.search;

import static foreguard.runtime.internal.search.Vectors.copy;

import java.util.Arrays;

/**
 * Follows one start to a local optimum, by solving the linearised problem again and again within a
 * trust region. Every point on the way is offered to the query, which keeps the best.
 */
final class LocalSearch {
  private static final int MAX_HALVINGS = 10;

  /** A start that promises to save less than this share of the best cost so far is given up. */
  private static final double WORTHWHILE = 1e-3;

  private static final double LEAST_STEP = 1e-10;

  private final Query query;
  private final InputSpace space;
  private final LinearModel model;
  private final Trial current;
  private final double[] previous;
  private final double[] next;
  private final double[] lastStep;

  LocalSearch(Query query, int capacity) {
    this.query = query;
    space = query.space;
    model = new LinearModel(query, capacity);
    current = new Trial(space.dimension(), capacity);
    previous = new double[space.dimension()];
    next = new double[space.dimension()];
    lastStep = new double[space.dimension()];
  }

  /**
   * Searches from an evaluated start.
   *
   * @param speculative whether to give up as soon as the start promises nothing better
   */
  void run(Trial start, boolean speculative) {
    current.set(start, query.conditions.count());
    model.clear();
    double radius = 1;
    for (int iteration = 0; iteration < query.precision.iterations(); iteration++) {
      model.linearise(current);
      double violation = model.solve(query.target, current.input, radius, next);
      if (Double.isNaN(violation)) {
        break;
      }
      double cost = space.squaredDistance(next, query.target);
      if (speculative && isFutile(violation, cost)) {
        return;
      }
      if (hasConverged(violation, cost)) {
        return;
      }
      double length = stepLength();
      if (length < LEAST_STEP) {
        break;
      }
      if (turnsBack() && iteration > 1) {
        radius = Math.min(radius, 0.6 * length);
      }
      boolean isLast = radius == 1 && !model.hasOldPlanes() && isNextStepSlight();
      move();
      if (isLast && current.isFeasible()) {
        return;
      }
    }
    project();
  }

  /** Returns whether the search is behind the best, and the next input promises no better. */
  private boolean isFutile(double violation, double cost) {
    return !Arrays.equals(current.input, query.best.input)
        && !promisesMore(query.best, violation, cost, WORTHWHILE);
  }

  private boolean isNextStepSlight() {
    double correction = space.squaredDistance(current.input, query.origin.input);
    double slight = query.precision.slight();
    return space.squaredDistance(next, current.input) < slight * slight * correction;
  }

  private boolean hasConverged(double violation, double cost) {
    boolean asPredicted = current.violation == 0 || violation >= 2 * Trial.VIOLATION_TOLERANCE;
    return asPredicted && !promisesMore(current, violation, cost, query.precision.converged());
  }

  private boolean promisesMore(Trial than, double violation, double cost, double share) {
    if (than.hardViolation > 0) {
      return true;
    }
    double tolerance = 4 * Trial.VIOLATION_TOLERANCE + share * violation;
    if (than.violation > 0 && violation < Math.max(than.violation - tolerance, tolerance)) {
      return true;
    }
    return violation <= than.violation + tolerance && query.isCheaper(cost, than.cost, share);
  }

  private double stepLength() {
    double length = 0;
    for (int i = 0; i < next.length; i++) {
      length = Math.max(length, Math.abs(step(i)));
    }
    return length;
  }

  private double step(int i) {
    return space.width(i) > 0 ? (next[i] - current.input[i]) / space.width(i) : 0;
  }

  private boolean turnsBack() {
    double alignment = 0;
    for (int i = 0; i < next.length; i++) {
      alignment += step(i) * lastStep[i];
      lastStep[i] = step(i);
    }
    return alignment < 0;
  }

  /** Moves to the next input, or part of the way if the rows are NaN there. */
  private void move() {
    boolean wasDefined = current.isDefined();
    copy(current.input, previous);
    copy(next, current.input);
    query.evaluate(current);
    for (int k = 0; k < MAX_HALVINGS && wasDefined && !current.isDefined(); k++) {
      for (int i = 0; i < previous.length; i++) {
        current.input[i] = (current.input[i] + previous[i]) / 2;
      }
      query.evaluate(current);
    }
    model.keepUpperPlanes(current);
  }

  /** Takes Newton steps onto the feasible set, from an iterate that has stopped just outside. */
  private void project() {
    model.clear();
    for (int i = 0; i < query.precision.projections() && !current.isFeasible(); i++) {
      model.linearise(current);
      if (Double.isNaN(model.solve(current.input, current.input, 1, next))) {
        return;
      }
      move();
    }
  }
}
