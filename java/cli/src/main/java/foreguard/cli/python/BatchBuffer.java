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

  /** The rows whose results are written. */
  private int written;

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

  /** Starts to step the chosen filters. */
  public void start() {
    for (int i = 0, row = 0; i < chosen.length; i++, row += width) {
      chosen[i] = numbers.get(row + CHOSEN) != 0;
      times[i] = numbers.get(row + TIME);
      numbers.get(row + STATE, states[i]).get(row + firstInput, inputs[i]);
    }
    written = 0;
    batch.start(chosen, times, states, inputs, inputs, statuses);
  }

  /** Writes the results of at least the first so many, and returns of how many. */
  public int finish(int count) {
    int reached = batch.finish(count);
    for (; written < reached; written++) {
      numbers.put(written * width + STATUS, chosen[written] ? statuses[written].ordinal() : -1);
      numbers.put(written * width + firstInput, inputs[written]);
    }
    return reached;
  }

  /** Returns whether a plant has left its declared bounds. */
  public boolean exceedsBounds() {
    return filters.stream().anyMatch(filter -> filter.estimate().exceedsBounds());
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
