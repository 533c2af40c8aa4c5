package foreguard.check;

import foreguard.Internal;
import foreguard.Problem;
import foreguard.Synthesis;
import foreguard.execution.Progress;
import foreguard.internal.cache.TableCache;
import foreguard.internal.loop.ClosedLoop;
import foreguard.internal.loop.LoopSpec;
import foreguard.internal.modeltapes.ModelCompiler;
import foreguard.internal.verify.Experiment;
import foreguard.internal.verify.FailureFile.Origin;
import foreguard.internal.verify.FilterFactory;
import foreguard.internal.verify.Ladder;
import foreguard.internal.verify.OnlineFilterFactory;
import foreguard.internal.verify.SafeStarts;
import foreguard.internal.verify.TableFilterFactory;
import foreguard.internal.verify.ToleranceSearch;
import foreguard.internal.verify.TrialCounts;
import foreguard.internal.verify.TrialRunner;
import foreguard.internal.verify.Tuner;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.InvalidInputException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * Runs many closed loops from random safe starts, under baselines that seek the constraint. It can
 * find a failure, but cannot prove that there is none. If the problem declares its uncertainty,
 * each run has a plant of its own from within those bounds.
 *
 * <pre>
 * VerificationResult result = Verification.of(table).runs(1000).run();
 * System.out.print(result);
 * </pre>
 *
 * <p>A scenario's is {@code Simulation.of(scenario).verification()}. A verification is immutable.
 * Its runs are seeded, so it gives the same result every time and on any number of threads.
 */
public final class Verification {
  private static final int MOST_THREADS = 4096;

  private final Optional<BarrierTable> table;

  // These change only in a new copy, before it is returned.
  private LoopSpec spec;
  private Optional<Origin> origin = Optional.empty();
  private Optional<Double> period = Optional.empty();
  private int runs = 200;
  private int seed;
  private boolean tolerances = true;
  private int threads = Runtime.getRuntime().availableProcessors();
  private Path cache = TableCache.usualFolder();
  private UnaryOperator<Synthesis> synthesis = UnaryOperator.identity();
  private Consumer<Progress> progress = done -> {};
  private Consumer<Progress> toleranceProgress = done -> {};
  private Consumer<String> warnings = warning -> {};
  private BooleanSupplier cancelled = () -> false;

  /**
   * Verifies a loop on a table, or else on that of its problem.
   *
   * @hidden
   */
  @Internal
  @SuppressWarnings({"exports", "InvalidBlockTag"})
  public Verification(LoopSpec spec, Optional<BarrierTable> table) {
    this.spec = spec;
    this.table = table;
  }

  /**
   * Verifies a table behind a filter with default settings, on the system of its problem.
   *
   * @throws InvalidInputException if the table holds no readable problem, or one on another grid
   */
  public static Verification of(BarrierTable table) {
    Problem problem = Check.problemOf(table);
    return new Verification(
        LoopSpec.of(problem), Optional.of(ModelCompiler.complete(table, problem.definition())));
  }

  /**
   * Verifies a problem's table, which is synthesized on first use and cached. A problem that can
   * have none, for want of points or because it uses the time, has its online filter verified. With
   * {@code terminal: none}, that is the filter without the solver.
   *
   * @throws InvalidInputException if it has clouds, which only a scenario's sensors can feed
   */
  public static Verification of(Problem problem) {
    Check.requireNoClouds(problem);
    return new Verification(LoopSpec.of(problem), Optional.empty());
  }

  /** Sets the number of runs; 200 by default. More runs repeat the first ones, and add to them. */
  public Verification runs(int count) {
    if (count < 1) {
      throw new InvalidInputException("runs is " + count + "; give at least 1");
    }
    return with(copy -> copy.runs = count);
  }

  /** Picks another series of runs, with other starts, baselines and plants; 0 by default. */
  public Verification seed(int series) {
    return with(copy -> copy.seed = series);
  }

  /**
   * Sets whether {@link #run} goes on to estimate the {@linkplain VerificationResult#tolerances
   * tolerances}, which takes up to about as long again. By default it does.
   */
  public Verification tolerances(boolean estimate) {
    return with(copy -> copy.tolerances = estimate);
  }

  /** Sets the control period; by default the scenario's, or else the filter's own. */
  public Verification period(double time) {
    if (!(time > 0 && Double.isFinite(time))) {
      throw new InvalidInputException("the period is " + time + "; give a finite time above 0");
    }
    double unused = Experiment.duration(spec, time);
    return with(copy -> copy.period = Optional.of(time));
  }

  /**
   * Chooses each disturbance at random, or else at its worst, unless a scenario gives it an
   * expression.
   *
   * @throws InvalidInputException if there is no such disturbance
   */
  public Verification randomDisturbances(boolean random) {
    return with(copy -> copy.spec = spec.withDisturbances(random));
  }

  /** Sets the number of threads, for any synthesis too; one a core by default. */
  public Verification threads(int count) {
    if (count < 1 || count > MOST_THREADS) {
      throw new InvalidInputException("threads is " + count + "; give 1 to " + MOST_THREADS);
    }
    return with(copy -> copy.threads = count);
  }

  /** Names the file and the overrides that the table or problem came from, for a saved failure. */
  public Verification source(Path file, Map<String, String> overrides) {
    return source(file, overrides, List.of(file));
  }

