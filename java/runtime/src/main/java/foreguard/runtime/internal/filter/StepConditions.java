package foreguard.runtime.internal.filter;

import foreguard.runtime.FilterStatus;
import foreguard.runtime.internal.search.Conditions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * All the rows of one step: those of U, a look-ahead row and a coverage row for each active
 * barrier, and then the next-sample rows.
 */
final class StepConditions implements Conditions {
  private static final int MOST_ROWS_PER_BARRIER = 3;

  private final InputSet inputSet;
  private final Predictor predictor;
  private final Tuning tuning;
  private final ArrayList<BarrierCondition> active = new ArrayList<>();
  private final ArrayList<BarrierCondition> sampled = new ArrayList<>();
  private final double[] state;
  private final double[] stateAhead;
  private final double[] nextState;
  private int sampledRows;

  StepConditions(InputSet inputSet, Predictor predictor, Tuning tuning, int states) {
    this.inputSet = inputSet;
    this.predictor = predictor;
    this.tuning = tuning;
    state = new double[states];
    stateAhead = new double[states];
    nextState = new double[states];
  }

  /** Makes room for some barriers, and returns the most rows that they can have. */
  int reserve(int barriers) {
    active.ensureCapacity(barriers);
    sampled.ensureCapacity(barriers);
    return inputSet.count() + MOST_ROWS_PER_BARRIER * barriers;
  }

  /** Starts a step. Returns UNCHANGED, or the worst that is wrong at this time and state. */
  FilterStatus begin(double time, double[] now, List<BarrierCondition> barriers) {
    System.arraycopy(now, 0, state, 0, state.length);
    active.clear();
    sampled.clear();
    boolean valid = Double.isFinite(time) && Predictor.isFinite(state);
    FilterStatus status = valid ? FilterStatus.UNCHANGED : FilterStatus.INVALID_INPUT;
    for (int i = 0; i < barriers.size(); i++) {
      BarrierCondition barrier = barriers.get(i);
      if (valid) {
        status = worse(status, barrier.begin(time, state));
      } else {
        barrier.deactivate();
      }
      if (barrier.isActive()) {
        active.add(barrier);
      }
      if (barrier.hasNextSampleRow()) {
        sampled.add(barrier);
      }
    }
    return status;
  }

  static FilterStatus worse(FilterStatus a, FilterStatus b) {
    return a.compareTo(b) >= 0 ? a : b;
  }

  /** Chooses whether the next-sample rows are among the rows. They double the cost of each try. */
  void includeNextSample(boolean include) {
    sampledRows = include ? sampled.size() : 0;
  }

  BarrierCondition barrierOf(int row) {
    return row < firstSampledRow()
        ? active.get((row - hardCount()) / 2)
        : sampled.get(row - firstSampledRow());
  }

  private int firstSampledRow() {
    return hardCount() + 2 * active.size();
  }

  /** Returns why the last input that was evaluated gave these rows, some of which it violates. */
  FilterStatus explainViolation(double[] rows) {
    FilterStatus status = FilterStatus.INFEASIBLE;
    for (int row = hardCount(); row < count(); row++) {
      if (Double.isNaN(rows[row])) {
        return FilterStatus.INVALID_INPUT;
      }
      if (row < firstSampledRow() && (row - hardCount()) % 2 == 1 && rows[row] < 0) {
        status = worse(status, barrierOf(row).lackOfCoverage(stateAhead, tuning.lookahead()));
      }
    }
    return status;
  }

  @Override
  public int count() {
    return firstSampledRow() + sampledRows;
  }

  @Override
  public int hardCount() {
    return inputSet.count();
  }

  @Override
  public void evaluate(double[] input, double[] rows) {
    inputSet.evaluate(input, rows);
    if ((!active.isEmpty() && !predictor.predict(state, input, tuning.lookahead(), stateAhead))
        || (sampledRows > 0 && !predictor.predict(state, input, tuning.period(), nextState))) {
      Arrays.fill(rows, hardCount(), count(), Double.NaN);
      return;
    }
    for (int i = 0; i < active.size(); i++) {
      rows[hardCount() + 2 * i] = active.get(i).lookaheadRow(stateAhead);
    }
    for (int i = 0; i < sampledRows; i++) {
      rows[firstSampledRow() + i] = sampled.get(i).nextSampleRow(nextState);
    }
    // Coverage comes last, since it sums what the other rows found.
    for (int i = 0; i < active.size(); i++) {
      rows[hardCount() + 2 * i + 1] = active.get(i).coverageRow();
    }
  }
}
