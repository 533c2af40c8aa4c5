package foreguard.simulation;

import foreguard.internal.disk.InputFiles;
import foreguard.internal.disk.OutputFile;
import foreguard.internal.loop.Clock;
import foreguard.internal.loop.ClosedLoop;
import foreguard.internal.loop.LoopFilter;
import foreguard.internal.loop.Outcome;
import foreguard.internal.loop.Step;
import foreguard.runtime.BarrierTable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Runs a scenario's loop and keeps the steps, writes them or only sums them up. */
final class Runner implements AutoCloseable {
  private final Scenario scenario;
  private final Loop loop;
  private final Optional<BarrierTable> table;
  private final boolean filtered;
  private final BooleanSupplier cancelled;
  private final ClosedLoop closedLoop;
  private final LoopFilter filter;
  private final int steps;

  Runner(
      Scenario scenario,
      Optional<BarrierTable> table,
      boolean filtered,
      BooleanSupplier cancelled) {
    this.scenario = scenario;
    this.table = table;
    this.filtered = filtered;
    this.cancelled = cancelled;
    loop = scenario.loop();
    closedLoop = loop.closedLoop(table, filtered);
    filter = closedLoop.filter();
    steps = new Clock(loop.duration(), loop.period()).steps();
  }

  Run keep() {
    List<Step> kept = new ArrayList<>();
    var plans = new KeptPlans(steps, loop.start().size());
    RunSummary summary =
        run(
            step -> {
              kept.add(step);
              if (holdsPlan(step)) {
                plans.offer(step.index(), filter.plan());
              }
            });
    return new Run(scenario, table, kept, plans, summary);
  }

  RunSummary write(Path file) throws IOException {
    var summary = new AtomicReference<RunSummary>();
    InputFiles.requireUnread(file, scenario.files());
    OutputFile.writeText(
        file,
        out -> {
          var csv = new RunCsv(out, scenario);
          try {
            summary.set(run(step -> writeRow(csv, step)));
          } catch (UncheckedIOException e) {
            throw Objects.requireNonNull(e.getCause());
          }
        });
    return Objects.requireNonNull(summary.get());
  }

  RunSummary run(Consumer<Step> listener) {
    List<String> warnings = warningsBefore();
    var tally = new Tally(steps, scenario.isOnline());
    Outcome outcome =
        closedLoop.run(
            loop.plant(),
            loop.startState(),
            loop.duration(),
            loop.controller(),
            step -> {
              stopIfCancelled();
              tally.add(step, holdsPlan(step));
              listener.accept(step);
              return true;
            });
    return tally.finish(outcome, warnings, filtered && loop.filter().plans().orElse(true));
  }

  private List<String> warningsBefore() {
    var warnings = new ArrayList<>(loop.warnings());
    warnings.addAll(filter.warnings(loop.duration(), this::stopIfCancelled));
    return warnings;
  }

  /** After a status that is not safe, the filter shows a course of least harm, which is no plan. */
  private boolean holdsPlan(Step step) {
    return step.status().isSafe() && filter.plan().size() > 0;
  }

  @Override
  public void close() {
    closedLoop.close();
  }

  private void stopIfCancelled() {
    if (cancelled.getAsBoolean()) {
      throw new CancellationException("the run was cancelled");
    }
  }

  private static void writeRow(RunCsv csv, Step step) {
    try {
      csv.write(step);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
