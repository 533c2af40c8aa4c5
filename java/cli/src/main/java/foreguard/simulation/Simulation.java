package foreguard.simulation;

import foreguard.Synthesis;
import foreguard.internal.check.Assumptions;
import foreguard.internal.output.Caveats;
import foreguard.runtime.BarrierTable;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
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
 * problem's content and Foreguard's release. A simulation is immutable: each setting returns a
 * changed copy.
 */
public final class Simulation {
  private final Scenario scenario;
  private final Path cache;
  private final UnaryOperator<Synthesis> synthesis;
  private final Consumer<String> warnings;

  private Simulation(
      Scenario scenario,
      Path cache,
      UnaryOperator<Synthesis> synthesis,
      Consumer<String> warnings) {
    this.scenario = scenario;
    this.cache = cache;
    this.synthesis = synthesis;
    this.warnings = warnings;
  }

  /** Returns a simulation that shares the command line's cache of tables. */
  public static Simulation of(Scenario scenario) {
    return new Simulation(scenario, TableCache.usualFolder(), UnaryOperator.identity(), w -> {});
  }

  /** Sets the folder in which tables are cached. */
  public Simulation cache(Path folder) {
    return new Simulation(scenario, folder, synthesis, warnings);
  }

  /** Adjusts the synthesis, such as its threads or progress. It is called only if one is needed. */
  public Simulation synthesis(UnaryOperator<Synthesis> settings) {
    return new Simulation(scenario, cache, settings, warnings);
  }

  /** Sets a listener for warnings about the problem and its table. A run holds its own. */
  public Simulation onWarning(Consumer<String> listener) {
    return new Simulation(scenario, cache, synthesis, listener);
  }

  /** Runs the scenario with the filter. */
  public Run run() {
    return new ClosedLoop(scenario, table(), true).run();
  }

  /** Runs the scenario without the filter: the baseline is only moved to the nearest input in U. */
  public Run runUnfiltered() {
    return new ClosedLoop(scenario, table(), false).run();
  }

  private BarrierTable table() {
    // A synthesis repeats the problem's warnings, which a stored table must give too.
    Set<String> given = new HashSet<>();
    Consumer<String> once =
        warning -> {
          if (given.add(warning)) {
            warnings.accept(warning);
          }
        };
    Assumptions.warnings(scenario.problem()).forEach(once);
    scenario.table().flatMap(Caveats::imported).ifPresent(once);
    return scenario
        .table()
        .orElseGet(() -> new TableCache(cache, once).tableOf(scenario.problem(), synthesis));
  }
}
