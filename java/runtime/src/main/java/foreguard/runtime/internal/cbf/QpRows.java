package foreguard.runtime.internal.cbf;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.search.Conditions;
import foreguard.runtime.internal.search.InputSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * All the rows of one step: those of U, a look-ahead row and a coverage row for each active
 * barrier, and then the next-sample rows.
 */
final class QpRows implements Conditions {
  private static final int MOST_ROWS_PER_BARRIER = 3;

  private final Predictor predictor;
  private final InputSet inputSet;
  private final Tuning tuning;
  private final ArrayList<BarrierCondition> active = new ArrayList<>();
  private final ArrayList<BarrierCondition> sampled = new ArrayList<>();
  private final double[] state;
  private final double[] stateAhead;
  private final double[] nextState;
  private int sampledRows;

  /** For each sampled barrier that is active, its coverage row. */
  private int[] coverageRows = {};

  /** The rows under one case of the disturbances. */
  private double[] caseRows = {};

  QpRows(Predictor predictor, Tuning tuning) {
    this.predictor = predictor;
    inputSet = predictor.inputSet();
    this.tuning = tuning;
    state = predictor.newState();
    stateAhead = predictor.newState();
    nextState = predictor.newState();
  }

  /** Makes room for some barriers, and returns the most rows that they can have. */
  int reserve(int barriers) {
    active.ensureCapacity(barriers);
    sampled.ensureCapacity(barriers);
    coverageRows = new int[Math.max(barriers, coverageRows.length)];
    int most = inputSet.count() + MOST_ROWS_PER_BARRIER * barriers;
    caseRows = new double[Math.max(most, caseRows.length)];
    return most;
  }

  /** Starts a step. Returns NONE, or the worst that is wrong at this time and state. */
  Fault begin(double time, double[] now, List<BarrierCondition> barriers) {
    copy(now, state);
    active.clear();
    sampled.clear();
    boolean valid = Double.isFinite(time) && RungeKutta.isFinite(state);
    Fault fault = valid ? Fault.NONE : Fault.INVALID_INPUT;
    for (int i = 0; i < barriers.size(); i++) {
      BarrierCondition barrier = barriers.get(i);
      if (valid) {
        fault = fault.orWorse(barrier.begin(time, state, predictor.delay()));
      } else {
        barrier.deactivate();
      }
      if (barrier.hasLookaheadRow()) {
        active.add(barrier);
      }
      if (barrier.hasNextSampleRow()) {
        coverageRows[sampled.size()] = firstSampledRow() - 1;
        sampled.add(barrier);
      }
    }
    return fault;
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
  Fault explainViolation(double[] rows) {
    Fault fault = Fault.INFEASIBLE;
    for (int row = hardCount(); row < count(); row++) {
      if (Double.isNaN(rows[row])) {
        return Fault.INVALID_INPUT;
      }
      if (row < firstSampledRow() && (row - hardCount()) % 2 == 1 && rows[row] < 0) {
        fault = fault.orWorse(barrierOf(row).lackOfCoverage(stateAhead, tuning.lookahead()));
        if (sampledRows > 0) {
          fault = fault.orWorse(barrierOf(row).lackOfCoverage(nextState, tuning.period()));
        }
      }
    }
    return fault;
  }

  @Override
  public int count() {
    return firstSampledRow() + sampledRows;
  }

  @Override
  public int hardCount() {
    return inputSet.count();
  }

  /** Each row takes the case of the disturbances that is worst for it. */
  @Override
  public void evaluate(double[] input, double[] rows) {
    inputSet.evaluate(input, rows);
    evaluateCase(0, input, rows);
    for (int k = 1; k < predictor.integrator().cases(); k++) {
      evaluateCase(k, input, caseRows);
      for (int row = hardCount(); row < count(); row++) {
        rows[row] = Math.min(rows[row], caseRows[row]);
      }
    }
  }

  private void evaluateCase(int index, double[] input, double[] rows) {
    predictor.integrator().select(index);
    if ((!active.isEmpty() && !predict(input, tuning.lookahead(), stateAhead))
        || (sampledRows > 0 && !predict(input, tuning.period(), nextState))) {
      Arrays.fill(rows, hardCount(), count(), Double.NaN);
      return;
    }
    for (int i = 0; i < active.size(); i++) {
      active.get(i).writeLookahead(stateAhead, rows, hardCount() + 2 * i);
    }
    for (int i = 0; i < sampledRows; i++) {
      sampled.get(i).writeNextSample(nextState, rows, firstSampledRow() + i, coverageRows[i]);
    }
  }

  private boolean predict(double[] input, double duration, double[] end) {
    return tuning.substeps() > 0
        ? predictor.integrator().advance(state, input, duration, tuning.substeps(), end)
        : predictor.predict(state, input, duration, end);
  }
}
