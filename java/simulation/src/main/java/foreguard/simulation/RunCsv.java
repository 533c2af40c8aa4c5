package foreguard.simulation;

import foreguard.internal.disk.InputFiles;
import foreguard.internal.disk.OutputFile;
import foreguard.internal.loop.Step;
import foreguard.internal.output.Columns;
import foreguard.internal.output.CsvWriter;
import foreguard.runtime.PlantEstimate;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** Writes a run as CSV, a step at a time. */
final class RunCsv {
  private RunCsv() {}

  /** Writes the steps that a run hands to its listener, and returns that run's summary. */
  static RunSummary write(
      Path file,
      Scenario scenario,
      boolean estimates,
      Function<BiConsumer<Step, Optional<PlantEstimate>>, RunSummary> run)
      throws IOException {
    InputFiles.requireUnread(file, scenario.files());
    var summary = new AtomicReference<RunSummary>();
    OutputFile.writeText(
        file,
        out -> {
          var csv = new CsvWriter(out);
          writeHeader(csv, scenario, estimates);
          try {
            summary.set(run.apply((step, estimate) -> writeRow(csv, step, estimate)));
          } catch (UncheckedIOException e) {
            throw Objects.requireNonNull(e.getCause());
          }
        });
    return Objects.requireNonNull(summary.get());
  }

  private static void writeHeader(CsvWriter csv, Scenario scenario, boolean estimates)
      throws IOException {
    List<String> states = scenario.problem().model().stateNames();
    List<String> inputs = scenario.problem().model().inputNames();
    var columns = new Columns(Stream.concat(states.stream(), inputs.stream()).toList());
    csv.text(columns.add("t")).texts(states);
    inputs.forEach(name -> csv.text(columns.add("baseline_" + name)));
    csv.texts(inputs);
    for (int i = 0; i < scenario.spec.obstacles().size(); i++) {
      csv.text(columns.add("barrier_" + i));
    }
    csv.text(columns.add("clearance")).text(columns.add("status"));
    csv.text(columns.add("fallback_acts"));
    if (estimates) {
      csv.text(columns.add("estimated_delay"));
      for (String state : states) {
        Stream.of("noise_", "gain_", "bias_", "rate_error_")
            .forEach(part -> csv.text(columns.add(part + state)));
      }
      csv.text(columns.add("exceeds_bounds"));
    }
    csv.endRow();
  }

  private static void writeRow(CsvWriter csv, Step step, Optional<PlantEstimate> estimate) {
    try {
      csv.numbers(step.time()).numbers(step.state());
      csv.numbers(step.baseline()).numbers(step.input()).numbers(step.barriers());
      csv.numbers(step.clearance()).text(step.status().label());
      csv.text(step.fallbackActs() ? "1" : "0");
      if (estimate.isPresent()) {
        PlantEstimate seen = estimate.get();
        csv.numbers(seen.delay());
        for (int i = 0; i < step.state().length; i++) {
          csv.numbers(seen.noise(i), seen.gain(i), seen.bias(i), seen.rateError(i));
        }
        csv.text(seen.exceedsBounds() ? "1" : "0");
      }
      csv.endRow();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