  /** The same, with every file that was read. A saved failure replaces none of them. */
  public Verification source(Path file, Map<String, String> overrides, List<Path> inputs) {
    Map<String, String> kept = Collections.unmodifiableMap(new LinkedHashMap<>(overrides));
    var named =
        new Origin(table.isPresent() ? "table" : "problem", file, kept, List.copyOf(inputs));
    return with(copy -> copy.origin = Optional.of(named));
  }

  /** Sets the folder in which a problem's table is cached; the command line's by default. */
  public Verification cache(Path folder) {
    return with(copy -> copy.cache = folder);
  }

  /** Adjusts the synthesis, such as its progress. It is called only if one is needed. */
  public Verification synthesis(UnaryOperator<Synthesis> settings) {
    return with(copy -> copy.synthesis = settings);
  }

  /** Sets a listener that hears of finished runs, in place of nodes, on the calling thread. */
  public Verification progress(Consumer<Progress> listener) {
    return with(copy -> copy.progress = listener);
  }

  /** Sets a listener that hears of each finished round in the search for the tolerances. */
  public Verification toleranceProgress(Consumer<Progress> listener) {
    return with(copy -> copy.toleranceProgress = listener);
  }

  /** Sets a listener for warnings about the problem, the filter's settings and the shifts. */
  public Verification onWarning(Consumer<String> listener) {
    return with(copy -> copy.warnings = listener);
  }

  /**
   * Stops the work once the condition holds or the thread is interrupted. It then throws a {@link
   * java.util.concurrent.CancellationException}.
   */
  public Verification cancelWhen(BooleanSupplier condition) {
    return with(copy -> copy.cancelled = condition);
  }

  /**
   * Takes every run to its end.
   *
   * @throws InvalidInputException if no state is safe
   */
  public VerificationResult run() {
    Experiment experiment = experiment();
    TrialRunner runner = runner();
    TrialCounts counts = runner.runAll(experiment);
    List<Ladder> ladders =
        tolerances && !spec.isUncertain() && counts.broken() == 0
            ? new ToleranceSearch(experiment, threads, toleranceProgress, cancelled)
                .run(runs, runner.innerRuns())
            : List.of();
    return new VerificationResult(experiment, counts, ladders, origin, false);
  }

  /**
   * Finds the least cautious slope and margin that {@linkplain VerificationResult#holds hold}, and
   * returns their runs. If none does, it returns the runs of the settings as they were.
   *
   * @throws InvalidInputException if no state is safe
   */
  public VerificationResult tune() {
    Experiment given = experiment();
    TrialRunner runner = runner();
    return Tuner.tune(given, runner)
        .map(
            tuned ->
                new VerificationResult(tuned.experiment(), tuned.counts(), List.of(), origin, true))
        .orElseGet(
            () -> new VerificationResult(given, runner.runAll(given), List.of(), origin, true));
  }

  private TrialRunner runner() {
    return new TrialRunner(runs, threads, progress, cancelled);
  }

  private Experiment experiment() {
    Consumer<String> once = TableCache.withoutRepeats(warnings);
    spec.problemWarnings().forEach(once);
    Optional<BarrierTable> values =
        spec.online().isPresent() ? Optional.empty() : Optional.of(table(once));
    Optional<LoopSpec> exact = spec.exact();
    FilterFactory factory =
        values
            .map(this::tableFilters)
            .orElseGet(() -> new OnlineFilterFactory(exact.orElse(spec).problem()));
    Experiment usual = Experiment.of(spec, factory, period);
    usual.filter().warnings(usual.duration(), () -> {}).forEach(once);
    return new Experiment(
        spec,
        factory,
        usual.period(),
        usual.duration(),
        seed,
        exact.map(certain -> loops(certain, values, usual.period())));
  }

  private static Supplier<ClosedLoop> loops(
      LoopSpec exact, Optional<BarrierTable> values, double period) {
    Optional<BarrierTable> table =
        values.map(stored -> ModelCompiler.complete(stored, exact.problem().definition()));
    return () -> ClosedLoop.of(exact, table, period, true);
  }

  private BarrierTable table(Consumer<String> once) {
    UnaryOperator<Synthesis> settings =
        usual -> synthesis.apply(usual.threads(threads).cancelWhen(cancelled));
    return table.orElseGet(() -> new TableCache(cache, once).tableOf(spec.problem(), settings));
  }

  private FilterFactory tableFilters(BarrierTable values) {
    Optional<SafeStarts> starts = SafeStarts.of(values, spec.obstacles(), cancelled);
    if (starts.isEmpty()) {
      throw new InvalidInputException(
          spec.name()
              + ": no node of the table is safe for all obstacles, so no run can start; check the"
              + " table, and any obstacles' places and shifts");
    }
    return new TableFilterFactory(values, starts.get());
  }

  private Verification with(Consumer<Verification> change) {
    var copy = new Verification(spec, table);
    copy.origin = origin;
    copy.period = period;
    copy.runs = runs;
    copy.seed = seed;
    copy.tolerances = tolerances;
    copy.toleranceProgress = toleranceProgress;
    copy.threads = threads;
    copy.cache = cache;
    copy.synthesis = synthesis;
    copy.progress = progress;
    copy.warnings = warnings;
    copy.cancelled = cancelled;
    change.accept(copy);
    return copy;
  }
}
