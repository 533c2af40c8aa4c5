package foreguard.cli;

import foreguard.Problem;
import foreguard.check.Tolerance;
import foreguard.check.Verification;
import foreguard.check.VerificationResult;
import foreguard.cli.console.ProgressBar;
import foreguard.cli.input.FileKinds;
import foreguard.internal.output.Json;
import foreguard.runtime.InvalidInputException;
import foreguard.simulation.Scenario;
import foreguard.simulation.Simulation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code foreguard verify}. */
@Command(
    description = {
      "Runs many closed loops from random safe starts, against the filter.",
      "The plants are drawn from the declared uncertainty. With none, it also estimates how much error the loop withstands.",
      "The exit status is 1 if a run breaks the constraint after a safe first step."
    },
    footer = {
      "  foreguard verify bicycle.npz --runs 1000 -o failure.yaml",
      "  foreguard verify examples/scenarios/bicycle-20-varying.yaml --tune"
    })
final class VerifyCommand extends Subcommand {
  @Parameters(paramLabel = "TABLE|PROBLEM|SCENARIO", description = "What to verify.")
  private Path file;

  @Option(names = "--runs", paramLabel = "N", description = "How many runs; 200 by default.")
  private @Nullable Integer runs;

  @Option(names = "--seed", paramLabel = "N", description = "Picks another series of runs.")
  private int seed;

  @Option(
      names = "--period",
      paramLabel = "P",
      description = "The control period; by default the scenario's, or the filter's own.")
  private @Nullable Double period;

  @Option(
      names = "--disturbances",
      paramLabel = "worst|random",
      description = "How to play the disturbances; by default as the scenario says, or the worst.")
  private @Nullable String disturbances;

  @Option(names = "--no-tolerances", description = "Skips the estimate of the errors withstood.")
  private boolean noTolerances;

  @Option(names = "--tune", description = "Finds the least cautious slope and margin that hold.")
  private boolean tune;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FAILURE.yaml",
      description = "Writes the worst failure, if there is one, as a scenario.")
  private @Nullable Path output;

  @Mixin private SetOption overrides;
  @Mixin private SolverOption solver;
  @Mixin private Threads threads;

  @Option(names = "--json", description = "Prints the summary as one JSON object.")
  private boolean json;

  @Override
  void run() throws IOException {
    if (disturbances != null && !Set.of("worst", "random").contains(disturbances)) {
      throw new InvalidInputException(
          "--disturbances is "
              + disturbances
              + ". Give worst or random, or an expression in a scenario.");
    }
    interruption.listen(terminal, "The runs are lost, but any synthesis will resume.");
    Verification verification =
        verification()
            .onWarning(terminal::warn)
            .synthesis(this::announced)
            .threads(threads.count())
            .progress(new ProgressBar(terminal, "runs"))
            .seed(seed)
            .tolerances(!noTolerances)
            .toleranceProgress(new ProgressBar(terminal, "rounds on wrong plants"))
            .cancelWhen(interruption);
    if (output != null) {
      FileKinds.requireScenarioOutput(output);
    }
    verification = runs == null ? verification : verification.runs(runs);
    verification = period == null ? verification : verification.period(period);
    if (disturbances != null) {
      verification = verification.randomDisturbances(disturbances.equals("random"));
    }
    VerificationResult result = tune ? verification.tune() : verification.run();
    if (json) {
      terminal.print(summary(result).text());
    } else {
      terminal.out().write(result.toString());
    }
    if (output != null && result.broken() == 0) {
      terminal.note("No run broke the constraint, so " + output + " was not written.");
    } else if (output != null) {
      result.saveFailure(output);
      terminal.note("To replay the worst failure: foreguard simulate " + output);
    }
    unsafe = tune ? !result.holds() : result.broken() > 0;
  }

  private Verification verification() throws IOException {
    if (FileKinds.isScenario(file)) {
      Scenario scenario = Scenario.load(file, solver.after(overrides));
      return Simulation.of(scenario).onWarning(terminal::warn).verification();
    }
    if (FileKinds.isTable(file) && solver.isOff()) {
      throw new InvalidInputException(
          file + ": is a table, but --no-solver runs the online filter. Give its problem instead.");
    }
    return FileKinds.isTable(file)
        ? Verification.of(overrides.table(file)).source(file, Map.of())
        : Verification.of(Problem.load(file, solver.after(overrides)))
            .source(file, solver.after(overrides));
  }

  private static Json summary(VerificationResult result) {
    var summary = new Json();
    summary.put("runs", result.runs());
    summary.put("refused", result.refused());
    summary.put("broken", result.broken());
    summary.put("min_clearance", result.minClearance());
    summary.put("inner_runs", result.innerRuns());
    summary.put("inner_refused", result.innerRefused());
    if (result.exactAccepted().isPresent()) {
      summary.put("exact_accepted", result.exactAccepted().getAsInt());
      summary.put("given_up_share", result.givenUpShare());
      summary.put("given_up_anywhere_share", result.givenUpAnywhereShare());
    }
    summary.put("beyond_bounds", result.beyondBounds());
    summary.put("holds", result.holds());
    summary.put("period", result.period());
    summary.put("duration", result.duration());
    summary.put("slope", result.slope());
    summary.put("margin", result.margin());
    summary.put("worst_start", result.worstStart());
    summary.put("changed_share", result.changedShare());
    summary.put("jolt_share", result.joltShare());
    summary.put("fallback_share", result.fallbackShare());
    summary.put("tolerances", result.tolerances().stream().map(VerifyCommand::entry).toList());
    return summary;
  }

  private static Json entry(Tolerance tolerance) {
    return new Json()
        .put("kind", tolerance.kind().label())
        .put("name", tolerance.name())
        .put("withstood", tolerance.withstood())
        .put("runs", tolerance.runs())
        .put("broken", tolerance.broken());
  }
}
