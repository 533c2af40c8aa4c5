package foreguard.benchmarks.export;

import foreguard.exchange.Footprint;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;

/** Builds one export in the ways that were asked for, and prints a row of CSV for each count. */
final class Report {
  /** The search amplifies a last bit, so the two filters may part at a few steps. */
  private static final double ALIKE = 0.99;

  private final String name;
  private final List<String> parts;
  private final Path folder;
  private final List<String> misses = new ArrayList<>();

  interface Trials {
    void run(Path problem, int steps, int runs, Report report) throws IOException;
  }

  private Report(String name, List<String> parts) throws IOException {
    this.name = name;
    this.parts = parts;
    folder =
        Files.createDirectories(
            Path.of("benchmarks", "target", "exports", name.replace('/', '-')).toAbsolutePath());
  }

  /** Runs some trials on each problem of a command line, and exits with 1 on any miss. */
  static void runAll(String usage, String[] arguments, Trials trials) throws IOException {
    if (arguments.length < 4) {
      throw new IllegalArgumentException("usage: " + usage);
    }
    List<String> parts = List.of(arguments[2].toUpperCase(Locale.ROOT).split(","));
    List<String> misses = new ArrayList<>();
    System.out.println("problem,trial,build,measure,value,of");
    for (String file : Arrays.copyOfRange(arguments, 3, arguments.length)) {
      var report = new Report(file.replaceAll("^examples/|\\.yaml$", ""), parts);
      trials.run(
          Path.of(file), Integer.parseInt(arguments[0]), Integer.parseInt(arguments[1]), report);
      misses.addAll(report.misses);
    }
    misses.forEach(miss -> System.err.println("missed: " + miss));
    System.exit(misses.isEmpty() ? 0 : 1);
  }

  /** Returns whether the command line has a word, given in capitals. */
  boolean asks(String part) {
    return parts.contains(part);
  }

  /** Returns the file to export to. */
  Path source() {
    return folder.resolve("guard.c");
  }

  /** Returns the command of each build, gcc's among them, and checks the memory that was stated. */
  Map<Toolchain, List<String>> build(Footprint stated, String driver, String... sources)
      throws IOException {
    Map<Toolchain, List<String>> programs = new LinkedHashMap<>();
    for (Toolchain toolchain : Toolchain.values()) {
      if (asks(toolchain.name()) || toolchain == Toolchain.GCC) {
        programs.put(toolchain, toolchain.build(folder, driver, sources));
      }
    }
    if (asks("FIRMWARE")) {
      Footprint needed = Firmware.measure(folder);
      atMost("memory,firmware,flash", needed.flash(), stated.flash());
      atMost("memory,firmware,ram", needed.ram(), stated.ram());
      atMost("memory,firmware,stack", needed.stack(), stated.stack());
    }
    return programs;
  }

  /** Asks that Java's verifier certifies every safe plan of C's. */
  void certified(String where, List<Verdict> all) {
    long planned = count(all, Verdict::planned);
    long certified = count(all, step -> step.planned() && step.certified());
    add(where + ",certified_by_java", certified, planned, certified == planned);
  }

  /** Asks that the two filters nearly always agree, given the width of each input. */
  void alike(String where, List<Verdict> all, IntToDoubleFunction widths) {
    nearlyAll(
        where + ",safe_beside_java",
        count(all, step -> step.c().status().isSafe()),
        count(all, step -> step.java().status().isSafe()));
    int steps = all.size();
    nearlyAll(where + ",near_java", count(all, s -> s.c().isNear(s.java(), widths)), steps);
    nearlyAll(where + ",same_readings", count(all, s -> s.c().readsAs(s.java())), steps);
    nearlyAll(where + ",same_estimate", count(all, s -> s.c().estimatesAs(s.java())), steps);
  }

  static long count(List<Verdict> all, Predicate<Verdict> test) {
    return all.stream().filter(test).count();
  }

  private void nearlyAll(String measure, long value, long of) {
    add(measure, value, of, value >= ALIKE * of);
  }

  void atMost(String measure, long value, long of) {
    add(measure, value, of, value <= of);
  }

  void add(String measure, long value, long of, boolean holds) {
    String row = String.join(",", name, measure, "" + value, "" + of);
    System.out.println(row);
    if (!holds) {
      misses.add(row);
    }
  }
}
