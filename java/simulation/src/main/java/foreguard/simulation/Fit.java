package foreguard.simulation;

import foreguard.Problem;
import foreguard.internal.fit.Identification;
import foreguard.internal.fit.Log;
import foreguard.internal.output.Columns;
import foreguard.internal.points.PointsFile;
import foreguard.internal.points.PointsParser;
import foreguard.runtime.InvalidInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Fits a problem's constants and its delay to a log of the real machine, and bounds them and the
 * noise. It is immutable: each setting returns a copy.
 *
 * <pre>{@code
 * Fit.of(problem).hold("wheelbase").run(Path.of("log.csv")).save(Path.of("fitted.yaml"));
 * }</pre>
 *
 * <p>A row has the time, the states that were measured then, and the inputs that were sent then.
 * The method is that of prediction errors, with an extended Kalman filter, so the log may be of an
 * unstable plant under feedback. A log that is empty, unsorted or mislabelled throws {@link
 * InvalidInputException}.
 */
public final class Fit {
  private final Problem problem;
  private final List<String> picked;
  private final List<String> held;
  private final Consumer<String> warnings;
  private final BooleanSupplier cancelled;

  private Fit(
      Problem problem,
      List<String> picked,
      List<String> held,
      Consumer<String> warnings,
      BooleanSupplier cancelled) {
    this.problem = problem;
    this.picked = picked;
    this.held = held;
    this.warnings = warnings;
    this.cancelled = cancelled;
  }

  /** Starts a fit of every constant that only the dynamics use, except gravity. */
  public static Fit of(Problem problem) {
    return new Fit(problem, List.of(), List.of(), warning -> {}, () -> false);
  }

  /** Fits only these constants. */
  public Fit only(String... constants) {
    return new Fit(problem, List.of(constants), held, warnings, cancelled);
  }

  /** Keeps these constants as the problem states them. */
  public Fit hold(String... constants) {
    return new Fit(problem, picked, List.of(constants), warnings, cancelled);
  }

  /** Tells a listener of each row of the log that is skipped. */
  public Fit onWarning(Consumer<String> listener) {
    return new Fit(problem, picked, held, listener, cancelled);
  }

  /** Stops with a {@link java.util.concurrent.CancellationException} once a condition holds. */
  public Fit cancelWhen(BooleanSupplier condition) {
    return new Fit(problem, picked, held, warnings, condition);
  }

  /**
   * Returns what a log must name: the time, which is t unless a state is, the states and the
   * inputs.
   */
  public List<String> columns() {
    List<String> names = new ArrayList<>(problem.definition().model().variableNames());
    names.add(0, new Columns(names).add("t"));
    return List.copyOf(names);
  }

  /** Fits a CSV file, whose header names the {@link #columns} in any order, among others. */
  public FitResult run(Path log) throws IOException {
    var parser = new PointsParser(log.toString(), columns(), PointsParser.Kind.LOG, warnings);
    return fit(log.toString(), parser.parse(PointsFile.text(log)), List.of(log.toAbsolutePath()));
  }

  /**
   * Fits rows that hold the {@link #columns} in order. NaN stands for a number that was not logged.
   */
  public FitResult run(double[][] log) {
    int width = columns().size();
    List<double[]> rows = new ArrayList<>();
    for (double[] row : log) {
      if (row.length != width) {
        throw new InvalidInputException(
            "the log, row %s: it has %s numbers; give %s"
                .formatted(rows.size(), row.length, String.join(", ", columns())));
      }
      double[] numbered = Arrays.copyOf(row, width + 1);
      numbered[width] = rows.size();
      rows.add(numbered);
    }
    return fit("the log", rows, List.of());
  }

  private FitResult fit(String source, List<double[]> rows, List<Path> files) {
    Log log = Log.of(source, problem.definition().model().variableNames(), rows, warnings);
    return new FitResult(
        problem, new Identification(problem.definition(), log, picked, held, cancelled), files);
  }
}
