package foreguard.runtime.internal.filter;

import foreguard.runtime.internal.backup.BackupPolicy;
import foreguard.runtime.internal.backup.DeadlockResolution;
import foreguard.runtime.internal.backup.PlanSearch;
import foreguard.runtime.internal.cbf.BarrierCondition;
import foreguard.runtime.internal.cbf.CbfQp;
import foreguard.runtime.internal.cbf.Tuning;
import foreguard.runtime.internal.constraint.TerminalSet;
import foreguard.runtime.internal.model.DelayLine;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.value.BarrierSet;
import foreguard.runtime.internal.value.PlacedBarrier;
import foreguard.runtime.internal.verifier.Plan;
import foreguard.runtime.internal.verifier.PlanVerifier;
import java.util.function.DoubleUnaryOperator;

/**
 * All that changes from one step to the next, for one machine: its obstacles, its plan, the inputs
 * under way, and the working memory of each part. One thread at a time may use it.
 */
public final class FilterState {
  final BarrierSet barriers;
  final DelayLine delayLine;
  final CbfQp cbfQp;
  final BackupPolicy backupPolicy;
  final DeadlockResolution deadlockResolution;
  final PlanSearch planSearch;
  final PlanVerifier verifier;
  final double[] baseline;

  /** The state at which the present step's input will act. */
  final double[] start;

  private final Tuning tuning;

  /**
   * Joins the parts. The last three are all that differs between a table's filter and the online
   * one.
   */
  public FilterState(
      Tuning tuning,
      Predictor predictor,
      BarrierSet barriers,
      TerminalSet terminalSet,
      BackupPolicy backupPolicy,
      DeadlockResolution deadlockResolution) {
    this.tuning = tuning;
    this.barriers = barriers;
    this.backupPolicy = backupPolicy;
    this.deadlockResolution = deadlockResolution;
    delayLine = new DelayLine(tuning.delay(), tuning.period(), predictor.inputSet().member());
    cbfQp = new CbfQp(predictor, tuning);
    verifier = new PlanVerifier(predictor, barriers.constraints(), terminalSet, tuning.allowance());
    planSearch =
        new PlanSearch(predictor, verifier, backupPolicy, deadlockResolution, tuning.reserve());
    baseline = predictor.newInput();
    start = predictor.newState();
  }

  /** Adds a barrier, and returns its condition in the QP, which also serves as its handle. */
  public BarrierCondition add(PlacedBarrier barrier, DoubleUnaryOperator alpha) {
    var condition = new BarrierCondition(barrier, alpha, tuning);
    barriers.add(barrier);
    cbfQp.add(condition);
    return condition;
  }

  /** Removes a barrier that it has. */
  public void remove(BarrierCondition barrier) {
    int position = cbfQp.positionOf(barrier);
    barriers.remove(position);
    cbfQp.remove(position);
    planSearch.remove(position);
  }

  /** Returns whether the last baseline was changed for the sake of a barrier that it has. */
  public boolean binds(BarrierCondition barrier) {
    return cbfQp.isAt(planSearch.culprit(), barrier);
  }

  /** Returns the time of the last step. */
  public double time() {
    return barriers.constraints().time();
  }

  /** Returns the plan of the last step, which may be one of least harm, or empty. */
  public Plan plan() {
    return planSearch.plan();
  }

  /** Forgets all that earlier steps have left. The barriers stay. */
  public void reset() {
    plan().clear();
    delayLine.clear();
    backupPolicy.reset();
    deadlockResolution.reset();
  }
}
