package foreguard.check;

import foreguard.internal.domain.ReportText;
import foreguard.internal.loop.Interventions;
import foreguard.internal.loop.LoopFilter;
import foreguard.internal.verify.Experiment;
import foreguard.internal.verify.FailureFile;
import foreguard.internal.verify.FailureFile.Origin;
import foreguard.internal.verify.TrialCounts;
import foreguard.runtime.InvalidInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;

/** What a {@link Verification} found. {@link #toString} is what the command line prints. */
public final class VerificationResult {
  private final Experiment experiment;
  private final TrialCounts counts;
  private final Optional<Origin> origin;
  private final boolean tuned;
  private final LoopFilter.Settings settings;
  private final Map<String, Double> worstStart;

  VerificationResult(
      Experiment experiment, TrialCounts counts, Optional<Origin> origin, boolean tuned) {
    this.experiment = experiment;
    this.counts = counts;
    this.origin = origin;
    this.tuned = tuned;
    settings = experiment.filter().settings();

    worstStart =
        counts.refused() == counts.runs()
            ? Map.of()
            : ReportText.named(
                experiment.spec().problem().model().stateNames(),
                experiment.start(counts.worst().run()));
  }

  /** Returns the number of runs, the refused ones included. */
  public int runs() {
    return counts.runs();
  }

  /** Returns the number of runs whose first step was not safe. They go no further. */
  public int refused() {
    return counts.refused();
  }

  /**
   * Returns the number of runs whose clearance fell below 0, or was undefined, after a safe step.
   */
  public int broken() {
    return counts.broken();
  }

  /** Returns the number of starts with a barrier above a tenth of the table's largest value. */
  public int innerRuns() {
    return counts.inner();
  }

  /** Returns how many of the {@link #innerRuns} were refused. */
  public int innerRefused() {
    return counts.innerRefused();
  }

  /** Returns whether no run broke, some were accepted, and at most 5 % of inner ones refused. */
  public boolean holds() {
    return counts.broken() == 0 && !counts.refusesTooMany();
  }

  /**
   * Returns the least clearance of the accepted runs, between samples too. It is +infinity if there
   * were none, and NaN if the only failures were undefined clearances.
   */
  public double minClearance() {
    return counts.worst().clearance();
  }

  /** Returns the start of the run with the least clearance; empty if all were refused. */
  public Map<String, Double> worstStart() {
    return Collections.unmodifiableMap(worstStart);
  }

  /**
   * Returns the share of the accepted runs' steps in which an input differs by over 2 % of its
   * range from the baseline, which is taken within the input bounds.
   */
  public double changedShare() {
    return counts.interventions().changedShare();
  }

  /**
   * Returns the share of the accepted runs' steps that jolt: the largest move of an input since the
   * step before, as a share of its range, exceeds the baseline's by over a quarter.
   */
  public double joltShare() {
    return counts.interventions().joltShare();
  }

  /** Returns the share of the accepted runs' steps in which the fallback acted. */
  public double fallbackShare() {
    return counts.interventions().fallbackShare();
  }

  /** Returns the control period of the runs. */
  public double period() {
    return experiment.period();
  }

  /** Returns how long each run lasted. */
  public double duration() {
    return experiment.duration();
  }

  /** Returns the filter's slope in these runs. */
  public double slope() {
    return settings.slope();
  }

  /** Returns the filter's margin in these runs. */
  public double margin() {
    return settings.margin();
  }

  /**
   * Writes the worst broken run as a scenario, which a simulation replays to the same clearance.
   *
   * @throws InvalidInputException if no run broke, or {@link Verification#source} was not given for
   *     a table or problem
   */
  public void saveFailure(Path scenario) throws IOException {
    if (broken() == 0) {
      throw new InvalidInputException("no run broke, so there is no failure; ask broken() first");
    }
    if (origin.isEmpty()) {
      throw new InvalidInputException(
          "a scenario must name its table or problem; give that file to Verification.source");
    }
    FailureFile.write(experiment, counts.worst().run(), origin.get(), scenario);
  }

  @Override
  public String toString() {
    var text = new StringBuilder(experiment.spec().name() + ": " + headline() + "\n");
    line(text, "runs", "%s, each of %s at a period of %s", runs(), duration(), period());
    line(text, "filter", "slope %s, margin %s", slope(), margin());
    line(
        text,
        "refused",
        "%s; %s of the %s starts with H above a tenth of its largest value",
        refused(),
        innerRefused(),
        innerRuns());
    line(text, "broken", "%s", broken());
    if (!worstStart.isEmpty()) {
      String baseline = experiment.baselineName(counts.worst().run());
      line(text, "least clearance", "%s, under %s", minClearance(), baseline);
      line(text, "from", "%s", ReportText.state(worstStart));
      line(
          text,
          "corrections",
          "%s",
          Interventions.text(changedShare(), joltShare(), fallbackShare()));
    }
    return text.toString();
  }

  private String headline() {
    if (holds()) {
      return tuned
          ? ReportText.sentence(
              "the least cautious filter that holds has slope %s, margin %s", slope(), margin())
          : "no run broke the constraint";
    }
    String outcome;
    if (broken() > 0) {
      outcome = "BROKEN in " + broken() + " of " + (runs() - refused()) + " accepted runs";
    } else if (refused() == runs()) {
      outcome = "every start was REFUSED, so nothing is shown";
    } else {
      outcome = "no run broke the constraint, but many starts were REFUSED";
    }
    return tuned ? "NO slope and margin that were tried hold. As given: " + outcome : outcome;
  }

  private static void line(StringBuilder text, String name, String format, Object... values) {
    text.append("  %-17s".formatted(name)).append(ReportText.sentence(format, values)).append('\n');
  }
}
