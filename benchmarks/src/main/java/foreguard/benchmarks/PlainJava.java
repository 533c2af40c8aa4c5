package foreguard.benchmarks;

import foreguard.runtime.BarrierTable;
import foreguard.runtime.SafetyFilter;

/** The loops that {@code python_overhead.py} times Python's against, as a Java user writes them. */
public final class PlainJava {
  private PlainJava() {}

  /** Fills an array that exists, from points that lie side by side in memory. */
  public static void values(BarrierTable table, double[] points, double[] values) {
    double[] state = new double[table.grid().dimension()];
    for (int row = 0; row < values.length; row++) {
      // With System.arraycopy here, the loop takes twice as long.
      for (int i = 0; i < state.length; i++) {
        state[i] = points[row * state.length + i];
      }
      values[row] = table.value(state);
    }
  }

  /** Steps through recorded states. */
  public static void steps(
      SafetyFilter filter, double[][] states, double[][] baselines, double[][] inputs) {
    for (int k = 0; k < states.length; k++) {
      filter.step(k * filter.period(), states[k], baselines[k], inputs[k]);
    }
  }
}
