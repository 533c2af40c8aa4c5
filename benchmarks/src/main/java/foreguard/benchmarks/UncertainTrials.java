package foreguard.benchmarks;

import foreguard.check.Verification;
import foreguard.check.VerificationResult;
import foreguard.internal.domain.Domain;
import foreguard.internal.problem.ModelDefinition;
import foreguard.internal.problem.UncertaintyBounds;
import foreguard.runtime.FilterStatus;
import foreguard.simulation.Run;
import foreguard.simulation.RunSummary;
import foreguard.simulation.Scenario;
import foreguard.simulation.Simulation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The measurements of scenarios whose problems declare uncertainty or disturbances. Each prints
 * CSV. The exact filter is that of the same problem without either, on its own model.
 *
 * <pre>
 * verify RUNS SEED SCENARIO...   the runs of verify, of 1.5 horizons, on plants within the bounds
 * room RUNS SEED SCENARIO...     where the scenario's baseline ends, on plants at the corners
 * steps RUNS SEED SCENARIO...    the time of a step in those runs, each beside an exact run
 * </pre>
 *
 * <p>A scenario's {@code plant} section must be its last, and is left out.
 */
public final class UncertainTrials {
  /** A baseline counts as at rest in this last share of its run. */
  private static final double RESTING = 0.1;

  private final Path file;
  private final String text;
  private final ModelDefinition model;
  private final int runs;
  private final int seed;

  private UncertainTrials(Path file, int runs, int seed) throws IOException {
    this.file = file;
    this.runs = runs;
    this.seed = seed;
    text = Files.readString(file).replaceFirst("(?ms)^plant:.*", "");
    model = Scenario.load(file).problem().definition().model();
  }

  /** Runs the measurement that the first argument names. */
  public static void main(String[] args) throws IOException {
    System.out.println(
        switch (args[0]) {
          case "verify" ->
              "scenario,runs,refused,broken,min_clearance,exact_accepted,given_up_share,"
                  + "given_up_anywhere_share,beyond_bounds,seconds";
          case "room" -> "scenario,filter,min_clearance,final_clearance,first_state,not_safe_share";
          case "steps" -> "scenario,exact_us,declared_us,ratio,exact_p99_us,declared_p99_us";
          default -> throw new IllegalArgumentException("give verify, room or steps");
        });
    for (String name : Arrays.asList(args).subList(3, args.length)) {
      var trials =
          new UncertainTrials(Path.of(name), Integer.parseInt(args[1]), Integer.parseInt(args[2]));
      switch (args[0]) {
        case "verify" -> trials.verify();
        case "room" -> trials.room();
        default -> trials.steps();
      }
    }
  }

  /** Disturbances are random in half of the runs, and at their worst in the others. */
  private void verify() {
    Verification all =
        simulation(text.replaceFirst("(?m)^duration:.*", "duration: 1e-3"))
            .verification()
            .tolerances(false);
    if (model.isDisturbed()) {
      report("-gusts", all.runs(runs - runs / 2).seed(seed).randomDisturbances(true));
      report("-worst", all.runs(Math.max(1, runs / 2)).seed(~seed).randomDisturbances(false));
    } else {
      report("", all.runs(runs).seed(seed));
    }
  }

  private void report(String suffix, Verification verification) {
    long began = System.nanoTime();
    VerificationResult result = verification.run();
    print(
        "%s,%d,%d,%d,%.4f,%d,%.3f,%.3f,%d,%.1f",
        suffix,
        result.runs(),
        result.refused(),
        result.broken(),
        result.minClearance(),
        result.exactAccepted().orElse(0),
        result.givenUpShare(),
        result.givenUpAnywhereShare(),
        result.beyondBounds(),
        (System.nanoTime() - began) * 1e-9);
  }

  private void room() {
    room("exact", List.of(exact().run()));
    room("declared", IntStream.range(0, runs).mapToObj(k -> corner(k).run()).toList());
  }

  private void room(String filter, List<Run> all) {
    print(
        ",%s,%.4f,%.4f,%.3f,%.4f",
        filter,
        all.stream().mapToDouble(Run::minClearance).min().orElseThrow(),
        all.stream().mapToDouble(UncertainTrials::restingClearance).average().orElseThrow(),
        all.stream().mapToDouble(run -> run.state(run.size() - 1)[0]).average().orElseThrow(),
        all.stream().mapToDouble(UncertainTrials::notSafeShare).average().orElseThrow());
  }

  private static double restingClearance(Run run) {
    return IntStream.range((int) ((1 - RESTING) * run.size()), run.size())
        .mapToDouble(run::clearance)
        .average()
        .orElseThrow();
  }

  private static double notSafeShare(Run run) {
    var unsafe = Stream.of(FilterStatus.values()).filter(status -> !status.isSafe());
    return (double) unsafe.mapToInt(run::count).sum() / run.size();
  }

  /** Both take turns, after as many runs that warm the JVM up. The medians are printed. */
  private void steps() {
    Simulation exact = exact();
    double[][] seconds = new double[4][runs];
    for (int k = 0; k < 2 * runs; k++) {
      RunSummary plain = exact.summarize();
      RunSummary declared = corner(k % runs).summarize();
      seconds[0][k % runs] = plain.meanStepSeconds();
      seconds[1][k % runs] = declared.meanStepSeconds();
      seconds[2][k % runs] = plain.p99StepSeconds();
      seconds[3][k % runs] = declared.p99StepSeconds();
    }
    double[] us =
        Stream.of(seconds)
            .mapToDouble(each -> 1e6 * Arrays.stream(each).sorted().toArray()[runs / 2])
            .toArray();
    print(",%.1f,%.1f,%.2f,%.1f,%.1f", us[0], us[1], us[1] / us[0], us[2], us[3]);
  }

  /** The corners of the constants come in turn, with the longest delay and white noise. */
  private Simulation corner(int run) {
    UncertaintyBounds bounds = model.uncertainty();
    Map<String, Double> constants = new LinkedHashMap<>();
    for (Domain.Range range : bounds.constants().ranges()) {
      boolean high = (run >> constants.size() & 1) == 0;
      constants.put("constants." + range.name(), high ? range.max() : range.min());
    }
    String plant =
        "plant: {set: %s, delay: %s, noise: %s, seed: %s}"
            .formatted(
                constants,
                bounds.delay().map(Domain.Range::max).orElse(0.0),
                bounds.noise(),
                seed * runs + run);
    return simulation(text + plant.replace("=", ": "));
  }

  private Simulation exact() {
    Map<String, String> overrides = new LinkedHashMap<>(Map.of("uncertainty", "null"));
    model
        .disturbanceBox()
        .midpoints()
        .forEach(
            (name, x) ->
                overrides.put("disturbances." + name, "{min: %s, max: %s}".formatted(x, x)));
    return Simulation.of(Scenario.parse(text, file.resolveSibling(""), overrides));
  }

  private Simulation simulation(String scenario) {
    return Simulation.of(Scenario.parse(scenario, file.resolveSibling("")));
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not a dependency.
  private void print(String format, Object... values) {
    String name = String.valueOf(file.getFileName()).replace("-run.yaml", "");
    System.out.println(name + String.format(Locale.ROOT, format, values));
  }
}
