package foreguard.simulation;

import foreguard.Synthesis;
import foreguard.check.Verification;
import foreguard.internal.cache.TableCache;
import foreguard.internal.loop.ClosedLoop;
import foreguard.internal.loop.LoopFilter;
import foreguard.internal.loop.LoopSpec;
import foreguard.internal.loop.Step;
import foreguard.internal.output.Caveats;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.PlantEstimate;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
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
    Optional<BarrierTable> table = table();
    List<Step> steps = new ArrayList<>();
    var plans = new KeptPlans(periods(), scenario.own.start().length);
    var clouds = new KeptClouds(periods());
    List<PlantEstimate> estimates = new ArrayList<>();
    RunSummary summary =
        simulate(
            table,
            (step, estimate) -> {
              steps.add(step);
              estimate.ifPresent(estimates::add);
            },
            (step, filter) -> {
              clouds.offer(step.index(), filter.clouds());
              if (holdsPlan(step, filter)) {
                plans.offer(step.index(), filter.plan());
              }
            });
    return new Run(scenario, table, steps, estimates, plans, clouds, summary);
  }

  /** Runs the scenario {@link #unfiltered}, and keeps every step. */
  public Run runUnfiltered() {
    return unfiltered().run();
  }

  /** Runs the scenario and keeps no step, so that memory does not grow with the run's length. */
  public RunSummary summarize() {
    return simulate(table(), (step, estimate) -> {}, (step, filter) -> {});
  }

  /** As {@link #summarize()}, and writes each step as it passes, as {@link Run#saveCsv} does. */
  public RunSummary summarize(Path csv) throws IOException {
    Optional<BarrierTable> table = table();
    return RunCsv.write(
        csv, scenario, estimates(), row -> simulate(table, row, (step, filter) -> {}));
  }

  /**
   * Returns a verification with the scenario's obstacles, plant and filter, and with this
   * simulation's cache, listeners and condition to stop.
   */
  public Verification verification() {
    if (!filtered) {
      throw new InvalidInputException("a verification tests the filter; leave out unfiltered()");
    }
    scenario.warnings.forEach(warnings);
    return new Verification(scenario.spec, scenario.source.table())
        .source(scenario.source(), scenario.source.overrides(), scenario.files())
        .cache(cache)
        .synthesis(synthesis)
        .onWarning(warnings)
        .cancelWhen(cancelled);
  }

  private RunSummary simulate(
      Optional<BarrierTable> table,
      BiConsumer<Step, Optional<PlantEstimate>> steps,
      BiConsumer<Step, LoopFilter> views) {
    LoopSpec.OwnRun own = scenario.own;
    List<String> states = scenario.problem().model().stateNames();
    try (var loop = ClosedLoop.of(scenario.spec, table, own.period(), filtered)) {
      var known = new ArrayList<>(scenario.warnings);
      known.addAll(loop.filter().warnings(own.duration(), this::stopIfCancelled));
      var summary = new RunSummary(periods(), scenario.isOnline(), known);
      Predicate<Step> listener =
          step -> {
            stopIfCancelled();
            Optional<PlantEstimate> estimate =
                estimates()
                    ? Optional.of(new KeptEstimate(loop.filter().estimate(), states))
                    : Optional.empty();
            summary.add(step, holdsPlan(step, loop.filter()), estimate);
            steps.accept(step, estimate);
            views.accept(step, loop.filter());
            return true;
          };
      summary.finish(
          loop.run(own.start(), own.duration(), own.newBaseline(), listener),
          filtered && scenario.holdsPlans,
          filtered && !scenario.spec.sensors().isEmpty());
      return summary;
    }
  }

  /** After a status that is not safe, the filter shows the least harm, which is no plan. */
  private static boolean holdsPlan(Step step, LoopFilter filter) {
    return step.status().isSafe() && filter.plan().size() > 0;
  }

  private boolean estimates() {
    return filtered && scenario.estimates;
  }

  private int periods() {
    return ClosedLoop.periods(scenario.own.duration(), scenario.own.period());
  }

  private void stopIfCancelled() {
    if (cancelled.getAsBoolean()) {
      throw new CancellationException("the run was cancelled");
    }
  }

  /** Returns the table that the scenario names, that of its problem, or none if it is online. */
  private Optional<BarrierTable> table() {
    Consumer<String> once = TableCache.withoutRepeats(warnings);
    scenario.spec.problemWarnings().forEach(once);
    Optional<BarrierTable> named = scenario.source.table();
    named.flatMap(Caveats::imported).ifPresent(once);
    if (named.isPresent() || scenario.isOnline()) {
      return named;
    }
    UnaryOperator<Synthesis> settings = usual -> synthesis.apply(usual.cancelWhen(cancelled));
    return Optional.of(new TableCache(cache, once).tableOf(scenario.problem(), settings));
  }
}
