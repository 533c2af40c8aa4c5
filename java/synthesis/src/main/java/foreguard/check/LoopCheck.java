package foreguard.check;

import foreguard.Problem;
import foreguard.internal.grid.ModelCompiler;
import foreguard.internal.loop.LoopSpec;
import foreguard.internal.verify.Experiment;
import foreguard.internal.verify.SafeStarts;
import foreguard.internal.verify.ShortVerification;
import foreguard.internal.verify.Trial;
import foreguard.internal.verify.TrialCounts;
import foreguard.runtime.BarrierTable;
import java.util.Optional;

/** A short {@link Verification} of a table. */
final class LoopCheck {
  private LoopCheck() {}

  static Finding run(Problem problem, BarrierTable stored, int threads) {
    var draft = new Draft("closed-loop", stored.grid().names());
    LoopSpec subject = LoopSpec.of(problem);
    BarrierTable table = ModelCompiler.complete(stored, problem.definition());
    Optional<SafeStarts> starts = SafeStarts.of(table, subject.obstacles(), () -> false);
    if (starts.isEmpty()) {
      return unmeasured(draft, "no node is safe", "See the finding on coverage.");
    }
    return ShortVerification.run(subject, table, starts.get(), threads)
        .map(done -> judge(draft, done.experiment(), done.counts()))
        .orElseGet(
            () ->
                unmeasured(draft, "one run would take too long", "Run verify, and give it time."));
  }

  private static Finding judge(Draft draft, Experiment experiment, TrialCounts counts) {
    draft
        .figure("runs", counts.runs())
        .figure("refused", counts.refused())
        .figure("broken", counts.broken())
        .figure("min_clearance", counts.worst().clearance())
        .figure("period", experiment.period())
        .say(
            "Of %s filtered runs at a period of %s, %s were refused and %s broke the constraint.",
            counts.runs(), experiment.period(), counts.refused(), counts.broken());
    if (counts.refused() < counts.runs()) {
      draft.say("The least clearance is %s.", counts.worst().clearance());
    }
    return draft
        .at(counts.broken() > 0 ? Trial.startOf(experiment, counts.worst().run()) : null)
        .failIf(
            counts.broken() > 0,
            "Mend the findings above. To see the run, use verify --period %s -o failure.yaml.",
            Double.toString(experiment.period()))
        .warnIf(
            counts.isTimid(),
            "The filter finds no plan from states that the table calls safe. Mend the findings"
                + " above, and count the refusals with verify.")
        .done();
  }

  private static Finding unmeasured(Draft draft, String cause, String advice) {
    return draft.figure("runs", 0).say("Not measured, as %s.", cause).warnIf(true, advice).done();
  }
}
