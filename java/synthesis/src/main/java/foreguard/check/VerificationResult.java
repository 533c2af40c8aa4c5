package foreguard.check;

import foreguard.internal.domain.ReportText;
import foreguard.internal.loop.CloudSensor;
import foreguard.internal.loop.Interventions;
import foreguard.internal.loop.LoopFilter;
import foreguard.internal.verify.Experiment;
import foreguard.internal.verify.FailureFile;
import foreguard.internal.verify.FailureFile.Origin;
import foreguard.internal.verify.Ladder;
import foreguard.internal.verify.TrialCounts;
import foreguard.runtime.InvalidInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/** What a {@link Verification} found. {@link #toString} is what the command line prints. */
public final class VerificationResult {
  private final Experiment experiment;
  private final TrialCounts counts;
  private final Optional<Origin> origin;
  private final boolean tuned;
  private final List<Tolerance> tolerances;
  private final LoopFilter.Settings settings;
  private final Map<String, Double> worstStart;

  VerificationResult(
      Experiment experiment,
      TrialCounts counts,
      List<Ladder> ladders,
      Optional<Origin> origin,
      boolean tuned) {
    this.experiment = experiment;
    this.counts = counts;
    this.origin = origin;
    this.tuned = tuned;
    tolerances = ladders.stream().map(Tolerance::of).toList();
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

  /**
   * Returns how many starts the exact filter accepts: that of the same problem with no uncertainty
   * and, online, no disturbances. It is empty if there are no such bounds to leave out.
   */
  public OptionalInt exactAccepted() {
    return experiment.exact().isPresent()
        ? OptionalInt.of(counts.compared().accepted())
        : OptionalInt.empty();
  }

  /**
   * Returns the share of the {@link #exactAccepted} starts that were refused; NaN if there are
   * none.
   */
  public double givenUpShare() {
    return counts.compared().share();
  }

  /**
   * Returns the same share among the starts that were not moved to the safe set's edge. It
   * estimates how much of that set the bounds cost.
   */
  public double givenUpAnywhereShare() {
    return counts.comparedAnywhere().share();
  }

  /** Returns the number of runs in which the filter saw its plant leave the declared bounds. */
  public int beyondBounds() {
    return counts.beyondBounds();
  }

  /**
   * Returns how much error the loop withstands in each constant of f, in delay and in noise. It is
   * empty if uncertainty is declared, a run broke, no inner start was accepted, or the filter was
   * tuned. It has no bearing on {@link #holds}.
   */
  public List<Tolerance> tolerances() {
    return tolerances;
  }

  /**
   * Returns whether no run broke, some were accepted, and few were refused: at most 5 % of the
   * inner starts, or else a fifth by {@link #givenUpAnywhereShare}.
   */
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
    if (counts.compared().accepted() > 0) {
      line(
          text,
          "given up",
          "%s of the %s starts that the exact filter accepts; %s of the %s not moved to the edge",
          counts.compared().givenUp(),
          counts.compared().accepted(),
          counts.comparedAnywhere().givenUp(),
          counts.comparedAnywhere().accepted());
    }
    line(text, "broken", "%s", broken());
    if (!worstStart.isEmpty()) {
      String baseline = experiment.baselineName(counts.worst().run());
      line(text, "least clearance", "%s, under %s", minClearance(), baseline);
      line(text, "from", "%s", ReportText.state(worstStart));
      if (experiment.spec().isUncertain()) {
        line(text, "on the plant", "%s", experiment.plantName(counts.worst().run()));
      }
      line(
          text,
          "corrections",
          "%s",
          Interventions.text(changedShare(), joltShare(), fallbackShare()));
    }
    if (broken() > 0 && !experiment.spec().sensors().isEmpty()) {
      line(text, "sensors", "%s", CloudSensor.ONLY_POINTS);
    }
    if (beyondBounds() > 0) {
      line(text, "beyond bounds", "%s of the runs, as the filter saw their plants", beyondBounds());
    }
    if (!tolerances.isEmpty()) {
      line(text, "withstands", "these errors, one at a time; each is an estimate from a few runs");
      tolerances.forEach(tolerance -> text.append("    ").append(tolerance).append('\n'));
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
