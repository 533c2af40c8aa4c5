package foreguard.internal.verify;

import foreguard.Problem;
import foreguard.internal.loop.LoopSpec;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.Dynamics;
import foreguard.runtime.SafetyFilter;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;

/**
 * The first runs of a verification: as many as a fixed amount of work allows. Work is counted in
 * the tape instructions of the filter's calls of f, so the result does not depend on a clock.
 */
public record ShortVerification(Experiment experiment, TrialCounts counts) {
  /** No further batch starts once this much work is done. */
  private static final double WORK = 6e7;

  /** What a call of f costs besides its instructions. */
  private static final int OVERHEAD = 10;

  private static final int BATCH = 4;
  private static final int MOST_RUNS = 32;

  /** The period grows until this many runs would fit, if each step simulated one plan. */
  private static final int PLANNED_RUNS = 16;

  /** Returns nothing if not even one run would fit. */
  public static Optional<ShortVerification> run(
      LoopSpec subject, BarrierTable table, SafeStarts starts, int threads) {
    Problem problem = subject.problem();
    int call = subject.plant().dynamics().instructionCount() + OVERHEAD;
    double steps = WORK / (4.0 * call * problem.steps() * problem.definition().substeps());
    var ground = new TableFilterFactory(table, starts);
    double period = Experiment.usualPeriod(subject, ground);
    double duration = Experiment.duration(subject, period);
    while (PLANNED_RUNS * duration / period > steps
        && 2 * period <= problem.horizon() / problem.steps()) {
      period *= 2;
    }
    int batch = (int) Math.min(BATCH, steps * period / duration);
    if (batch == 0) {
      return Optional.empty();
    }
    var calls = new LongAdder();
    LoopSpec counted = subject.with(filter -> counting(filter, table, calls), subject.sections());
    var experiment = new Experiment(counted, ground, period, duration);
    var campaign = new TrialRunner(batch, threads, done -> {}, () -> false);
    TrialCounts counts = TrialCounts.NONE;
    while (counts.runs() + batch <= MOST_RUNS && calls.doubleValue() * call < WORK) {
      counts = campaign.runMore(experiment, counts);
    }
    return Optional.of(new ShortVerification(experiment, counts));
  }

  private static SafetyFilter.Builder counting(
      SafetyFilter.Builder filter, BarrierTable table, LongAdder calls) {
    Dynamics f = table.newDynamics();
    return filter.dynamics(
        (state, input, rate) -> {
          calls.increment();
          f.evaluate(state, input, rate);
        });
  }
}
