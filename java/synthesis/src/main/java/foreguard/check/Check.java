package foreguard.check;

import foreguard.Problem;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.InvalidInputException;
import java.util.ArrayList;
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

  /** Checks a problem's assumptions, without making its table. */
  public static Check of(Problem problem) {
    return new Check(Objects.requireNonNull(problem, "problem"), null, allCores());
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
    var survey =
        new Survey(still, table == null ? SampledBox.grid(still.model()) : table.grid(), threads);
    var rate = new RateChecks(survey);
    var steps = new StepChecks(survey);
    List<Finding> findings = new ArrayList<>();
    findings.add(TerminalChecks.level(survey));
    findings.add(TerminalChecks.invariance(survey));
    findings.add(HorizonCheck.run(survey, table));
    findings.add(rate.argminTime());
    findings.add(rate.gamma());
    findings.add(rate.ascent());
    findings.add(steps.betweenSteps());
    findings.add(steps.integration());
    findings.add(WeightCheck.run(survey));
    if (table == null && !still.model().hasGrid()) {
      findings.add(Coverage.ofSamples(survey));
      return new Report("Check of the problem " + problem.name(), findings, "");
    }
    findings.add(DomainCheck.run(survey, table));
    if (table == null) {
      findings.add(Coverage.ofSamples(survey));
      return new Report(
          "Check of the problem " + problem.name(),
          findings,
          disturbed
              ? " They hold the disturbances at their midpoints. Check the table for the robust"
                  + " condition."
              : " Check the table too, for its values, its grid and the filter's margin.");
    }
    var scan = new TableScan(survey, table);
    if (disturbed) {
      findings.add(Coverage.ofTable(scan));
      findings.add(ValueChecks.upperBound(survey, scan));
      findings.add(new CellCheck(survey, table).finding());
      findings.add(RobustCheck.run(problem.definition(), table, survey.scale));
      findings.add(LoopCheck.run(problem, table, threads));
      return new Report("Check of the robust table " + problem.name(), findings, "");
    }
    var interpolation = new InterpolationCheck(survey, table);
    var cells = new CellCheck(survey, table);
    var condition = new ConditionChecks(survey, table);
    findings.add(Coverage.ofTable(scan));
    findings.add(ValueChecks.upperBound(survey, scan));
    findings.add(cells.finding());
    findings.add(ValueChecks.nodes(survey, table, scan));
    findings.add(JumpCheck.run(survey, table, scan));
    findings.add(interpolation.finding());
    findings.add(condition.cbfCondition());
    findings.add(
        condition.margin(Math.max(interpolation.excessAtEdge(), cells.height()) + steps.dip()));
    findings.add(FaceCheck.run(survey, table, scan));
    findings.add(LoopCheck.run(problem, table, threads));
    return new Report("Check of the table " + problem.name(), findings, "");
  }

  private static int allCores() {
    return Runtime.getRuntime().availableProcessors();
  }
}
