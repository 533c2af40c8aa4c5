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
import foreguard.runtime.BarrierTable;
import foreguard.runtime.InvalidInputException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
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
    var context =
        new CheckContext(
            still, table == null ? SampleGrid.of(still.model()) : table.grid(), threads);
    var terminal = new TerminalChecks(context);
    var rate = new RateChecks(context);
    var steps = new StepChecks(context);
    List<FindingBuilder> findings = new ArrayList<>();
    Collections.addAll(findings, terminal.level(), terminal.invariance());
    findings.add(new HorizonCheck(context).run(table));
    Collections.addAll(findings, rate.argminTime(), rate.gamma(), rate.ascent());
    findings.add(steps.betweenSteps());
    findings.add(new WeightCheck(context).run());
    String closing = "";
    if (table != null || still.model().hasGrid()) {
      findings.add(new DomainCheck(context, table).run());
      closing =
          disturbed
              ? " They hold the disturbances at their midpoints. Check the table for the robust"
                  + " condition."
              : " Check the table too, for its values, its grid and the filter's margin.";
    }
    if (table == null) {
      findings.add(Coverage.ofSamples(context));
      return new Report("Check of the problem " + problem.name(), findings, closing);
    }
    var scan = new TableScan(context, table);
    var values = new ValueChecks(context, table, scan);
    var cells = new CellCheck(context, table);
    Collections.addAll(findings, Coverage.ofTable(scan), values.upperBound(), cells.finding());
    if (disturbed) {
      findings.add(RobustCheck.run(problem.definition(), table, context.scale));
    } else {
      var interpolation = new InterpolationCheck(context, table);
      var condition = new ConditionChecks(context, table);
      double excess = Math.max(interpolation.excessAtEdge(), cells.highestValue()) + steps.dip();
      Collections.addAll(findings, values.nodes(), JumpCheck.run(context, table, scan));
      Collections.addAll(findings, interpolation.finding(), condition.cbfCondition());
      findings.add(condition.margin(excess));
      findings.add(new FaceCheck(context, table).run(scan));
    }
    findings.add(LoopCheck.run(problem, table, threads));
    String kind = disturbed ? "robust table " : "table ";
    return new Report("Check of the " + kind + problem.name(), findings, "");
  }

  private static int allCores() {
    return Runtime.getRuntime().availableProcessors();
  }
}
