package foreguard.runtime.internal.filter;

import foreguard.runtime.PlantEstimate;
import foreguard.runtime.internal.backup.BackupPolicy;
import foreguard.runtime.internal.backup.DeadlockResolution;
import foreguard.runtime.internal.backup.FallbackBackup;
import foreguard.runtime.internal.backup.PlanSearch;
import foreguard.runtime.internal.cbf.BackupBarrier;
import foreguard.runtime.internal.cbf.BarrierCondition;
import foreguard.runtime.internal.cbf.CbfQp;
import foreguard.runtime.internal.cbf.Tuning;
import foreguard.runtime.internal.constraint.Obstacle;
import foreguard.runtime.internal.constraint.TerminalSet;
import foreguard.runtime.internal.fallback.FallbackPolicy;
import foreguard.runtime.internal.model.DelayLine;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.search.InputSet;
import foreguard.runtime.internal.value.BarrierSet;
import foreguard.runtime.internal.value.ConstraintValue;
import foreguard.runtime.internal.value.PlacedBarrier;
import foreguard.runtime.internal.verifier.Plan;
import foreguard.runtime.internal.verifier.PlanVerifier;
import foreguard.runtime.internal.watch.Watcher;
import java.util.Optional;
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
  final StandIns standIns;
  final Watcher watcher;

  /** The state at which the present step's input will act. */
  final double[] start;

  private final Tuning tuning;
  private final Optional<BackupBarrier> fallbackBarrier;

  /**
   * Joins the parts. The last three are all that differs between a table's filter and the online
   * one.
   */
  public FilterState(
      Tuning tuning,
      Predictor predictor,
      Optional<FallbackPolicy> fallback,
      BarrierSet barriers,
      TerminalSet terminalSet,
      BackupPolicy backupPolicy,
      DeadlockResolution deadlockResolution) {
    this.tuning = tuning;
    this.barriers = barriers;
    this.backupPolicy = backupPolicy;
    this.deadlockResolution = deadlockResolution;
    // Under declared bounds of the delay, any input may act at first, and the middle stands for
    // all.
    InputSet inputSet = predictor.inputSet();
    double[] idle = predictor.model().delay().isPresent() ? inputSet.middle() : inputSet.member();
    double delay = tuning.delayOf(predictor.model());
    delayLine =
        new DelayLine(
            Watcher.longestDelay(predictor.model(), predictor.timing(), delay),
            tuning.period(),
            idle);
    watcher = new Watcher(predictor, delayLine, fallback, delay, tuning.watches());
    cbfQp = new CbfQp(predictor, tuning);
    // Rest is no refuge from a disturbance, so there the fallback serves only in place of a bad
    // input.
    Optional<FallbackPolicy> planned =
        fallback.filter(unused -> predictor.integrator().cases() == 1);
    verifier =
        new PlanVerifier(
            predictor, delayLine, barriers.constraints(), terminalSet, tuning.allowance(), planned);
    Optional<FallbackBackup> source =
        planned.map(policy -> new FallbackBackup(predictor, policy, barriers, tuning));
    fallbackBarrier = source.map(FallbackBackup::barrier);
    planSearch =
        new PlanSearch(predictor, verifier, backupPolicy, source, deadlockResolution, tuning);
    standIns = new StandIns(predictor, fallback, tuning.plans());
    start = predictor.newState();
  }

  /**
   * Joins the parts of a filter that has no H, and only the fallback's plans. Its QP has only U.
   */
  public static FilterState ofFallback(
      Tuning tuning, Predictor predictor, FallbackPolicy fallback, Obstacle obstacle) {
    var state =
        new FilterState(
            tuning,
            predictor,
            Optional.of(fallback),
            new BarrierSet(),
            TerminalSet.NONE,
            BackupPolicy.NONE,
            DeadlockResolution.NONE);
    state.barriers.add(new PlacedBarrier(new ConstraintValue(obstacle.constraint()), obstacle));
    BackupBarrier barrier = state.fallbackBarrier.orElseThrow();
    barrier.standAlone();
    barrier.add(obstacle);
    return state;
  }

  /** Adds a barrier, and returns its condition in the QP, which also serves as its handle. */
  public BarrierCondition add(PlacedBarrier barrier, DoubleUnaryOperator alpha) {
    var condition = new BarrierCondition(barrier, alpha, tuning);
    barriers.add(barrier);
    cbfQp.add(condition);
    fallbackBarrier.ifPresent(all -> all.add(barrier.obstacle()));
    return condition;
  }

  /** Removes a barrier that it has. */
  public void remove(BarrierCondition barrier) {
    int position = cbfQp.positionOf(barrier);
    barriers.remove(position);
    cbfQp.remove(position);
    fallbackBarrier.ifPresent(all -> all.remove(position));
    planSearch.remove(position);
  }

  /** Returns whether the last baseline was changed for the sake of a barrier that it has. */
  public boolean binds(BarrierCondition barrier) {
    return cbfQp.isAt(planSearch.culprit(), barrier);
  }

  /** Returns whether the fallback shaped the last step's input, or stood in for its baseline. */
  public boolean fallbackActs() {
    return standIns.usedFallback() || planSearch.fallbackActs();
  }

  /** Returns how the plant is taken to differ from the model. */
  public PlantEstimate estimate() {
    return watcher.estimate();
  }

  /** Learns that f has changed. If it did so at a stroke, the last step says nothing of it. */
  public void changeModel(boolean isSudden) {
    verifier.forget();
    if (isSudden) {
      watcher.skip();
    }
  }

  /** Learns whether a cloud is stale, so that no status may be safe. */
  public void setBlind(boolean isBlind) {
    standIns.isBlind = isBlind;
  }

  /** Returns the inputs that were sent. */
  public DelayLine delayLine() {
    return delayLine;
  }

  /** Returns the verifier, which stays at the last step until the next. */
  public PlanVerifier verifier() {
    return verifier;
  }

  /** Returns the state at which the last step's input acts. Do not change it. */
  public double[] start() {
    return start;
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
    standIns.reset();
    watcher.reset();
    verifier.forget();
    backupPolicy.reset();
    deadlockResolution.reset();
  }
}
