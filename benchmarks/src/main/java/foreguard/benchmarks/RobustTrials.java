package foreguard.benchmarks;

import foreguard.Problem;
import foreguard.Synthesis;
import foreguard.SynthesisResult;
import foreguard.check.Verification;
import foreguard.check.VerificationResult;
import foreguard.internal.loop.LoopSpec;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.Grid;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * The measurements under disturbances. Each prints rows of CSV.
 *
 * <pre>
 * time PROBLEM plain|robust FACTOR     one table, with about so many times the nodes
 * accuracy TABLE REFERENCE.csv         the errors at the reference's rows
 * verify TABLE PLAIN_TABLE RUNS PERIOD both tables, under the worst and under random disturbances
 * crowd TABLE RUNS                     a robot crosses among people who wander
 * closed-forms COUNT SEED              fences, carts and resonant loads of random sizes
 * </pre>
 */
public final class RobustTrials {
  /** The plain table need only be seen to break, so it gets the first runs alone. */
  private static final int MOST_PLAIN_RUNS = 200;

  private RobustTrials() {}

  /** Runs the measurement that the first argument names. */
  public static void main(String[] args) throws IOException {
    Path file = Path.of(args[1]);
    switch (args[0]) {
      case "time" -> time(file, args[2], Double.parseDouble(args[3]));
      case "accuracy" -> accuracy(BarrierTable.load(file), Path.of(args[2]));
      case "verify" ->
          verify(
              BarrierTable.load(file),
              BarrierTable.load(Path.of(args[2])),
              Integer.parseInt(args[3]),
              Double.parseDouble(args[4]));
      case "crowd" -> Crowd.report(BarrierTable.load(file), Integer.parseInt(args[2]));
      case "closed-forms" -> ClosedForms.report(Integer.parseInt(args[1]), Long.parseLong(args[2]));
      default ->
          throw new IllegalArgumentException("give time, accuracy, verify, crowd or closed-forms");
    }
  }

  private static void time(Path file, String kind, double factor) throws IOException {
    Grid grid = Problem.load(file).model().grid();
    Map<String, String> points = new LinkedHashMap<>();
    for (int i = 0; i < grid.dimension(); i++) {
      long count = Math.round(grid.axis(i).points() * Math.pow(factor, 1.0 / grid.dimension()));
      points.put("states." + grid.names().get(i) + ".points", Long.toString(count));
    }
    Problem problem = Problem.load(file, points);
    SynthesisResult result =
        Synthesis.of(kind.equals("plain") ? problem.withoutDisturbances() : problem).run();
    long peak =
        Files.readAllLines(Path.of("/proc/self/status")).stream()
            .filter(line -> line.startsWith("VmHWM"))
            .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")) / 1000)
            .sum();
    print("%s,%s,%d,%.2f,%d", problem.name(), kind, result.nodes(), result.seconds(), peak);
  }

  private static void accuracy(BarrierTable table, Path reference) throws IOException {
    double[] errors = Tables.errors(table, reference);
    double median = Arrays.stream(errors).map(Math::abs).sorted().toArray()[errors.length / 2];
    print(
        "%s,%.4f,%.3f,%.3f", reference.getFileName(), median, errors[0], errors[errors.length - 1]);
  }

  private static void verify(BarrierTable robust, BarrierTable plain, int runs, double period) {
    Problem problem = Problem.parse(robust.problem());
    for (String kind : new String[] {"robust", "plain"}) {
      Verification verification =
          kind.equals("robust")
              ? Verification.of(robust)
              : new Verification(LoopSpec.of(problem), Optional.of(plain));
      int count = kind.equals("robust") ? runs : Math.min(runs, MOST_PLAIN_RUNS);
      for (String play : new String[] {"worst", "random"}) {
        long began = System.nanoTime();
        VerificationResult result =
            verification
                .tolerances(false)
                .runs(count)
                .period(period)
                .randomDisturbances(play.equals("random"))
                .run();
        print(
            "%s,%s,%s,%s,%d,%d,%d,%.4f,%.1f",
            problem.name(),
            kind,
            play,
            period,
            count,
            result.refused(),
            result.broken(),
            result.minClearance(),
            (System.nanoTime() - began) * 1e-9);
      }
    }
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not a dependency.
  private static void print(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }
}
