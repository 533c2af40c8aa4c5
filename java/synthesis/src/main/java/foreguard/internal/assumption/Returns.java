package foreguard.internal.assumption;

import foreguard.internal.domain.Domain;
import foreguard.internal.domain.RandomSearch;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;

/** Seeks a short manoeuvre of three inputs that leads back into the terminal region. */
final class Returns {
  private static final int PIECES = 3;
  private static final int TRIALS = 150;

  /** The steps for which each input is held. */
  private static final int[] LENGTHS = {1, 3};

  private final TerminalRegion region;
  private final Escapes escapes;
  private final Domain inputs;
  private final Domain manoeuvres;
  private final TapeFunction inputSlacks;
  private final SplittableRandom random = new SplittableRandom(1);

  Returns(ProblemDefinition problem, TerminalRegion region, Escapes escapes) {
    this.region = region;
    this.escapes = escapes;
    inputs = problem.model().inputBox();
    manoeuvres =
        new Domain(
            Collections.nCopies(PIECES, inputs.ranges()).stream().flatMap(List::stream).toList());
    inputSlacks = Tapes.slacks(problem.model().inputs(), problem.model().inputConstraints());
  }

  boolean existsFrom(double[] state) {
    double[] rest = manoeuvres.nearest(new double[manoeuvres.ranges().size()]);
    for (int length : LENGTHS) {
      boolean[] found = {false};
      RandomSearch.of(
          manoeuvres,
          rest,
          manoeuvre -> {
            double miss = found[0] ? 0 : miss(state, manoeuvre, length);
            found[0] = miss == 0;
            return miss;
          },
          TRIALS,
          random);
      if (found[0]) {
        return true;
      }
    }
    return false;
  }

  /** Returns how far from the region the path ends; 0 if it meets it, or infinity if it is lost. */
  private double miss(double[] start, double[] manoeuvre, int length) {
    int count = inputs.ranges().size();
    double[] state = start;
    for (int k = 0; k < PIECES * length; k++) {
      double[] input = Arrays.copyOfRange(manoeuvre, k / length * count, (k / length + 1) * count);
      double[] next = escapes.advance(state, input);
      if (!(inputSlacks.least(input) >= 0) || !escapes.isClear(state, next)) {
        return Double.POSITIVE_INFINITY;
      }
      if (region.contains(next)) {
        return 0;
      }
      state = next;
    }
    return region.distance(state) + Double.MIN_NORMAL;
  }
}
