package foreguard.runtime.internal.search;

/** One search: its target, and the best input that any evaluation has met so far. */
final class Query {
  final InputSpace space;
  final Conditions conditions;
  final double[] target;

  /** The target moved into the box. */
  final Trial origin;

  final Trial best;
  Precision precision = Precision.FINE;

  Query(InputSpace space, Conditions conditions, int capacity) {
    this.space = space;
    this.conditions = conditions;
    target = new double[space.dimension()];
    origin = new Trial(space.dimension(), capacity);
    best = new Trial(space.dimension(), capacity);
  }

  /** Evaluates the origin, and forgets the last search. */
  void begin() {
    origin.evaluate(conditions, space, target);
    best.set(origin, conditions.count());
  }

  void evaluate(Trial trial) {
    trial.evaluate(conditions, space, target);
    if (trial.isBetterThan(best)) {
      best.set(trial, conditions.count());
    }
  }

  /** Returns whether a cost is below another by a share of what the conditions add to it. */
  boolean isCheaper(double cost, double other, double share) {
    return cost < other - share * Math.abs(other - origin.cost);
  }
}
