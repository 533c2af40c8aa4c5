package foreguard;

import foreguard.execution.Cluster;
import foreguard.execution.Estimate;
import foreguard.execution.Progress;
import foreguard.internal.assumption.Assumptions;
import foreguard.internal.checkpoint.Checkpoint;
import foreguard.internal.checkpoint.TableOutput;
import foreguard.internal.derive.GridChoice;
import foreguard.internal.file.SettingException;
import foreguard.internal.grid.DryRun;
import foreguard.internal.grid.GridJob;
import foreguard.internal.grid.GridRun;
import foreguard.internal.grid.StatusCounts;
import foreguard.internal.nativelib.NativeLibrary;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.robust.RobustRun;
import foreguard.internal.solver.CompiledProblem;
import foreguard.internal.symmetry.Orbits;
import foreguard.internal.symmetry.Symmetries;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.grid.NodeStore;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ForkJoinTask;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Computes a problem's barrier, on its whole grid or at single states.
 *
 * <pre>{@code
 * BarrierTable table = Synthesis.of(problem).threads(4).run().table();
 * }</pre>
 *
 * <p>A synthesis is immutable: each setting returns a changed copy, and any number may run at once.
 * Its table is the same, bit for bit, on any number of threads, on a cluster, and after a resume.
 *
 * <p>Listeners are called on the thread that runs it. If that thread is interrupted, the run throws
 * {@link CancellationException} and the thread stays interrupted.
 */
public final class Synthesis {
  private static final int MAX_THREADS = 4096;

  private final ProblemDefinition problem;
  private final Settings settings;

  /** Shared with the copies that the settings return. */
  final WitnessSolver witnesses;

  /** Changed only on the way into a new synthesis. */
  private static final class Settings {
    int threads = Runtime.getRuntime().availableProcessors();
    boolean symmetry = true;
    double seconds = 10;
    Consumer<Progress> progress = progress -> {};
    Consumer<String> warnings = warning -> {};
    BooleanSupplier stop = () -> false;
    @Nullable Path checkpoint;
    @Nullable Cluster cluster;
  }

  private Synthesis(ProblemDefinition problem, Settings settings, WitnessSolver witnesses) {
    this.witnesses = witnesses;
    this.problem = problem;
    this.settings = settings;
  }

  /** Returns a synthesis on all cores that uses the problem's symmetries. */
  public static Synthesis of(Problem problem) {
    return new Synthesis(
        problem.definition(), new Settings(), new WitnessSolver(problem.definition()));
  }

  /** Sets the number of threads. */
  public Synthesis threads(int count) {
    if (count < 1 || count > MAX_THREADS) {
      throw new InvalidInputException(
          "threads is %s; give at least 1, and no more than the limit of %s"
              .formatted(count, MAX_THREADS));
    }
    return with(copy -> copy.threads = count);
  }

  /** Sets whether the problem's symmetries are checked and used, or ignored. */
  public Synthesis symmetry(boolean use) {
    return with(copy -> copy.symmetry = use);
  }

  /**
   * Sets the time of one core that a table may take if its points are chosen; 10 seconds by
   * default. It is judged by counted work and not by a clock, so that the table repeats.
   */
  public Synthesis seconds(double seconds) {
    if (!(seconds > 0 && Double.isFinite(seconds))) {
      throw new InvalidInputException("seconds is " + seconds + "; give a finite time above 0");
    }
    return with(copy -> copy.seconds = seconds);
  }

  /** Sets a listener that is called once before any solve, and then after each batch of nodes. */
  public Synthesis progress(Consumer<Progress> listener) {
    return with(copy -> copy.progress = Objects.requireNonNull(listener, "listener"));
  }

  /** Sets a listener that hears each warning as it arises, from a run, an estimate or a solve. */
  public Synthesis onWarning(Consumer<String> listener) {
    return with(copy -> copy.warnings = Objects.requireNonNull(listener, "listener"));
  }

  /**
   * Sets a condition that is polled many times a second. Once it holds, finished work goes to the
   * checkpoint, if there is one, and the run throws {@link CancellationException}.
   */
  public Synthesis cancelWhen(BooleanSupplier condition) {
    return with(copy -> copy.stop = Objects.requireNonNull(condition, "condition"));
  }

  /**
   * Sets a file to which finished work is saved as it goes, and from which a later run resumes.
   * {@link #run()} leaves it in place: delete it once the table is saved.
   */
  public Synthesis checkpoint(Path file) {
    return with(copy -> copy.checkpoint = Objects.requireNonNull(file, "file"));
  }

  /** Sets a cluster that solves the grid in place of this machine's threads. */
  public Synthesis on(Cluster cluster) {
    return with(copy -> copy.cluster = Objects.requireNonNull(cluster, "cluster"));
  }

  private Synthesis with(Consumer<Settings> change) {
    var copy = new Settings();
    copy.threads = settings.threads;
    copy.symmetry = settings.symmetry;
    copy.seconds = settings.seconds;
    copy.progress = settings.progress;
    copy.warnings = settings.warnings;
    copy.stop = settings.stop;
    copy.checkpoint = settings.checkpoint;
    copy.cluster = settings.cluster;
    change.accept(copy);
    return new Synthesis(problem, copy, witnesses);
  }

  /**
   * Returns the problem as its table will hold it. Any points that it lacks are chosen for accuracy
   * at the safe set's edge, and their axes are confined where that is needed.
   *
   * @throws InvalidInputException if the problem depends on the time, or no grid can serve it
   */
  public Problem withGrid() {
    problem.requireNoRobot("a table");
    if (problem.model().hasGrid() || problem.dependsOnTime()) {
      problem.requireTable();
      return new Problem(problem);
    }
    try {
      return new Problem(
          new GridChoice(settings.seconds, settings.symmetry, settings.threads, settings.stop)
              .complete(problem));
    } catch (SettingException e) {
      throw problem.locate(e);
    }
  }

