package foreguard.runtime.internal.filter;

import foreguard.runtime.internal.constraint.TerminalSet;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.value.BarrierSet;

/**
 * The terminal set of a filter that has {@linkplain Authority#isLost lost} a direction of its
 * table's U: the states of the tables' safe set from which some input keeps the clearance from
 * falling. A cart that rolls towards a wall without a brake is not in it, however far away it is.
 */
final class Standoff implements TerminalSet {
  private final BarrierSet barriers;
  private final Predictor predictor;
  private final double[] reached;

  Standoff(BarrierSet barriers, Predictor predictor) {
    this.barriers = barriers;
    this.predictor = predictor;
    reached = predictor.newState();
  }

  @Override
  public double depth(double[] state, double ahead) {
    double period = predictor.timing().period();
    double now = barriers.constraints().clearance(state, ahead);
    double rise = Double.NEGATIVE_INFINITY;
    for (double[] input : predictor.inputSet().anchors()) {
      predictor.predictFinely(state, input, period, reached);
      double change = barriers.constraints().clearance(reached, ahead + period) - now;
      rise = change > rise ? change : rise;
    }
    double depth = barriers.depth(state, ahead);
    return rise >= 0 ? depth : Math.min(depth, rise);
  }

  @Override
  public int firstKnot(int end) {
    return barriers.firstKnot(end);
  }
}
