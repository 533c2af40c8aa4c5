package foreguard.spark.submit;

import foreguard.Problem;
import foreguard.Synthesis;
import foreguard.SynthesisResult;
import foreguard.execution.ClusterException;
import foreguard.execution.Progress;
import foreguard.runtime.InvalidInputException;
import foreguard.spark.SparkCluster;
import foreguard.spark.internal.SparkVersions;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** The main class of the jar for {@code spark-submit}, which chooses the master and resources. */
public final class Submit {
  private static final String USAGE =
      "usage: spark-submit [SPARK OPTIONS] JAR PROBLEM TABLE.npz [--no-symmetry] [KEY=VALUE ...]";
  private static final String NO_SYMMETRY = "--no-symmetry";

  private long lastPercent = -1;

  private Submit() {}

  /** Synthesizes and saves a table. Exits with 2 for bad input, and 1 if disk or cluster fail. */
  public static void main(String[] args) {
    try {
      new Submit().run(List.of(args));
    } catch (InvalidInputException e) {
      exit(2, e);
    } catch (ClusterException | UncheckedIOException e) {
      exit(1, e);
    }
  }

  private static void exit(int status, Exception failure) {
    System.err.println("error: " + failure.getMessage());
    System.exit(status);
  }

  private void run(List<String> args) {
    List<String> words = args.stream().filter(arg -> !arg.equals(NO_SYMMETRY)).toList();
    if (words.size() < 2) {
      throw new InvalidInputException(USAGE);
    }
    Problem problem =
        Problem.load(Path.of(words.get(0)), overrides(words.subList(2, words.size())));
    SparkVersions.requireStartable();
    try (var context = new JavaSparkContext(new SparkConf())) {
      SynthesisResult result =
          Synthesis.of(problem)
              .symmetry(!args.contains(NO_SYMMETRY))
              .on(SparkCluster.of(context))
              .progress(this::report)
              .onWarning(warning -> System.err.println("warning: " + warning))
              .runAndSave(Path.of(words.get(1)));
      System.out.printf(
          Locale.ROOT, "%s: %,d nodes in %.1f s%n", words.get(1), result.nodes(), result.seconds());
    }
  }

  private static Map<String, String> overrides(List<String> words) {
    Map<String, String> overrides = new LinkedHashMap<>();
    for (String word : words) {
      String[] parts = word.split("=", 2);
      if (parts.length < 2) {
        throw new InvalidInputException("'" + word + "' is not KEY=VALUE; " + USAGE);
      }
      overrides.put(parts[0], parts[1]);
    }
    return overrides;
  }

  private void report(Progress progress) {
    if (lastPercent < 0 && progress.resumed() > 0) {
      System.err.printf(Locale.ROOT, "resuming with %,d nodes done%n", progress.resumed());
    }
    long percent = 100 * progress.done() / progress.total();
    if (percent > lastPercent) {
      lastPercent = percent;
      String left =
          progress.remaining().map(time -> ", " + time.toSeconds() + " s left").orElse("");
      System.err.println("synthesis: " + percent + " %" + left);
    }
  }
}
