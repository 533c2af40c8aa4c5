package foreguard.benchmarks.export;

import foreguard.Problem;
import foreguard.benchmarks.Tables;
import foreguard.exchange.Exports;
import foreguard.exchange.Footprint;
import foreguard.internal.verify.TrialCounts;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.SafetyFilter;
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
import java.util.stream.IntStream;

/**
 * Holds a table's export to Java's filter: on the same recorded steps, in closed loops, and to the
 * memory that it states. It prints a row of CSV for each comparison, and exits with 1 on any miss.
 */
public final class ExportTrials {
  private static final double LEAST_AGREEMENT = 0.999;
  private static final int TIMINGS = 3;

  private final String name;
  private final BarrierTable table;
  private final Path folder;
  private final Map<Toolchain, List<String>> programs = new LinkedHashMap<>();
  private final List<String> misses = new ArrayList<>();
  private final boolean timed;

  private ExportTrials(String name, BarrierTable table, boolean timed) throws IOException {
    this.name = name;
    this.table = table;
    this.timed = timed;
    folder =
        Files.createDirectories(
            Path.of("benchmarks", "target", "exports", name.replace('/', '-')).toAbsolutePath());
  }

  /** Takes a number of steps, one of runs, some words with commas between, and problem files. */
  public static void main(String[] arguments) throws IOException {
    if (arguments.length < 4) {
      throw new IllegalArgumentException(
          "usage: ExportTrials STEPS RUNS gcc,clang,sanitizers,arm64,firmware,timed PROBLEM...");
    }
    List<String> parts = List.of(arguments[2].toUpperCase(Locale.ROOT).split(","));
    List<String> misses = new ArrayList<>();
    System.out.println("problem,trial,build,measure,value,of");
    for (String file : Arrays.copyOfRange(arguments, 3, arguments.length)) {
      String name = file.replaceAll("^examples/|\\.yaml$", "");
      var trials = new ExportTrials(name, Tables.of(Path.of(file)), parts.contains("TIMED"));
      trials.build(parts);
      trials.run(
          Problem.load(Path.of(file)),
          Integer.parseInt(arguments[0]),
          Integer.parseInt(arguments[1]));
      misses.addAll(trials.misses);
    }
    misses.forEach(miss -> System.err.println("missed: " + miss));
    System.exit(misses.isEmpty() ? 0 : 1);
  }

  private void build(List<String> parts) throws IOException {
    Footprint stated = Exports.toC(table, folder.resolve("guard.c"));
    for (Toolchain toolchain : Toolchain.values()) {
      if (parts.contains(toolchain.name()) || toolchain == Toolchain.GCC) {
        programs.put(toolchain, toolchain.build(folder));
      }
    }
    if (parts.contains("FIRMWARE")) {
      Footprint needed = Firmware.measure(folder);
      report(
          "memory,firmware,flash",
          needed.flash(),
          stated.flash(),
          needed.flash() <= stated.flash());
      report("memory,firmware,ram", needed.ram(), stated.ram(), needed.ram() <= stated.ram());
      report(
          "memory,firmware,stack",
          needed.stack(),
          stated.stack(),
          needed.stack() <= stated.stack());
    }
  }

  private void run(Problem problem, int steps, int runs) throws IOException {
    double period =
        Math.max(SafetyFilter.builder(table).build().period(), problem.horizon() / 2000);
    World busy = World.busy(table, problem, period);
    loops(
        "plain", Loops.of(World.plain(table, problem, period), period).orElseThrow(), steps, runs);
    Optional<Loops> busyLoops = Loops.of(busy, period);
    if (busyLoops.isPresent() && !timed) {
      loops("busy", busyLoops.get(), steps / 4, runs / 4);
    }
    if (!timed) {
      compare("jumps", Jumps.record(busy, period, steps / 10));
    }
  }

  private void loops(String trial, Loops loops, int steps, int runs) throws IOException {
    JavaMachine recorded = loops.record(steps);
    if (timed) {
      time(trial, recorded);
      return;
    }
    compare(trial, recorded);
    try (var machine =
        new CMachine(programs.getOrDefault(Toolchain.GCC, List.of()), table.inputNames().size())) {
      TrialCounts counts = loops.run(machine, runs);
      report(
          trial + ",gcc,broken",
          counts.broken(),
          counts.runs() - counts.refused(),
          counts.broken() == 0);
    }
  }

  private void compare(String trial, JavaMachine recorded) throws IOException {
    List<Answer> expected = recorded.answers;
    for (var program : programs.entrySet()) {
      List<Answer> answers = CMachine.replay(program.getValue(), recorded, folder);
      String where = trial + "," + program.getKey().name().toLowerCase(Locale.ROOT);
      int steps = expected.size();
      long agree =
          IntStream.range(0, steps)
              .filter(i -> answers.get(i).agreesWith(expected.get(i), table))
              .count();
      long alike =
          IntStream.range(0, steps).filter(i -> answers.get(i).readsAs(expected.get(i))).count();
      report(where + ",same_status_and_input", agree, steps, agree >= LEAST_AGREEMENT * steps);
      report(where + ",same_readings", alike, steps, alike >= LEAST_AGREEMENT * steps);
    }
  }

  /** Recording has warmed the JVM. Each side gives its best mean of a few. */
  private void time(String trial, JavaMachine recorded) throws IOException {
    for (var program : programs.entrySet()) {
      double c = Double.POSITIVE_INFINITY;
      double java = Double.POSITIVE_INFINITY;
      for (int i = 0; i < TIMINGS; i++) {
        c = Math.min(c, mean(CMachine.replay(program.getValue(), recorded, folder)));
        java = Math.min(java, mean(recorded.again()));
      }
      String where = trial + "," + program.getKey().name().toLowerCase(Locale.ROOT);
      report(where + ",nanoseconds_beside_java", Math.round(c), Math.round(java), c <= java);
    }
  }

  private static double mean(List<Answer> answers) {
    return answers.stream().mapToDouble(Answer::nanos).average().orElseThrow();
  }

  private void report(String measure, long value, long of, boolean holds) {
    String row = String.join(",", name, measure, "" + value, "" + of);
    System.out.println(row);
    if (!holds) {
      misses.add(row);
    }
  }
}
