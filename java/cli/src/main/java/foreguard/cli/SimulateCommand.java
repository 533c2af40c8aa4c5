package foreguard.cli;

import foreguard.cli.console.Quantities;
import foreguard.cli.input.FileKinds;
import foreguard.internal.disk.OutputFile;
import foreguard.internal.loop.Interventions;
import foreguard.internal.output.Json;
import foreguard.internal.output.Numbers;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.PlantEstimate;
import foreguard.simulation.RunSummary;
import foreguard.simulation.Scenario;
import foreguard.simulation.Simulation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code foreguard simulate}. */
@Command(
    description = {
      "Runs a scenario in closed loop, with the safety filter.",
      "The exit status is 1 if the clearance falls below 0."
    },
    footer = {
      "  foreguard simulate examples/scenarios/bicycle-20-varying.yaml -o run.csv",
      "  foreguard simulate examples/scenarios/bicycle-20-varying.yaml --no-filter"
    })
final class SimulateCommand extends Subcommand {
  @Parameters(paramLabel = "SCENARIO", description = "The scenario file.")
  private Path file;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "RUN.csv",
      description = "Writes the run, a row a control period.")
  private @Nullable Path output;

  @Option(names = "--no-filter", description = "Applies the baseline, only kept inside U.")
  private boolean noFilter;

  @Mixin private SetOption overrides;
  @Mixin private SolverOption solver;
  @Mixin private Threads threads;

  @Option(names = "--json", description = "Prints the summary as one JSON object.")
  private boolean json;

  @Override
  void run() throws IOException {
    if (FileKinds.isTable(file)) {
      throw new InvalidInputException(
          file + ": is a table, not a scenario. Name it in a scenario, as table: " + file);
    }
    Scenario scenario = Scenario.load(file, solver.after(overrides));
    if (output != null) {
      OutputFile.requireWritable(output);
    }
    Simulation filtered = simulation(scenario, threads);
    Simulation simulation = noFilter ? filtered.unfiltered() : filtered;
    RunSummary run = output == null ? simulation.summarize() : simulation.summarize(output);
    run.warnings().forEach(terminal::warn);
    if (json) {
      terminal.print(summary(scenario, run).text());
    } else {
      describe(scenario, run);
    }
    unsafe = !run.isSafe();
  }

  private static Json summary(Scenario scenario, RunSummary run) {
    var summary = new Json();
    summary.put("min_clearance", run.minClearance());
    summary.put("min_barrier", run.minBarrier());
    summary.put("infeasible_steps", run.count(FilterStatus.INFEASIBLE));
    summary.put("final", finalState(scenario, run));
    summary.put("safe", run.isSafe());
    summary.put("steps", run.size());
    var statuses = new Json();
    for (FilterStatus status : FilterStatus.values()) {
      statuses.put(status.label(), run.count(status));
    }
    summary.put("statuses", statuses);
    summary.put("changed_share", run.changedShare());
    summary.put("jolt_share", run.joltShare());
    summary.put("fallback_share", run.fallbackShare());
    summary.put(
        "step_seconds",
        new Json().put("mean", run.meanStepSeconds()).put("p99", run.p99StepSeconds()));
    run.estimate().ifPresent(seen -> summary.put("estimate", estimate(scenario, seen)));
    summary.put("warnings", run.warnings());
    return summary;
  }

  private static Json estimate(Scenario scenario, PlantEstimate seen) {
    List<String> states = scenario.problem().model().stateNames();
    Function<IntToDoubleFunction, Map<String, Double>> byState =
        part -> Json.named(states, IntStream.range(0, states.size()).mapToDouble(part).toArray());
    return new Json()
        .put("delay", seen.delay())
        .put("noise", byState.apply(seen::noise))
        .put("gain", byState.apply(seen::gain))
        .put("bias", byState.apply(seen::bias))
        .put("rate_error", byState.apply(seen::rateError))
        .put("exceeds_bounds", seen.exceedsBounds());
  }

  private void describe(Scenario scenario, RunSummary run) throws IOException {
    String statuses =
        Arrays.stream(FilterStatus.values())
            .filter(status -> run.count(status) > 0 || status == FilterStatus.INFEASIBLE)
            .map(status -> Quantities.count(run.count(status)) + " " + status.label())
            .collect(Collectors.joining(", "));
    String last =
        finalState(scenario, run).entrySet().stream()
            .map(state -> state.getKey() + " = " + Numbers.brief(state.getValue()))
            .collect(Collectors.joining(", "));
    terminal.print(
        scenario.name()
            + (noFilter ? ", without the filter: " : ": ")
            + (run.isSafe() ? "safe" : "UNSAFE"));
    terminal.print("  least clearance  " + Numbers.brief(run.minClearance()));
    terminal.print("  least barrier    " + Numbers.brief(run.minBarrier()));
    terminal.print("  steps            " + statuses);
    terminal.print("  final state      " + last);
    terminal.print(
        "  corrections      "
            + Interventions.text(run.changedShare(), run.joltShare(), run.fallbackShare()));
    if (run.estimate().isPresent()) {
      String lines = run.estimate().get().toString();
      terminal.print("  last estimate    " + lines.replace("\n", "\n" + " ".repeat(19)));
    }
  }

  private static Map<String, Double> finalState(Scenario scenario, RunSummary run) {
    return Json.named(scenario.problem().model().stateNames(), run.finalState());
  }
}
