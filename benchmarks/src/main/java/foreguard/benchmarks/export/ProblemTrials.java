package foreguard.benchmarks.export;

import static java.util.Optional.empty;

import foreguard.OccupancyMap;
import foreguard.Problem;
import foreguard.benchmarks.export.Call.Kind;
import foreguard.exchange.Exports;
import foreguard.internal.assumption.NoTerminalSet;
import foreguard.internal.online.OnlineCompiler;
import foreguard.internal.online.OnlineSystem;
import foreguard.runtime.FilterBuilder;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.internal.model.InputBounds;
import foreguard.runtime.internal.online.OnlineDesign;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Tests a problem's export in closed loops, with sound clouds and with hostile ones, against Java's
 * verifier and Java's filter, and against the memory that it states.
 */
public final class ProblemTrials {
  private static final double PERIOD = 0.05;
  private static final double ROBOT_PERIOD = 0.01;

  private final OnlineDesign design;
  private final Report report;
  private final Map<Toolchain, List<String>> programs;
  private final Optional<String> map;
  private final int states;
  private final List<InputBounds> inputs;
  private final int steps;
  private final int runs;

  private ProblemTrials(Path file, int steps, int runs, Report report) throws IOException {
    this.steps = steps;
    this.runs = runs;
    this.report = report;
    Problem problem = Problem.load(file, NoTerminalSet.OVERRIDE);
    boolean isRobot = problem.definition().model().robot().isPresent();
    double period = isRobot ? ROBOT_PERIOD : PERIOD;
    var settings =
        new FilterBuilder.Settings(
            Optional.of(period), empty(), empty(), empty(), empty(), 0, empty(), false, true);
    design = OnlineCompiler.withoutSolver(OnlineSystem.of(problem.definition()), settings);
    map = problem.maps().stream().map(OccupancyMap::name).findFirst();
    states = problem.model().states().size();
    inputs = design.plant().inputs();
    programs = report.build(Exports.toC(problem, report.source(), period), "problem_driver.c");
  }

  /** Takes the steps of a run, the runs, some words with commas between, and problem files. */
  public static void main(String[] arguments) throws IOException {
    Report.runAll(
        "ProblemTrials STEPS RUNS gcc,clang,sanitizers,arm64,firmware PROBLEM...",
        arguments,
        (file, steps, runs, report) -> new ProblemTrials(file, steps, runs, report).run());
  }

  private void run() throws IOException {
    long unguarded = broken(false, this::baselineOf);
    report.add("plain,unguarded,broken", unguarded, runs, unguarded > 0);
    trial("plain", false);
    if (!design.tapes().clouds().isEmpty()) {
      trial("hostile", true);
    }
  }

  private double[] baselineOf(Call call) {
    return call.kind() == Kind.STEP
        ? Arrays.copyOfRange(call.numbers(), 1 + states, 1 + states + inputs.size())
        : new double[0];
  }

  /** The first run is on the problem's own map. */
  private long broken(boolean isHostile, ProblemLoop.Guard filter) {
    return IntStream.range(0, runs)
        .mapToDouble(
            k ->
                new ProblemLoop(design, k, filter).run(steps, map.filter(name -> k > 0), isHostile))
        .filter(least -> !(least >= 0))
        .count();
  }

  /** A sensor that lies may break a run, but must cost no plan its proof and no step its status. */
  private void trial(String name, boolean isHostile) throws IOException {
    List<Call> calls = new ArrayList<>();
    try (var c = new CFilter(programs.getOrDefault(Toolchain.GCC, List.of()))) {
      long broken =
          broken(
              isHostile,
              call -> {
                calls.add(call);
                c.send(call);
                return call.kind() == Kind.STEP
                    ? c.receive(states, inputs.size()).input()
                    : new double[0];
              });
      report.add(name + ",gcc,broken", broken, runs, isHostile || broken == 0);
    }
    for (var program : programs.entrySet()) {
      List<Verdict> all = replay(program.getValue(), calls);
      String where = name + "," + program.getKey().name().toLowerCase(Locale.ROOT);
      report.certified(where, all);
      long corrected = Report.count(all, step -> step.c().status() == FilterStatus.CORRECTED);
      report.add(where + ",corrected", corrected, all.size(), corrected > 0);
      long alike = Report.count(all, step -> isStale(step.c()) == isStale(step.java()));
      report.add(where + ",stale_as_java", alike, all.size(), alike == all.size());
      if (!isHostile) {
        report.alike(where, all, j -> inputs.get(j).max() - inputs.get(j).min());
      }
    }
  }

  private static boolean isStale(Answer answer) {
    return answer.status() == FilterStatus.STALE_CLOUD;
  }

  private List<Verdict> replay(List<String> program, List<Call> calls) throws IOException {
    List<Verdict> verdicts = new ArrayList<>();
    try (var c = new CFilter(program)) {
      var java = new JavaProblem(design);
      for (Call call : calls) {
        java = call.kind() == Kind.RESTART ? new JavaProblem(design) : java;
        c.send(call);
        call.inJava().accept(java);
        if (call.kind() == Kind.STEP) {
          verdicts.add(java.step(call.numbers(), c.receive(states, inputs.size())));
        }
      }
    }
    return verdicts;
  }
}
