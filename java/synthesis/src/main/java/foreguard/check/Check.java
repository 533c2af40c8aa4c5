package foreguard.check;

import foreguard.Problem;
import foreguard.internal.assumption.SampledBox;
import foreguard.internal.diagnosis.CheckContext;
import foreguard.internal.diagnosis.FindingBuilder;
import foreguard.internal.diagnosis.SampleGrid;
import foreguard.internal.diagnosis.problem.DomainCheck;
import foreguard.internal.diagnosis.problem.HorizonCheck;
import foreguard.internal.diagnosis.problem.RateChecks;
import foreguard.internal.diagnosis.problem.StepChecks;
import foreguard.internal.diagnosis.problem.TerminalChecks;
import foreguard.internal.diagnosis.problem.WeightCheck;
import foreguard.internal.diagnosis.table.CellCheck;
import foreguard.internal.diagnosis.table.ConditionChecks;
import foreguard.internal.diagnosis.table.Coverage;
import foreguard.internal.diagnosis.table.FaceCheck;
import foreguard.internal.diagnosis.table.InterpolationCheck;
import foreguard.internal.diagnosis.table.JumpCheck;
import foreguard.internal.diagnosis.table.LoopCheck;
import foreguard.internal.diagnosis.table.RobustCheck;
import foreguard.internal.diagnosis.table.TableScan;
import foreguard.internal.diagnosis.table.ValueChecks;
import foreguard.internal.file.SettingException;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.threads.Tasks;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.InvalidInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Tests the assumptions under which H is a control barrier function, by solving at sampled states.
 * A check can find a fault, but cannot prove that there is none.
 *
 * <pre>
 * Report report = Check.of(table).run();
 * System.out.print(report);
 * </pre>
 *
 * <p>A check is immutable. Its samples are seeded, so it gives the same report on every run and for
 * any number of threads.
 */
public final class Check {
  private final Problem problem;
  private final @Nullable BarrierTable table;
  private final int threads;

  private Check(Problem problem, @Nullable BarrierTable table, int threads) {
    this.problem = problem;
    this.table = table;
    this.threads = threads;
  }

  /**
   * Checks a problem's assumptions, without making its table.
   *
   * @throws InvalidInputException if it has clouds, which only a scenario's sensors can feed
   */
  public static Check of(Problem problem) {
    Objects.requireNonNull(problem, "problem").definition().requireNoRobot("check");
    requireNoClouds(problem);
    return new Check(problem, null, allCores());
  }

  /** With no points every state would be clear, and any test would pass. */
  static void requireNoClouds(Problem problem) {
    if (!problem.clouds().isEmpty()) {
      String cause =
          "their points arrive at run time, so the problem alone has no obstacle to test against;"
              + " name it in a scenario that has sensors: {%s: {map: WORLD.yaml}}, and verify that";
      throw problem
          .definition()
          .locate(new SettingException("clouds", cause.formatted(problem.clouds().get(0).name())));
    }
  }

  /**
   * Checks a table's values, and the assumptions of the problem that it holds.
   *
   * @throws InvalidInputException if the table holds no readable problem, or one on another grid
   */
  public static Check of(BarrierTable table) {
    return new Check(problemOf(table), table, allCores());
  }

  static Problem problemOf(BarrierTable table) {
    Problem problem;
    try {
      problem = Problem.parse(table.problem());
    } catch (InvalidInputException e) {
      throw new InvalidInputException(
          "the table cannot be checked, since its problem cannot be read: " + e.getMessage());
    }
    if (!problem.model().stateNames().equals(table.grid().names())) {
      throw new InvalidInputException(
          "the table has the states %s, but its problem has %s; synthesize it again"
              .formatted(table.grid().names(), problem.model().stateNames()));
    }
    return problem;
  }

  /** Returns a check that solves on this many threads; on all cores by default. */
  public Check threads(int count) {
    if (count < 1) {
      throw new InvalidInputException("threads is " + count + "; give at least 1");
    }
    return new Check(problem, table, count);
  }

