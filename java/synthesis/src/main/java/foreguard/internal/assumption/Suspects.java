package foreguard.internal.assumption;

import foreguard.internal.assumption.Escapes.Escape;
import foreguard.internal.problem.ProblemDefinition;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Searches the terminal region for states that no simple input saves. A path that is lost must
 * leave the region, so the search starts at its corners, edges and hazards, and descends from the
 * worst.
 */
final class Suspects {
  private static final int EXTREMES = 96;
  private static final int DESCENTS = 4;
  private static final int TRIALS = 100;
  private static final int MOST_SUSPECTS = 10;

  /** A state that keeps this share of its h is not worth a descent. */
  private static final double CALM = 0.9;

  /** After so many failed searches for a return, the solver is needed anyway. */
  private static final int MOST_MISSES = 4;

  /** At first, an input that keeps this share of h ends the search for a better one. */
  private static final double AMPLE = 0.5;

  private Suspects() {}

  /** Returns the worst few, and then a spread of the others. */
  static List<Escape> of(ProblemDefinition problem, TerminalRegion region, Escapes escapes) {
    var returns = new Returns(problem, region, escapes);
    List<double[]> starts = new ArrayList<>(Hazards.of(problem, region));
    starts.addAll(region.extremes(EXTREMES));
    List<Escape> found = new ArrayList<>();
    for (double[] state : starts) {
      if (!escapes.isSpent()) {
        found.add(escapes.from(state, AMPLE));
      }
    }
    found.sort((a, b) -> Double.compare(a.merit(), b.merit()));
    for (int n = 0; n < Math.min(DESCENTS, found.size()) && found.get(n).merit() < CALM; n++) {
      found.set(n, descend(found.get(n), region, escapes));
    }
    List<Escape> failed = new ArrayList<>();
    for (Escape escape : found) {
      if (escape.fails() && (failed.size() >= MOST_MISSES || !returns.existsFrom(escape.state()))) {
        failed.add(escape);
      }
    }
    int count = Math.min(MOST_SUSPECTS, failed.size());
    // The picks grow apart, from neighbours among the worst to the last of all.
    return IntStream.range(0, count)
        .mapToObj(n -> failed.get(n + (failed.size() - count) * n * n * n / cube(count - 1)))
        .toList();
  }

  private static int cube(int n) {
    return Math.max(1, n * n * n);
  }

  private static Escape descend(Escape start, TerminalRegion region, Escapes escapes) {
    Escape worst = escapes.from(start.state(), 1);
    double share = 0.1;
    for (int n = 0; n < TRIALS && worst.merit() < CALM && !escapes.isSpent(); n++) {
      Escape trial = escapes.from(region.near(worst.state(), share), worst.merit());
      boolean worse = trial.merit() < worst.merit();
      share = Math.min(0.5, share * (worse ? 1.5 : 0.95));
      worst = worse ? trial : worst;
    }
    return worst;
  }
}
