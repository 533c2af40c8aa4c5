package foreguard.simulation;

import foreguard.Synthesis;
import foreguard.check.Verification;
import foreguard.internal.cache.TableCache;
import foreguard.internal.check.Assumptions;
import foreguard.internal.online.OnlineSystem;
import foreguard.internal.output.Caveats;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.InvalidInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * Runs a scenario in closed loop: in each period the baseline's input passes through the safety
 * filter, and is held while the system is integrated by RK4.
 *
 * <pre>{@code
 * Run run = Simulation.of(Scenario.load(Path.of("overtake.yaml"))).run();
 * }</pre>
 *
 * <p>A scenario that names a problem has its table synthesized on first use, and cached by the
 * problem's content and the solver's code. A simulation is immutable: each setting returns a
 * changed copy.
 */
public final class Simulation {
  private final Scenario scenario;
  private final Path cache;
  private final UnaryOperator<Synthesis> synthesis;
  private final Consumer<String> warnings;
  private final BooleanSupplier cancelled;
  private final boolean filtered;

  private Simulation(
      Scenario scenario,
      Path cache,
      UnaryOperator<Synthesis> synthesis,
      Consumer<String> warnings,
      BooleanSupplier cancelled,
      boolean filtered) {
    this.scenario = scenario;
    this.cache = cache;
    this.synthesis = synthesis;
    this.warnings = warnings;
    this.cancelled = cancelled;
    this.filtered = filtered;
  }

  /** Returns a simulation that shares the command line's cache of tables. */
  public static Simulation of(Scenario scenario) {
    return new Simulation(
        scenario, TableCache.usualFolder(), UnaryOperator.identity(), w -> {}, () -> false, true);
  }

  /** Sets the folder in which tables are cached. */
  public Simulation cache(Path folder) {
    return new Simulation(scenario, folder, synthesis, warnings, cancelled, filtered);
  }

  /** Adjusts the synthesis, such as its threads or progress. It is called only if one is needed. */
  public Simulation synthesis(UnaryOperator<Synthesis> settings) {
    return new Simulation(scenario, cache, settings, warnings, cancelled, filtered);
  }

  /** Sets a listener for warnings about the problem and its table. A run holds its own. */
  public Simulation onWarning(Consumer<String> listener) {
    return new Simulation(scenario, cache, synthesis, listener, cancelled, filtered);
  }

  /**
   * Stops the run, and any synthesis, once the condition holds or the thread is interrupted. It
   * then throws a {@link java.util.concurrent.CancellationException}.
   */
  public Simulation cancelWhen(BooleanSupplier condition) {
    return new Simulation(scenario, cache, synthesis, warnings, condition, filtered);
  }

  /** Leaves the filter out: the baseline is only moved to the nearest input in U. */
  public Simulation unfiltered() {
    return new Simulation(scenario, cache, synthesis, warnings, cancelled, false);
  }

  /** Runs the scenario, and keeps every step. */
  public Run run() {
    try (Runner runner = runner()) {
      return runner.keep();
    }
  }

  /** Runs the scenario {@link #unfiltered}, and keeps every step. */
  public Run runUnfiltered() {
    return unfiltered().run();
  }

  /** Runs the scenario and keeps no step, so that memory does not grow with the run's length. */
  public RunSummary summarize() {
    try (Runner runner = runner()) {
      return runner.run(step -> {});
    }
  }

  /** As {@link #summarize()}, and writes each step as it passes, as {@link Run#saveCsv} does. */
  public RunSummary summarize(Path csv) throws IOException {
    try (Runner runner = runner()) {
      return runner.write(csv);
    }
  }

  /**
   * Returns a verification with the scenario's obstacles, plant and filter, and with this
   * simulation's cache, listeners and condition to stop.
   */
  public Verification verification() {
    if (!filtered) {
      throw new InvalidInputException("a verification tests the filter; leave out unfiltered()");
    }
    scenario.loop().warnings().forEach(warnings);
    return scenario
        .verification()
        .cache(cache)
        .synthesis(synthesis)
        .onWarning(warnings)
        .cancelWhen(cancelled);
  }

  private Runner runner() {
    if (scenario.isOnline()) {
      Assumptions.warnings(OnlineSystem.of(scenario.problem().definition()).problem())
          .forEach(warnings);
      return new Runner(scenario, Optional.empty(), filtered, cancelled);
    }
    return new Runner(scenario, Optional.of(table()), filtered, cancelled);
  }

  /** Returns the table that the scenario names, or that of its problem. */
  BarrierTable table() {
    // A synthesis repeats the problem's warnings, which a stored table must give too.
    Set<String> given = new HashSet<>();
    Consumer<String> once =
        warning -> {
          if (given.add(warning)) {
            warnings.accept(warning);
          }
        };
    Assumptions.warnings(scenario.problem().definition()).forEach(once);
    scenario.table().flatMap(Caveats::imported).ifPresent(once);
    return scenario
        .table()
        .orElseGet(
            () ->
                new TableCache(cache, once)
                    .tableOf(scenario.problem(), s -> synthesis.apply(s.cancelWhen(cancelled))));
  }
}
