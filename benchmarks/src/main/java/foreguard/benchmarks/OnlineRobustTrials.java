package foreguard.benchmarks;

import foreguard.OnlineFilter;
import foreguard.Problem;
import foreguard.Synthesis;
import foreguard.internal.problem.ModelDefinition;
import foreguard.runtime.BarrierTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;

/**
 * Counts the states at which the online filter's first step is safe under disturbances, with gamma
 * = 0, on three problems whose robust values are known. It prints a row of CSV for each.
 *
 * <p>The cart has a closed form, and the others have reference values. Those of the wind are for
 * its own gamma, and so too low. A state that they call lost is therefore judged again, by a table
 * with gamma = 0.
 *
 * <p>Arguments: the most states of each problem, and a seed. Run it in the checkout.
 */
public final class OnlineRobustTrials {
  private static final Path FOLDER = Path.of("examples", "robust");
  private static final double PERIOD = 0.05;

  @SuppressWarnings("ArrayRecordComponent") // These are never compared.
  private record Case(double[] state, double value) {}

  private OnlineRobustTrials() {}

  /** See the class. */
  public static void main(String[] args) throws IOException {
    int count = Integer.parseInt(args[0]);
    var random = new Random(Long.parseLong(args[1]));
    System.out.println(
        "problem,lost,lost_accepted,safe,safe_accepted,safe_accepted_share,least_value_accepted");
    report("cart", Stream.generate(() -> cart(random)).limit(count).toList());
    report("pursuit", reference("pursuit", count, random));
    BarrierTable table = Synthesis.of(load("wind")).run().table();
    report(
        "wind",
        reference("wind", count, random).stream()
            .map(c -> c.value >= 0 ? c : new Case(c.state, Math.max(c.value, table.value(c.state))))
            .toList());
  }

  /** The states are those near the wall, since the rest are all safe. */
  private static Case cart(Random random) {
    double x = random.nextDouble(0, 10);
    double v = random.nextDouble(-3, 3);
    return new Case(new double[] {x, v}, x - Math.pow(Math.max(0, 0.3 - v), 2) / (2 * (1 - 0.4)));
  }

  private static List<Case> reference(String name, int count, Random random) throws IOException {
    List<String> lines = Files.readAllLines(FOLDER.resolve(name + ".csv"));
    List<Case> cases = new ArrayList<>();
    for (String line : lines.subList(1, lines.size())) {
      double[] row = Stream.of(line.split(",", -1)).mapToDouble(Double::parseDouble).toArray();
      cases.add(new Case(Arrays.copyOf(row, row.length - 1), row[row.length - 1]));
    }
    Collections.shuffle(cases, random);
    return cases.subList(0, Math.min(count, cases.size()));
  }

  private static Problem load(String name) {
    return Problem.load(FOLDER.resolve(name + ".yaml"), Map.of("gamma", "0"));
  }

  /** The baseline is the middle of the input bounds. */
  private static void report(String name, List<Case> cases) {
    Problem problem = load(name);
    ModelDefinition model = problem.definition().model();
    double[] baseline = new double[model.inputNames().size()];
    Arrays.setAll(baseline, i -> (model.inputMin(i) + model.inputMax(i)) / 2);
    List<Case> accepted = new ArrayList<>();
    try (var filter = OnlineFilter.builder(problem).period(PERIOD).build()) {
      for (Case each : cases) {
        filter.reset();
        if (filter.step(0, each.state, baseline, new double[baseline.length]).isSafe()) {
          accepted.add(each);
        }
      }
    }
    long lost = cases.stream().filter(each -> each.value < 0).count();
    long lostAccepted = accepted.stream().filter(each -> each.value < 0).count();
    System.out.printf(
        Locale.ROOT,
        "%s,%d,%d,%d,%d,%.3f,%.4f%n",
        name,
        lost,
        lostAccepted,
        cases.size() - lost,
        accepted.size() - lostAccepted,
        (double) (accepted.size() - lostAccepted) / (cases.size() - lost),
        accepted.stream().mapToDouble(Case::value).min().orElse(Double.NaN));
  }
}
