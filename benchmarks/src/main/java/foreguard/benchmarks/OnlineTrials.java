package foreguard.benchmarks;

import foreguard.check.VerificationResult;
import foreguard.runtime.FilterStatus;
import foreguard.simulation.RunSummary;
import foreguard.simulation.Scenario;
import foreguard.simulation.Simulation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/**
 * Runs and verifies online scenarios under some conditions, and prints a CSV row for each.
 *
 * <p>Arguments: the number of runs, conditions with commas between them, and scenarios. These have
 * their filter section on one line, and no plant section. The mass is their constant m.
 */
public final class OnlineTrials {
  private OnlineTrials() {}

  /** See the class. */
  public static void main(String[] args) throws IOException {
    System.out.println(
        "scenario,condition,own_clearance,own_infeasible,runs,refused,broken,min_clearance");
    for (int i = 2; i < args.length; i++) {
      Path file = Path.of(args[i]);
      for (String condition : args[1].split(",", -1)) {
        Simulation simulation = Simulation.of(load(file, condition));
        RunSummary own = simulation.summarize();
        VerificationResult all =
            simulation.verification().tolerances(false).runs(Integer.parseInt(args[0])).run();
        System.out.printf(
            Locale.ROOT,
            "%s,%s,%.4f,%d,%d,%d,%d,%.4f%n",
            Scenario.load(file).name(),
            condition,
            own.minClearance(),
            own.count(FilterStatus.INFEASIBLE),
            all.runs(),
            all.refused(),
            all.broken(),
            all.minClearance());
      }
    }
  }

  private static Scenario load(Path file, String condition) throws IOException {
    String text = Files.readString(file);
    double mass = Scenario.load(file).problem().constants().getOrDefault("m", Double.NaN);
    String period = text.replaceFirst("(?s).*\nperiod: *(\\S+).*", "$1");
    String late = "plant: {delay: " + period + "}\n";
    String changed =
        switch (condition) {
          case "exact" -> text;
          case "budget-1" -> filter(text, "budget: 1");
          case "heavy" -> text + "plant: {set: {m: " + 1.1 * mass + "}}\n";
          case "light" -> text + "plant: {set: {m: " + 0.9 * mass + "}}\n";
          case "unknown-delay" -> text + late;
          case "known-delay" -> filter(text, "delay: " + period) + late;
          default ->
              throw new IllegalArgumentException(
                  condition
                      + " is none of exact, budget-1, heavy, light, unknown-delay, known-delay");
        };
    return Scenario.parse(changed, file.resolveSibling(""));
  }

  private static String filter(String text, String entry) {
    return text.replace("filter: {", "filter: {" + entry + ", ");
  }
}
