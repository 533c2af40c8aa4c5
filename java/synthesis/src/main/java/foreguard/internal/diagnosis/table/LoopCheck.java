package foreguard.internal.diagnosis.table;

import foreguard.Problem;
import foreguard.internal.diagnosis.FindingBuilder;
import foreguard.internal.loop.LoopSpec;
import foreguard.internal.modeltapes.ModelCompiler;
import foreguard.internal.verify.Experiment;
import foreguard.internal.verify.SafeStarts;
import foreguard.internal.verify.TableFilterFactory;
import foreguard.internal.verify.TrialCounts;
import foreguard.internal.verify.TrialRunner;
import foreguard.runtime.BarrierTable;
import java.util.Optional;

/**
 * The first runs of a table's verification: as many as a fixed amount of work allows. Work is
 * estimated in the tape instructions of the filter's calls of f, so it does not depend on a clock.
 */
public final class LoopCheck {
  /** No further batch starts once this much work is done. */
  private static final double WORK = 6e7;

  /** What a call of f costs besides its instructions. */
  private static final int OVERHEAD = 10;

  private static final int BATCH = 4;
  private static final int MOST_RUNS = 32;

  /** The period grows until this many runs would fit, if each step simulated one plan. */
  private static final int PLANNED_RUNS = 16;

  /** The plans that a step simulates on average, when a controller drives at the constraint. */
  private static final double PLANS_PER_STEP = 3;

  private LoopCheck() {}

  public static FindingBuilder run(Problem problem, BarrierTable stored, int threads) {
    var finding = new FindingBuilder("closed-loop", stored.grid().names()).figure("runs", 0);
    LoopSpec spec = LoopSpec.of(problem);
    BarrierTable table = ModelCompiler.complete(stored, problem.definition());
    Optional<SafeStarts> starts = SafeStarts.of(table, spec.obstacles(), () -> false);
    if (starts.isEmpty()) {
      return finding.unmeasured("no node is safe", "See the finding on coverage.");
    }
    int call = spec.plant().dynamics().instructionCount() + OVERHEAD;
    double steps = WORK / (4.0 * call * problem.steps() * problem.definition().substeps());
    var factory = new TableFilterFactory(table, starts.get());
    double period = Experiment.usualPeriod(spec, factory);
    double duration = Experiment.duration(spec, period);
    while (PLANNED_RUNS * duration / period > steps
        && 2 * period <= problem.horizon() / problem.steps()) {
      period *= 2;
    }
    int batch = (int) Math.min(BATCH, steps * period / duration);
    if (batch == 0) {
      return finding.unmeasured("one run would take too long", "Run verify, and give it time.");
    }
    var experiment = new Experiment(spec, factory, period, duration);
    var runner = new TrialRunner(batch, threads, done -> {}, () -> false);
    TrialCounts counts = TrialCounts.NONE;
    while (counts.runs() + batch <= MOST_RUNS
        && (counts.runs() - counts.refused()) * PLANS_PER_STEP * duration / period < steps) {
      counts = runner.runMore(experiment, counts);
    }
    return judge(finding, experiment, counts);
  }

  private static FindingBuilder judge(
      FindingBuilder finding, Experiment experiment, TrialCounts counts) {
    finding
        .figure("runs", counts.runs())
        .figure("refused", counts.refused())
        .figure("broken", counts.broken())
        .figure("min_clearance", counts.worst().clearance())
        .figure("period", experiment.period())
        .say(
            "Of %s filtered runs at a period of %s, %s were refused and %s broke the constraint.",
            counts.runs(), experiment.period(), counts.refused(), counts.broken());
    if (counts.refused() < counts.runs()) {
      finding.say("The least clearance is %s.", counts.worst().clearance());
    }
    return finding
        .at(counts.broken() > 0 ? experiment.start(counts.worst().run()) : null)
        .failIf(
            counts.broken() > 0,
            "Mend the findings above. To see the run, use verify --period %s -o failure.yaml.",
            Double.toString(experiment.period()))
        .warnIf(
            counts.refusesTooMany(),
            "The filter finds no plan from states that the table calls safe. Mend the findings"
                + " above, and count the refusals with verify.");
  }
}
