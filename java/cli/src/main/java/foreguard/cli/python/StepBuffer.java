package foreguard.cli.python;

import foreguard.OnlineFilter;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.PlantEstimate;
import foreguard.runtime.SafetyFilter;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;

/**
 * Steps either filter in one call. Its numbers are the state, the baseline, the input, and 1 if the
 * plant has left its declared bounds.
 */
@SuppressWarnings("EnumOrdinal") // A test holds Python's enums to the same order.
public final class StepBuffer {
  private interface Stepping {
    FilterStatus step(double time, double[] state, double[] baseline, double[] input);
  }

  private final Stepping filter;
  private final PlantEstimate estimate;
  private final double[] state;
  private final double[] baseline;
  private final double[] input;
  private final DoubleBuffer numbers;

  public StepBuffer(SafetyFilter filter, int states, int inputs) {
    this(filter::step, filter.estimate(), states, inputs);
  }

  public StepBuffer(OnlineFilter filter, int states, int inputs) {
    this(filter::step, filter.estimate(), states, inputs);
  }

  private StepBuffer(Stepping filter, PlantEstimate estimate, int states, int inputs) {
    this.filter = filter;
    this.estimate = estimate;
    state = new double[states];
    baseline = new double[inputs];
    input = new double[inputs];
    numbers =
        BulkQueries.doubles(ByteBuffer.allocateDirect((states + 2 * inputs + 1) * Double.BYTES));
  }

  public DoubleBuffer numbers() {
    return numbers;
  }

  /** Returns the status's ordinal. */
  public int step(double time) {
    numbers.get(0, state).get(state.length, baseline);
    FilterStatus status = filter.step(time, state, baseline, input);
    numbers
        .put(state.length + baseline.length, input)
        .put(numbers.limit() - 1, estimate.exceedsBounds() ? 1 : 0);
    return status.ordinal();
  }
}