  private Synthesis gridded() {
    return new Synthesis(withGrid().definition(), settings, witnesses);
  }

  /**
   * Computes the table. A node that cannot be solved gets a status, and stops nothing.
   *
   * @throws InvalidInputException as {@link #withGrid}, or if a symmetry is false, the constraint
   *     cannot be kept from a state of the terminal set, the table does not fit in the heap, or the
   *     checkpoint is in use, unwritable or of another problem
   * @throws UncheckedIOException if the disk fails under the checkpoint
   */
  public SynthesisResult run() {
    long start = System.nanoTime();
    Synthesis gridded = gridded();
    Path file = settings.checkpoint;
    try (Checkpoint checkpoint = file == null ? null : Checkpoint.open(file, gridded.problem)) {
      return gridded.synthesize(checkpoint, List.of(), start);
    }
  }

  /**
   * Computes the table and saves it, as the command line does. The output is tried before the work
   * starts. The checkpoint, {@link #checkpointFor} the output unless another was set, is resumed if
   * it exists and is deleted once the table is saved.
   *
   * @throws InvalidInputException if the output is unwritable, or as {@link #run()}
   * @throws UncheckedIOException if the disk fills; the checkpoint and any older table are kept
   */
  public SynthesisResult runAndSave(Path table) {
    long start = System.nanoTime();
    TableOutput output = TableOutput.at(table);
    Path file = Objects.requireNonNullElse(settings.checkpoint, checkpointFor(table));
    output.requireApartFrom(file);
    Synthesis gridded = gridded();
    try (Checkpoint checkpoint = Checkpoint.open(file, gridded.problem)) {
      long bytes = NodeStore.bytes(gridded.problem.model().grid());
      SynthesisResult result = gridded.synthesize(checkpoint, output.warnings(bytes), start);
      output.save(result.table(), file);
      checkpoint.discard();
      return result;
    }
  }

  /** Returns the checkpoint that goes with a table: its path with {@code .checkpoint} added. */
  public static Path checkpointFor(Path table) {
    return table.resolveSibling(table.getFileName() + Checkpoint.SUFFIX);
  }

  private SynthesisResult synthesize(
      @Nullable Checkpoint checkpoint, List<String> notes, long start) {
    NodeStore.checkHeap(problem.model().grid());
    List<String> warnings = new ArrayList<>();
    Consumer<String> warn = settings.warnings.andThen(warnings::add);
    GridJob job = job(warn);
    notes.forEach(warn);
    RobustRun robust =
        problem.model().isDisturbed()
            ? new RobustRun(problem, settings.threads, settings.stop, settings.progress, checkpoint)
            : null;
    var run =
        new GridRun(job, robust == null ? settings.progress : robust::reportPlain, settings.stop);
    if (checkpoint != null) {
      run.resume(checkpoint, batch -> robust != null && robust.restore(batch), warn);
    }
    if (settings.cluster == null) {
      run.solve(settings.threads);
    } else {
      run.solve(settings.cluster);
    }
    BarrierTable table = run.finish();
    var statuses = new StatusCounts(table.grid().size(), table::nodeStatus);
    statuses.warn(problem, table.grid()::state, warn);
    if (robust != null) {
      table = robust.lower(table, warn);
      statuses = new StatusCounts(table.grid().size(), table::nodeStatus);
    }
    double seconds = (System.nanoTime() - start) * 1e-9;
    return new SynthesisResult(
        table, statuses.counts(), run.solves(), run.resumed(), seconds, warnings);
  }

  private GridJob job(Consumer<String> warn) {
    try {
      // Compiling runs beside the other preparations, which are a good part of a short run.
      var compiling = ForkJoinTask.adapt(() -> CompiledProblem.of(problem));
      if (settings.threads > 1) {
        compiling.fork();
      }
      Supplier<CompiledProblem> compiled =
          settings.threads > 1 ? compiling::join : compiling::invoke;
      Orbits orbits = Symmetries.orbits(problem, settings.symmetry, warn);
      Assumptions.check(problem, compiled).forEach(warn);
      if (settings.cluster == null) {
        NativeLibrary.load();
      }
      return GridJob.of(problem, settings.symmetry, orbits, compiled.get());
    } catch (SettingException e) {
      throw problem.locate(e);
    }
  }

  /**
   * Solves a sample of the grid for a few seconds, and estimates what a run from the start would
   * cost on this machine's threads. Nothing is written, and the table is not allocated.
   */
  public Estimate estimate() {
    Synthesis gridded = gridded();
    long start = System.nanoTime();
    if (problem.model().isDisturbed()) {
      settings.warnings.accept(RobustRun.estimateCaveat());
    }
    return DryRun.estimate(gridded.job(settings.warnings), start, settings.threads, settings.stop);
  }

  /**
   * Returns the best witness found at one state, which need not be on or inside any grid. Only the
   * first call compiles the problem, so keep this synthesis for the next. The time starts at 0.
   */
  public Witness solve(double... state) {
    return solve(List.of(state)).get(0);
  }

  /** Returns the best witness found at each state, in order, using this machine's threads. */
  public List<Witness> solve(List<double[]> states) {
    problem.requireNoRobot("solve");
    problem.requireNoClouds("solve");
    problem.requireUndisturbed("solve");
    return witnesses.at(states, settings.threads, settings.stop, settings.warnings);
  }
}
