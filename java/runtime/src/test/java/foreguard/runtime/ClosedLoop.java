package foreguard.runtime;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** Runs a filter against a plant, with a period of 20 ms, and keeps the worst that happened. */
final class ClosedLoop {
  static final double PERIOD = 0.02;
  private static final int EULER_STEPS = 10;

  final double[] state;
  final double[] input = new double[2];
  final Set<FilterStatus> statuses = EnumSet.noneOf(FilterStatus.class);
  double time;
  double leastClearance = Double.POSITIVE_INFINITY;

  private final SafetyFilter filter;
  private final Dynamics plant;

  ClosedLoop(SafetyFilter filter, Dynamics plant, double... start) {
    this.filter = filter;
    this.plant = plant;
    state = start.clone();
  }

  ClosedLoop run(double duration, UnaryOperator<double[]> baseline) {
    return run(duration, baseline, loop -> {});
  }

  ClosedLoop run(
      double duration, UnaryOperator<double[]> baseline, Consumer<ClosedLoop> beforeStep) {
    double[] rate = new double[state.length];
    for (long step = Math.round(duration / PERIOD); step > 0; step--) {
      beforeStep.accept(this);
      List<Barrier> barriers = filter.barriers();
      for (Barrier barrier : barriers) {
        leastClearance = Math.min(leastClearance, barrier.clearance(time, state));
      }
      statuses.add(filter.step(time, state, baseline.apply(state), input));
      for (int k = 0; k < EULER_STEPS; k++) {
        plant.evaluate(state, input, rate);
        for (int i = 0; i < state.length; i++) {
          state[i] += PERIOD / EULER_STEPS * rate[i];
        }
      }
      time += PERIOD;
    }
    return this;
  }
}
