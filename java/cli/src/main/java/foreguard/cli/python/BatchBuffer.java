package foreguard.cli.python;

import foreguard.runtime.FilterBatch;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.SteppedFilter;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.List;

/**
 * Steps a batch of filters in one call. Each filter has a row of numbers: 1 if it is chosen, the
 * time, the status's ordinal, the state, and the baseline, which the input replaces.
 */
@SuppressWarnings("EnumOrdinal") // A test holds Python's enums to the same order.
public final class BatchBuffer {
  private static final int CHOSEN = 0;
  private static final int TIME = 1;
  private static final int STATUS = 2;
  private static final int STATE = 3;

  private final List<SteppedFilter> filters;
  private final FilterBatch batch;
  private final boolean[] chosen;
  private final double[] times;
  private final double[][] states;
  private final double[][] inputs;
  private final FilterStatus[] statuses;
  private final int firstInput;
  private final int width;
  private final DoubleBuffer numbers;

  public BatchBuffer(List<SteppedFilter> filters, int threads, int states, int inputs) {
    int size = filters.size();
    this.filters = filters;
    batch = new FilterBatch(filters, threads);
    chosen = new boolean[size];
    times = new double[size];
    this.states = new double[size][states];
    this.inputs = new double[size][inputs];
    statuses = new FilterStatus[size];
    firstInput = STATE + states;
    width = firstInput + inputs;
    numbers = BulkQueries.doubles(ByteBuffer.allocateDirect(size * width * Double.BYTES));
  }

  public DoubleBuffer numbers() {
    return numbers;
  }

  /** Steps the chosen filters, and returns whether a plant has left its declared bounds. */
  public boolean step() {
    for (int i = 0, row = 0; i < chosen.length; i++, row += width) {
      chosen[i] = numbers.get(row + CHOSEN) != 0;
      times[i] = numbers.get(row + TIME);
      numbers.get(row + STATE, states[i]).get(row + firstInput, inputs[i]);
    }
    batch.step(chosen, times, states, inputs, inputs, statuses);
    boolean exceeds = false;
    for (int i = 0, row = 0; i < chosen.length; i++, row += width) {
      numbers.put(row + STATUS, chosen[i] ? statuses[i].ordinal() : -1);
      numbers.put(row + firstInput, inputs[i]);
      exceeds |= filters.get(i).estimate().exceedsBounds();
    }
    return exceeds;
  }

  /** Resets the chosen filters. */
  public void reset() {
    for (int i = 0; i < chosen.length; i++) {
      if (numbers.get(i * width + CHOSEN) != 0) {
        filters.get(i).reset();
      }
    }
  }
}
