package foreguard.benchmarks.export;

import static java.util.stream.Collectors.averagingDouble;

import foreguard.Problem;
import foreguard.benchmarks.Tables;
import foreguard.exchange.Exports;
import foreguard.internal.verify.TrialCounts;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.SafetyFilter;
import foreguard.runtime.internal.table.GridTable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * Tests a table's export in closed loops and at unrelated states, against Java's verifier and
 * Java's filter, and against the memory that it states. It prints a row of CSV for each count, and
 * exits with 1 on any miss.
 */
public final class ExportTrials {
  /** C may change, or jolt in, this share of all steps more than Java does. */
  private static final double ROUGHER = 0.002;

  private static final int UNGUARDED_RUNS = 8;
  private static final int TIMINGS = 4;

  private final BarrierTable table;
  private final Report report;
  private final Map<Toolchain, List<String>> programs;

  private ExportTrials(BarrierTable table, Report report) throws IOException {
    this.table = table;
    this.report = report;
    programs = report.build(Exports.toC(table, report.source()), "driver.c", "guard.c");
  }

  /** Takes a number of steps, one of runs, some words with commas between, and problem files. */
  public static void main(String[] arguments) throws IOException {
    Report.runAll(
        "ExportTrials STEPS RUNS gcc,clang,sanitizers,arm64,firmware,timed,wrong PROBLEM...",
        arguments,
        (file, steps, runs, report) ->
            new ExportTrials(Tables.of(file), report).run(Problem.load(file), steps, runs));
  }

  private void run(Problem problem, int steps, int runs) throws IOException {
    double period =
        Math.max(SafetyFilter.builder(table).build().period(), problem.horizon() / 2000);
    if (report.asks("WRONG")) {
      runWrongPlant(problem, period, runs);
      return;
    }
    Loops plain = Loops.of(World.plain(table, problem, period)).orElseThrow();
    List<Query> asked = loops("plain", plain, Math.max(runs, plain.runsFor(steps)));
    if (report.asks("TIMED")) {
      time(asked);
      return;
    }
    judge("plain", asked);
    int broken = plain.unguarded(UNGUARDED_RUNS).broken();
    report.add("plain,unguarded,broken", broken, UNGUARDED_RUNS, broken > 0);
    World busy = World.busy(table, problem, period);
    Optional<Loops> loops = Loops.of(busy);
    if (loops.isPresent()) {
      judge("busy", loops("busy", loops.get(), Math.max(runs / 2, plain.runsFor(steps / 4))));
    }
    judge("jumps", Jumps.queries(busy, steps / 5));
  }

  /**
   * The same runs must break without the watcher. None starts at the edge of the model's safe set,
   * where the plant is lost whatever a filter does.
   */
  private void runWrongPlant(Problem problem, double period, int runs) throws IOException {
    double depth = GridTable.of(table).largestValue() / 2;
    Loops watched =
        Loops.of(World.wrong(table, problem, period, true)).orElseThrow().startingAt(depth);
    judge("wrong", loops("wrong", watched, runs));
    Loops blind =
        Loops.of(World.wrong(table, problem, period, false)).orElseThrow().startingAt(depth);
    try (var filter = new CFilter(gcc())) {
      int broken = blind.guarded(filter, runs, new ArrayList<>()).broken();
      report.add("wrong,unwatched,broken", broken, runs, broken > 0);
    }
  }

  /** Returns the steps of some closed loops, none of which may break after a safe start. */
  private List<Query> loops(String trial, Loops loops, int runs) throws IOException {
    List<Query> asked = new ArrayList<>();
    try (var filter = new CFilter(gcc())) {
      TrialCounts counts = loops.guarded(filter, runs, asked);
      int started = counts.runs() - counts.refused();
      report.add(
          trial + ",gcc,broken", counts.broken(), started, counts.broken() == 0 && started > 0);
    }
    return asked;
  }

  private void judge(String trial, List<Query> asked) throws IOException {
    for (var program : programs.entrySet()) {
      List<Verdict> all = JavaFilter.judge(asked, CFilter.replay(program.getValue(), asked));
      String where = trial + "," + program.getKey().name().toLowerCase(Locale.ROOT);
      report.certified(where, all);
      report.alike(where, all, i -> table.inputMax(i) - table.inputMin(i));
      Calmness c = Calmness.of(asked, all.stream().map(Verdict::c).toList());
      Calmness java = Calmness.of(asked, all.stream().map(Verdict::java).toList());
      asCalm(where + ",changed_beside_java", c.changed(), java.changed(), all.size());
      asCalm(where + ",jolts_beside_java", c.jolts(), java.jolts(), all.size());
    }
  }

  /** Each side gives its best mean of a few, so the first ones warm the JVM. */
  private void time(List<Query> asked) throws IOException {
    double c = Double.POSITIVE_INFINITY;
    double java = Double.POSITIVE_INFINITY;
    for (int i = 0; i < TIMINGS; i++) {
      List<Verdict> all = JavaFilter.judge(asked, CFilter.replay(gcc(), asked));
      c = Math.min(c, all.stream().collect(averagingDouble(step -> step.c().nanos())));
      java = Math.min(java, all.stream().collect(averagingDouble(step -> step.java().nanos())));
    }
    report.atMost("plain,gcc,nanoseconds_beside_java", Math.round(c), Math.round(java));
  }

  private List<String> gcc() {
    return programs.getOrDefault(Toolchain.GCC, List.of());
  }

  private void asCalm(String measure, long value, long of, int steps) {
    report.add(measure, value, of, value <= of + Math.ceil(ROUGHER * steps));
  }
}
