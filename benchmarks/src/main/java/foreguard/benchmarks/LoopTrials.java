package foreguard.benchmarks;

import foreguard.Problem;
import foreguard.benchmarks.RandomStarts.Trial;
import foreguard.runtime.BarrierTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Counts the closed loops that a filter with default settings breaks or refuses, as CSV. */
public final class LoopTrials {
  private LoopTrials() {}

  /** Takes a number of runs, a period, and problem files or tables. */
  public static void main(String[] arguments) throws IOException {
    if (arguments.length < 3) {
      throw new IllegalArgumentException("usage: LoopTrials RUNS PERIOD PROBLEM|TABLE...");
    }
    int runs = Integer.parseInt(arguments[0]);
    double period = Double.parseDouble(arguments[1]);
    System.out.println(
        "problem,period,runs,broken,refused,high_starts,high_refused,with_unsafe_steps,"
            + "broken_unfiltered,least_clearance,first_broken_seed");
    for (String name : List.of(arguments).subList(2, arguments.length)) {
      Path file = Path.of(name);
      BarrierTable table = name.endsWith(".npz") ? BarrierTable.load(file) : Tables.of(file);
      Problem problem = Problem.parse(table.problem());
      var starts = new RandomStarts(table, problem.horizon(), period);
      List<Trial> trials =
          IntStream.range(0, runs).parallel().mapToObj(s -> starts.run(s, starts::guard)).toList();
      List<Trial> unfiltered =
          IntStream.range(0, runs)
              .parallel()
              .mapToObj(s -> starts.run(s, starts::noGuard))
              .toList();
      System.out.printf(
          Locale.ROOT,
          "%s,%s,%s,%s,%s,%s,%s,%s,%s,%.3g,%s%n",
          problem.name(),
          period,
          runs,
          count(trials, Trial::isBroken),
          count(trials, trial -> !trial.accepted()),
          count(trials, Trial::high),
          count(trials, trial -> trial.high() && !trial.accepted()),
          count(trials, trial -> trial.stepsNotSafe() > 0),
          count(unfiltered, Trial::isBroken),
          trials.stream().filter(Trial::accepted).mapToDouble(Trial::clearance).min().orElse(0),
          trials.stream().filter(Trial::isBroken).map(t -> "" + t.seed()).findFirst().orElse(""));
    }
  }

  private static long count(List<Trial> trials, Predicate<Trial> test) {
    return trials.stream().filter(test).count();
  }
}
