package foreguard.benchmarks.narrow;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** What the judge found of one kind of claim: values, or runs. */
final class Tally {
  static final String HEADER = "tried,possible,called_safe,false,worst,first_false_seeds";
  private static final int SEEDS_SHOWN = 6;

  int tried;

  /** Those at which the best input keeps the score at 0 or above. */
  int possible;

  /** Values of at least 0, or runs whose first step is safe. */
  int safe;

  int faults;
  private double worst;
  private final List<Integer> seeds = new ArrayList<>();

  /** Counts a claim, which is false if it exceeds the truth by more than is allowed. */
  void add(int seed, boolean isPossible, boolean isSafe, double excess, double allowed) {
    tried++;
    possible += isPossible ? 1 : 0;
    safe += isSafe ? 1 : 0;
    worst = Math.max(worst, excess);
    if (!(excess <= allowed)) {
      faults++;
      if (seeds.size() < SEEDS_SHOWN && !seeds.contains(seed)) {
        seeds.add(seed);
      }
    }
  }

  @Override
  public String toString() {
    String shown = String.join(" ", seeds.stream().map(String::valueOf).toList());
    return String.format(
        Locale.ROOT, "%d,%d,%d,%d,%.2g,%s", tried, possible, safe, faults, worst, shown);
  }
}
