package foreguard.runtime.internal.filter;

import static foreguard.runtime.internal.filter.StepConditions.worse;

import foreguard.runtime.FilterStatus;
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.search.InputSearch;
import foreguard.runtime.internal.search.InputSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The paper's filter, with all the working space that it needs. */
final class FilterStep {
  /** The barrier that binds is the one most violated this share of the way back to the baseline. */
  private static final double BACK_STEP = 1e-2;

  private final InputSet inputSet;
  private final StepConditions conditions;
  private final List<BarrierCondition> barriers = new ArrayList<>();
  private final double[] target;
  private final double[] probe;
  private InputSearch search;
  private double[] rows;
  private int binding = -1;
  private boolean validState;
  private boolean restarts = true;
  private final boolean hasLastWord;

  /** Prepares a filter with no barriers. */
  FilterStep(InputSet inputSet, Predictions predictor, Tuning tuning, int states) {
    this.inputSet = inputSet;
    hasLastWord = !tuning.plans();
    conditions = new StepConditions(inputSet, predictor, tuning, states);
    target = new double[inputSet.space().dimension()];
    probe = new double[target.length];
    rows = new double[conditions.reserve(0)];
    search = new InputSearch(inputSet.space(), conditions, rows.length);
  }

  /** Adds a barrier, and grows the working space so that a step never has to. */
  void add(BarrierCondition barrier) {
    barriers.add(barrier);
    if (conditions.reserve(barriers.size()) > rows.length) {
      rows = new double[conditions.reserve(2 * barriers.size())];
      search = new InputSearch(inputSet.space(), conditions, rows.length);
    }
  }

  /** Sets whether to look beyond a local optimum. A linear model of H has no ridge to cross. */
  void setRestarts(boolean restarts) {
    this.restarts = restarts;
  }

  /** Removes the barrier at a position. */
  void remove(int position) {
    barriers.remove(position);
  }

  /** Returns the position of the barrier that bound in the last step, or -1. */
  int binding() {
    return binding;
  }

  /** Returns whether the last step had a finite time, state and shifts. */
  boolean hasValidState() {
    return validState;
  }

  /** Writes the filtered input. It may be the baseline's own array. */
  FilterStatus run(double time, double[] state, double[] baseline, double[] input) {
    FilterStatus ofState = conditions.begin(time, state, barriers);
    validState = ofState != FilterStatus.INVALID_INPUT;
    FilterStatus status = worse(setTarget(baseline), ofState);
    search.setPersistent(hasLastWord);
    search.setRestarts(restarts);
    binding = -1;
    if (!solve(input)) {
      conditions.evaluate(input, rows);
      binding = mostViolated();
      return worse(status, conditions.explainViolation(rows));
    }
    if (Arrays.equals(input, target)) {
      return status;
    }
    for (int i = 0; i < probe.length; i++) {
      probe[i] = input[i] + BACK_STEP * (inputSet.space().clamp(i, target[i]) - input[i]);
    }
    conditions.evaluate(probe, rows);
    binding = mostViolated();
    return worse(status, FilterStatus.CORRECTED);
  }

  /** Copies the baseline, with a number within the bounds in place of NaN or an infinity. */
  private FilterStatus setTarget(double[] baseline) {
    for (int i = 0; i < target.length; i++) {
      double wanted = Double.isNaN(baseline[i]) ? inputSet.member()[i] : baseline[i];
      target[i] = Double.isFinite(wanted) ? wanted : inputSet.space().clamp(i, wanted);
    }
    return RungeKutta.isFinite(baseline) ? FilterStatus.UNCHANGED : FilterStatus.INVALID_INPUT;
  }

  /** The next-sample rows seldom bind, so they join the search only if its answer breaks one. */
  private boolean solve(double[] input) {
    conditions.includeNextSample(false);
    boolean feasible = search.solve(target, inputSet.member(), input);
    double least = Math.min(0, leastBarrierRow(search.rows()));
    conditions.includeNextSample(true);
    conditions.evaluate(input, rows);
    if (leastBarrierRow(rows) >= least) {
      conditions.includeNextSample(false);
      return feasible;
    }
    return search.solve(target, inputSet.member(), input);
  }

  private double leastBarrierRow(double[] values) {
    double least = Double.POSITIVE_INFINITY;
    for (int row = conditions.hardCount(); row < conditions.count(); row++) {
      least = Math.min(least, values[row]);
    }
    return least;
  }

  private int mostViolated() {
    int worst = -1;
    for (int row = conditions.hardCount(); row < conditions.count(); row++) {
      if (rows[row] < (worst < 0 ? 0 : rows[worst])) {
        worst = row;
      }
    }
    return worst < 0 ? -1 : barriers.indexOf(conditions.barrierOf(worst));
  }
}
