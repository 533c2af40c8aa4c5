package foreguard.benchmarks.export;

import static java.util.stream.Collectors.averagingDouble;

import foreguard.Problem;
import foreguard.benchmarks.Tables;
import foreguard.benchmarks.export.JavaFilter.Verdict;
import foreguard.exchange.Exports;
import foreguard.exchange.Footprint;
import foreguard.internal.verify.TrialCounts;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.SafetyFilter;
import foreguard.runtime.internal.table.GridTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;

/**
 * Tests a table's export in closed loops and at unrelated states, against Java's verifier and
 * Java's filter, and against the memory that it states. It prints a row of CSV for each count, and
 * exits with 1 on any miss.
 */
public final class ExportTrials {
  /** The search amplifies a last bit, so the two filters may part at a few steps. */
  private static final double ALIKE = 0.99;

  /** C may change, or jolt in, this share of all steps more than Java does. */
  private static final double ROUGHER = 0.002;

  private static final int UNGUARDED_RUNS = 8;
  private static final int TIMINGS = 4;

  private final String name;
  private final BarrierTable table;
  private final Path folder;
  private final Map<Toolchain, List<String>> programs = new LinkedHashMap<>();
  private final List<String> misses = new ArrayList<>();
  private final List<String> parts;

  private ExportTrials(String name, BarrierTable table, List<String> parts) throws IOException {
    this.name = name;
    this.table = table;
    this.parts = parts;
    folder =
        Files.createDirectories(
            Path.of("benchmarks", "target", "exports", name.replace('/', '-')).toAbsolutePath());
  }

  /** Takes a number of steps, one of runs, some words with commas between, and problem files. */
  public static void main(String[] arguments) throws IOException {
    if (arguments.length < 4) {
      throw new IllegalArgumentException(
          "usage: ExportTrials STEPS RUNS gcc,clang,sanitizers,arm64,firmware,timed,wrong PROBLEM...");
    }
    List<String> parts = List.of(arguments[2].toUpperCase(Locale.ROOT).split(","));
    List<String> misses = new ArrayList<>();
    System.out.println("problem,trial,build,measure,value,of");
    for (String file : Arrays.copyOfRange(arguments, 3, arguments.length)) {
      String name = file.replaceAll("^examples/|\\.yaml$", "");
      var trials = new ExportTrials(name, Tables.of(Path.of(file)), parts);
      trials.build();
      trials.run(
          Problem.load(Path.of(file)),
          Integer.parseInt(arguments[0]),
          Integer.parseInt(arguments[1]));
      misses.addAll(trials.misses);
    }
    misses.forEach(miss -> System.err.println("missed: " + miss));
    System.exit(misses.isEmpty() ? 0 : 1);
  }

  private void build() throws IOException {
    Footprint stated = Exports.toC(table, folder.resolve("guard.c"));
    for (Toolchain toolchain : Toolchain.values()) {
      if (parts.contains(toolchain.name()) || toolchain == Toolchain.GCC) {
        programs.put(toolchain, toolchain.build(folder));
      }
    }
    if (parts.contains("FIRMWARE")) {
      Footprint needed = Firmware.measure(folder);
      atMost("memory,firmware,flash", needed.flash(), stated.flash());
      atMost("memory,firmware,ram", needed.ram(), stated.ram());
      atMost("memory,firmware,stack", needed.stack(), stated.stack());
    }
  }

  private void run(Problem problem, int steps, int runs) throws IOException {
    double period =
        Math.max(SafetyFilter.builder(table).build().period(), problem.horizon() / 2000);
    if (parts.contains("WRONG")) {
      runWrongPlant(problem, period, runs);
      return;
    }
    Loops plain = Loops.of(World.plain(table, problem, period)).orElseThrow();
    List<Query> asked = loops("plain", plain, Math.max(runs, plain.runsFor(steps)));
    if (parts.contains("TIMED")) {
      time(asked);
      return;
    }
    judge("plain", asked);
    int broken = plain.unguarded(UNGUARDED_RUNS).broken();
    report("plain,unguarded,broken", broken, UNGUARDED_RUNS, broken > 0);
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
      report("wrong,unwatched,broken", broken, runs, broken > 0);
    }
  }

  /** Returns the steps of some closed loops, none of which may break after a safe start. */
  private List<Query> loops(String trial, Loops loops, int runs) throws IOException {
    List<Query> asked = new ArrayList<>();
    try (var filter = new CFilter(gcc())) {
      TrialCounts counts = loops.guarded(filter, runs, asked);
      int started = counts.runs() - counts.refused();
      report(trial + ",gcc,broken", counts.broken(), started, counts.broken() == 0 && started > 0);
    }
    return asked;
  }

  private void judge(String trial, List<Query> asked) throws IOException {
    for (var program : programs.entrySet()) {
      List<Verdict> all = JavaFilter.judge(asked, CFilter.replay(program.getValue(), asked));
      ToLongFunction<Predicate<Verdict>> count = test -> all.stream().filter(test).count();
      String where = trial + "," + program.getKey().name().toLowerCase(Locale.ROOT);
      atLeast(
          1,
          where + ",certified_by_java",
          count.applyAsLong(Verdict::certified),
          count.applyAsLong(Verdict::planned));
      long safe = count.applyAsLong(step -> step.c().status().isSafe());
      atLeast(
          ALIKE,
          where + ",safe_beside_java",
          safe,
          count.applyAsLong(step -> step.java().status().isSafe()));
      long near = count.applyAsLong(step -> step.c().isNear(step.java(), table));
      atLeast(ALIKE, where + ",near_java", near, all.size());
      long alike = count.applyAsLong(step -> step.c().readsAs(step.java()));
      atLeast(ALIKE, where + ",same_readings", alike, all.size());
      long agreed = count.applyAsLong(step -> step.c().estimatesAs(step.java()));
      atLeast(ALIKE, where + ",same_estimate", agreed, all.size());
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
    atMost("plain,gcc,nanoseconds_beside_java", Math.round(c), Math.round(java));
  }

  private List<String> gcc() {
    return programs.getOrDefault(Toolchain.GCC, List.of());
  }

  private void atLeast(double share, String measure, long value, long of) {
    report(measure, value, of, value >= share * of);
  }

  private void asCalm(String measure, long value, long of, int steps) {
    report(measure, value, of, value <= of + Math.ceil(ROUGHER * steps));
  }

  private void atMost(String measure, long value, long of) {
    report(measure, value, of, value <= of);
  }

  private void report(String measure, long value, long of, boolean holds) {
    String row = String.join(",", name, measure, "" + value, "" + of);
    System.out.println(row);
    if (!holds) {
      misses.add(row);
    }
  }
}
