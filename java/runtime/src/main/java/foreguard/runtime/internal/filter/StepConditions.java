package foreguard.runtime.internal.filter;

import foreguard.runtime.FilterStatus;
import foreguard.runtime.internal.search.Conditions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** All the rows of one step: those of U, and then those of each active barrier in turn. */
final class StepConditions implements Conditions {
  private static final int COVERAGE = 1;
  private static final int NEXT_SAMPLE = 2;
  private static final int MOST_ROWS_PER_BARRIER = 3;

  private final InputSet inputSet;
  private final Predictor predictor;
  private final Tuning tuning;
  private final ArrayList<BarrierCondition> active = new ArrayList<>();
  private final double[] state;
  private final double[] stateAhead;
  private final double[] nextState;
  private int rowsPerBarrier;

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
    return inputSet.count() + MOST_ROWS_PER_BARRIER * barriers;
  }

  /** Starts a step. Returns UNCHANGED, or the worst that is wrong at this time and state. */
  FilterStatus begin(double time, double[] now, List<BarrierCondition> barriers) {
    System.arraycopy(now, 0, state, 0, state.length);
    active.clear();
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
    }
    return status;
  }

  static FilterStatus worse(FilterStatus a, FilterStatus b) {
    return a.compareTo(b) >= 0 ? a : b;
  }

  /** Chooses whether the next-sample rows are among the rows. They double the cost of each try. */
  void includeNextSample(boolean include) {
    rowsPerBarrier = include ? MOST_ROWS_PER_BARRIER : NEXT_SAMPLE;
  }

  BarrierCondition barrierOf(int row) {
    return active.get((row - hardCount()) / rowsPerBarrier);
  }

  /** Returns why the last input that was evaluated gave these rows, some of which it violates. */
  FilterStatus explainViolation(double[] rows) {
    FilterStatus status = FilterStatus.INFEASIBLE;
    for (int row = hardCount(); row < count(); row++) {
      if (Double.isNaN(rows[row])) {
        return FilterStatus.INVALID_INPUT;
      }
      if ((row - hardCount()) % rowsPerBarrier == COVERAGE && rows[row] < 0) {
        status = worse(status, barrierOf(row).lackOfCoverage(stateAhead, tuning.lookahead()));
      }
    }
    return status;
  }

  @Override
  public int count() {
    return hardCount() + rowsPerBarrier * active.size();
  }

  @Override
  public int hardCount() {
    return inputSet.count();
  }

  @Override
  public void evaluate(double[] input, double[] rows) {
    inputSet.evaluate(input, rows);
    if (active.isEmpty()) {
      return;
    }
    boolean withNext = rowsPerBarrier > NEXT_SAMPLE;
    if (!predictor.predict(state, input, tuning.lookahead(), stateAhead)
        || (withNext && !predictor.predict(state, input, tuning.period(), nextState))) {
      Arrays.fill(rows, hardCount(), count(), Double.NaN);
      return;
    }
    for (int i = 0, row = hardCount(); i < active.size(); i++, row += rowsPerBarrier) {
      BarrierCondition barrier = active.get(i);
      rows[row] = barrier.lookaheadRow(stateAhead);
      if (withNext) {
        rows[row + NEXT_SAMPLE] = barrier.nextSampleRow(nextState);
      }
      rows[row + COVERAGE] = barrier.coverageRow();
    }
  }
}
