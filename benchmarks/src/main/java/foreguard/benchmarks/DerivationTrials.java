package foreguard.benchmarks;

import foreguard.Problem;
import foreguard.Synthesis;
import foreguard.check.Check;
import foreguard.check.Finding;
import foreguard.check.Verdict;
import foreguard.check.Verification;
import foreguard.check.VerificationResult;
import foreguard.runtime.BarrierTable;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Removes the tuned settings from problems, and measures what is derived in their place. */
public final class DerivationTrials {
  private static final Map<String, String> BARE =
      Stream.of("terminal", "horizon", "steps", "substeps", "checks_per_step", "gamma", "delta")
          .collect(Collectors.toMap(key -> key, key -> "null"));

  private DerivationTrials() {}

  /**
   * Prints CSV, with processor times. The arguments are a number of runs of {@code verify}, and
   * then problem files. With 0 runs it only derives.
   */
  public static void main(String[] arguments) {
    int runs = Integer.parseInt(arguments[0]);
    System.out.println(
        "problem,states,derive_seconds,horizon,steps,kept,check_failures,runs,broken");
    for (String name : List.of(arguments).subList(1, arguments.length)) {
      double start = seconds();
      Problem bare = Problem.load(Path.of(name), BARE);
      System.out.printf(
          Locale.ROOT,
          "%s,%s,%.2f,%s,%s,",
          name,
          bare.model().stateNames().size(),
          seconds() - start,
          bare.horizon(),
          bare.steps());
      System.out.println(runs == 0 ? ",,," : trial(bare, Path.of(name), runs));
    }
  }

  private static String trial(Problem bare, Path file, int runs) {
    if (!bare.model().hasGrid()) {
      return ",," + loops(Verification.of(bare), runs);
    }
    BarrierTable tuned = Synthesis.of(Problem.load(file)).run().table();
    BarrierTable table = Synthesis.of(bare).run().table();
    double kept =
        LongStream.range(0, tuned.grid().size())
            .filter(node -> tuned.nodeValue(node) >= 0)
            .mapToDouble(node -> table.nodeValue(node) >= 0 ? 1 : 0)
            .average()
            .orElseThrow();
    String failures =
        Check.of(table).run().findings().stream()
            .filter(finding -> finding.verdict() == Verdict.FAIL)
            .map(Finding::name)
            .collect(Collectors.joining(" "));
    return String.format(
        Locale.ROOT, "%.4f,%s,%s", kept, failures, loops(Verification.of(table), runs));
  }

  private static String loops(Verification verification, int runs) {
    VerificationResult result = verification.runs(runs).tolerances(false).run();
    return result.runs() + "," + result.broken();
  }

  private static double seconds() {
    return (double) ProcessHandle.current().info().totalCpuDuration().orElseThrow().toMillis()
        / 1000;
  }
}
