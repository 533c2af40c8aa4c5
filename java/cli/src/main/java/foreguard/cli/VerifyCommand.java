package foreguard.cli;

import foreguard.Synthesis;
import foreguard.check.Verification;
import foreguard.check.VerificationResult;
import foreguard.internal.disk.OutputFile;
import foreguard.internal.expr.Names;
import foreguard.internal.file.Yaml;
import foreguard.runtime.InvalidInputException;
import foreguard.simulation.Scenario;
import foreguard.simulation.Simulation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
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
      "The exit status is 1 if a run breaks the constraint after a safe first step."
    },
    footer = {
      "  foreguard verify bicycle.npz --runs 1000 -o failure.yaml",
      "  foreguard verify examples/scenarios/bicycle-20-varying.yaml --tune"
    })
final class VerifyCommand extends Subcommand {
  private static final String ADVICE = "The runs are lost, but any synthesis will resume.";
  private static final List<String> SCENARIO_KEYS = List.of("problem", "table", "baseline");

  @Parameters(paramLabel = "TABLE|PROBLEM|SCENARIO", description = "What to verify.")
  private Path file;

  @Option(names = "--runs", paramLabel = "N", description = "How many runs; 200 by default.")
  private @Nullable Integer runs;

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

  @Option(names = "--tune", description = "Finds the least cautious slope and margin that hold.")
  private boolean tune;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FAILURE.yaml",
      description = "Writes the worst failure, if there is one, as a scenario.")
  private @Nullable Path output;

  @Mixin private SetOption overrides;
  @Mixin private Threads threads;

  @Option(names = "--json", description = "Prints the summary as one JSON object.")
  private boolean json;

  VerifyCommand(Terminal terminal) {
    super(terminal);
  }

  @Override
  public Integer call() throws IOException {
    if (disturbances != null && !Set.of("worst", "random").contains(disturbances)) {
      throw new InvalidInputException(
          "--disturbances is "
              + disturbances
              + ". Give worst or random, or an expression in a scenario.");
    }
    VerificationResult result;
    try (var interruption = new Interruption(terminal, ADVICE)) {
      Verification verification =
          verification()
              .onWarning(terminal::warn)
              .synthesis(this::announce)
              .threads(threads.count())
              .progress(new ProgressBar(terminal, "runs"))
              .cancelWhen(interruption);
      if (output != null) {
        requireOutput(output);
      }
      verification = runs == null ? verification : verification.runs(runs);
      verification = period == null ? verification : verification.period(period);
      verification =
          disturbances == null
              ? verification
              : verification.randomDisturbances(disturbances.equals("random"));
      result = tune ? verification.tune() : verification.run();
    }
    if (json) {
      terminal.printJson(summary(result));
    } else {
      terminal.out().write(result.toString());
    }
    if (output != null) {
      save(result, output);
    }
    return (tune ? result.holds() : result.broken() == 0) ? ExitStatus.DONE : ExitStatus.UNSAFE;
  }

  private Verification verification() throws IOException {
    if (Inputs.isTable(file)) {
      overrides.requireNone(file);
      return Verification.of(Inputs.table(file)).source(file, Map.of());
    }
    if (!isScenario()) {
      return Verification.of(overrides.load(file)).source(file, overrides.asMap());
    }
    Scenario scenario = Scenario.load(file, overrides.asMap());

    return Simulation.of(scenario).onWarning(terminal::warn).verification();
  }

  private Synthesis announce(Synthesis synthesis) {
    terminal.note("Synthesizing the table, which later runs will reuse.");
    return synthesis.progress(new ProgressBar(terminal));
  }

  private boolean isScenario() {
    if (!Files.isRegularFile(file)) {
      throw new InvalidInputException(
          file + ": is not a regular file, so its kind cannot be told. Save it to a file first.");
    }
    Set<String> keys = Yaml.load(file).children().keySet();
    return keys.stream().anyMatch(key -> Names.match(key, SCENARIO_KEYS).isPresent());
  }

  private static void requireOutput(Path output) throws IOException {
    OutputFile.requireWritable(output);
    if (!Set.of("yaml", "yml").contains(OutputFile.extension(output))) {
      throw new InvalidInputException(
          output + ": a failure is written as a scenario. Give a name that ends in .yaml.");
    }
  }

  private void save(VerificationResult result, Path scenario) throws IOException {
    if (result.broken() == 0) {
      terminal.note("No run broke the constraint, so " + scenario + " was not written.");
    } else {
      result.saveFailure(scenario);
      terminal.note("To replay the worst failure: foreguard simulate " + scenario);
    }
  }

  private static Map<String, Object> summary(VerificationResult result) {
    Map<String, Object> summary = new LinkedHashMap<>();
    summary.put("runs", result.runs());
    summary.put("refused", result.refused());
    summary.put("broken", result.broken());
    summary.put("min_clearance", result.minClearance());
    summary.put("inner_runs", result.innerRuns());
    summary.put("inner_refused", result.innerRefused());
    summary.put("holds", result.holds());
    summary.put("period", result.period());
    summary.put("duration", result.duration());
    summary.put("slope", result.slope());
    summary.put("margin", result.margin());
    summary.put("worst_start", result.worstStart());
    return summary;
  }
}