  /**
   * Runs every check.
   *
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public Report run() {
    boolean disturbed = problem.model().isDisturbed();
    ProblemDefinition still =
        SampledBox.withoutTime((disturbed ? problem.withoutDisturbances() : problem).definition());
    if (table != null) {
      String kind = disturbed ? "robust table " : "table ";
      return new Report("Check of the " + kind + problem.name(), ofTable(still, table), "");
    }
    String closing =
        disturbed
            ? " They hold the disturbances at their midpoints. Check the table for the robust"
                + " condition."
            : " Check the table too, for its values, its grid and the filter's margin.";
    return new Report(
        "Check of the problem " + problem.name(),
        ofProblem(still),
        still.model().hasGrid() ? closing : "");
  }

  private List<FindingBuilder> ofProblem(ProblemDefinition still) {
    var context = new CheckContext(still, SampleGrid.of(still.model()));
    var tasks = new Tasks();
    var lines = assumptions(tasks, () -> context, tasks.add(() -> new StepChecks(context)));
    if (still.model().hasGrid()) {
      lines.add(tasks.add(() -> new DomainCheck(context, null).run()));
    }
    lines.add(tasks.add(() -> Coverage.ofSamples(context)));
    tasks.run(threads);
    return lines.stream().map(Supplier::get).toList();
  }

  private List<FindingBuilder> ofTable(ProblemDefinition still, BarrierTable table) {
    var tasks = new Tasks();
    // The closed loop needs no samples, so it runs while they are solved.
    var loop = tasks.add(() -> LoopCheck.run(problem, table, 1));
    var context = tasks.add(() -> new CheckContext(still, table.grid()));
    var steps = tasks.add(() -> new StepChecks(context.get()));
    var cells = tasks.add(() -> new CellCheck(context.get(), table));
    var scan = tasks.add(() -> new TableScan(context.get(), table));
    var lines = assumptions(tasks, context, steps);
    Supplier<ValueChecks> values = () -> new ValueChecks(context.get(), table, scan.get());
    lines.add(tasks.add(() -> new DomainCheck(context.get(), table).run()));
    lines.add(() -> Coverage.ofTable(scan.get()));
    lines.add(() -> values.get().upperBound());
    lines.add(() -> cells.get().finding());
    if (problem.model().isDisturbed()) {
      lines.add(tasks.add(() -> RobustCheck.run(problem.definition(), table, context.get().scale)));
    } else {
      var inside = tasks.add(() -> new InterpolationCheck(context.get(), table));
      var condition = tasks.add(() -> new ConditionChecks(context.get(), table));
      lines.add(tasks.add(() -> values.get().nodes()));
      lines.add(tasks.add(() -> JumpCheck.run(context.get(), table, scan.get())));
      lines.add(() -> inside.get().finding());
      lines.add(() -> condition.get().cbfCondition());
      DoubleSupplier excess =
          () -> Math.max(inside.get().excessAtEdge(), cells.get().highestValue());
      lines.add(() -> condition.get().margin(excess.getAsDouble() + steps.get().dip()));
      lines.add(tasks.add(() -> new FaceCheck(context.get(), table).run(scan.get())));
    }
    lines.add(loop);
    tasks.run(threads);
    return lines.stream().map(Supplier::get).toList();
  }

  /** Returns the lines that a problem and its table share, and adds the work that they need. */
  private List<Supplier<FindingBuilder>> assumptions(
      Tasks tasks, Supplier<CheckContext> context, Supplier<StepChecks> steps) {
    var rate = tasks.add(() -> new RateChecks(context.get()));
    var horizon = tasks.add(() -> new HorizonCheck(context.get()).run(table));
    var gamma = tasks.add(() -> rate.get().gamma());
    return new ArrayList<>(
        List.of(
            () -> new TerminalChecks(context.get()).level(),
            tasks.add(() -> new TerminalChecks(context.get()).invariance()),
            horizon,
            () -> rate.get().argminTime(),
            gamma,
            tasks.add(() -> rate.get().ascent()),
            () -> steps.get().betweenSteps(),
            tasks.add(() -> new WeightCheck(context.get()).run())));
  }

  private static int allCores() {
    return Runtime.getRuntime().availableProcessors();
  }
}
