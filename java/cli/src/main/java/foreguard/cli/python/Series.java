package foreguard.cli.python;

import foreguard.runtime.HeldPlan;
import foreguard.simulation.Run;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Runs and plans as matrices, with a row for each time. */
@SuppressWarnings("EnumOrdinal") // A test holds Python's enums to the same order.
public final class Series {
  private Series() {}

  /**
   * The time, the clearance, the status's ordinal, 1 if the fallback acts or else 0, the state,
   * baseline, input and barriers.
   */
  public static double[][] ofRun(Run run) {
    return rows(
        run.size(),
        k ->
            join(
                new double[] {
                  run.time(k),
                  run.clearance(k),
                  run.status(k).ordinal(),
                  run.fallbackActs(k) ? 1 : 0
                },
                run.state(k),
                run.baseline(k),
                run.input(k),
                run.barriers(k)));
  }

  /** The time, the state and the input. */
  public static double[][] ofPlan(HeldPlan plan, int states, int inputs) {
    double[] state = new double[states];
    double[] input = new double[inputs];
    return rows(
        plan.size(),
        k -> {
          plan.state(k, state);
          plan.input(k, input);
          return join(new double[] {plan.time(k)}, state, input);
        });
  }

  private static double[][] rows(int count, IntFunction<double[]> row) {
    return IntStream.range(0, count).mapToObj(row).toArray(double[][]::new);
  }

  private static double[] join(double[]... parts) {
    return Arrays.stream(parts).flatMapToDouble(Arrays::stream).toArray();
  }
}
