package foreguard.simulation;

import foreguard.runtime.HeldPlan;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Some of the plans of a run, thinned so that a long run takes no more room than a short one. */
final class KeptPlans {
  private static final int MAX_PLANS = 1000;
  private static final int MAX_STATES = 100;

  private final NavigableMap<Integer, double[][]> byStep = new TreeMap<>();
  private final int stride;
  private final int dimension;

  KeptPlans(int steps, int dimension) {
    stride = steps / MAX_PLANS + 1;
    this.dimension = dimension;
  }

  /** Keeps the first plan of each stride. */
  void offer(int step, HeldPlan plan) {
    int size = plan.size();
    if (!byStep.isEmpty() && byStep.lastKey() / stride == step / stride) {
      return;
    }
    double[][] states = new double[Math.min(size, MAX_STATES)][dimension];
    for (int i = 0; i < states.length; i++) {
      plan.state((int) ((long) i * (size - 1) / Math.max(1, states.length - 1)), states[i]);
    }
    byStep.put(step, states);
  }

  /** Returns a copy of the plan of the step's stride, or no states if it has none by then. */
  double[][] near(int step) {
    Map.Entry<Integer, double[][]> kept = byStep.floorEntry(step);
    return kept == null || kept.getKey() / stride != step / stride
        ? new double[0][]
        : Arrays.stream(kept.getValue()).map(double[]::clone).toArray(double[][]::new);
  }
}
