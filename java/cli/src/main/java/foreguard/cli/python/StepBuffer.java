package foreguard.cli.python;

import foreguard.OnlineFilter;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.SafetyFilter;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;

/** Steps either filter in one call. Its numbers are the state, the baseline and the input. */
@SuppressWarnings("EnumOrdinal") // A test holds Python's enums to the same order.
public final class StepBuffer {
  private interface Stepping {
    FilterStatus step(double time, double[] state, double[] baseline, double[] input);
  }

  private final Stepping filter;
  private final double[] state;
  private final double[] baseline;
  private final double[] input;
  private final DoubleBuffer numbers;

  public StepBuffer(SafetyFilter filter, int states, int inputs) {
    this(filter::step, states, inputs);
  }

  public StepBuffer(OnlineFilter filter, int states, int inputs) {
    this(filter::step, states, inputs);
  }

  private StepBuffer(Stepping filter, int states, int inputs) {
    this.filter = filter;
    state = new double[states];
    baseline = new double[inputs];
    input = new double[inputs];
    numbers = BulkQueries.doubles(ByteBuffer.allocateDirect((states + 2 * inputs) * Double.BYTES));
  }

  public DoubleBuffer numbers() {
    return numbers;
  }

  /** Returns the status's ordinal. */
  public int step(double time) {
    numbers.get(0, state).get(state.length, baseline);
    FilterStatus status = filter.step(time, state, baseline, input);
    numbers.put(state.length + baseline.length, input);
    return status.ordinal();
  }
}
