package foreguard.runtime.internal.watch;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.model.PlanTiming;
import java.util.stream.DoubleStream;

/**
 * Guesses of the delay around the one that the filter was told, which compete to explain the
 * states.
 */
final class DelayRivals {
  /** In periods. */
  private static final double[] OFFSETS = {
    0, 0.5, -0.5, 1, -1, 1.5, 2, -2, 2.5, 3, 4, 5, 6, 8, 11, 16, 22, 32
  };

  /** No guess is further off than this share of the horizon. */
  private static final double FURTHEST = 0.25;

  /** A guess takes the lead once its score is better by this much. */
  private static final double LEAD = 8;

  /** What the order of the guesses is worth in the score, so that the nearer wins a tie. */
  private static final double PREFERENCE = 0.5;

  /** The first is the delay that the filter was told. */
  final DelayGuess[] all;

  private int leader;

  DelayRivals(double told, PlanTiming timing, int states) {
    all =
        delays(told, timing)
            .mapToObj(delay -> new DelayGuess(delay, states))
            .toArray(DelayGuess[]::new);
  }

  static DoubleStream delays(double told, PlanTiming timing) {
    return DoubleStream.of(OFFSETS)
        .map(periods -> periods * timing.period())
        .filter(offset -> told + offset >= 0 && offset <= FURTHEST * timing.horizon())
        .map(offset -> told + offset);
  }

  DelayGuess leader() {
    return all[leader];
  }

  void clear() {
    leader = 0;
    for (DelayGuess guess : all) {
      guess.clear();
    }
  }

  /**
   * Scores each guess. One that does not know the last step's inputs ties with the one before it.
   */
  void learn(StepAllowance step) {
    int challenger = leader;
    for (int k = 0; k < all.length; k++) {
      if (!all[k].isKnown && k > 0) {
        copy(all[k - 1].errors, all[k].errors);
      }
      all[k].learn(step);
    }
    for (int k = 0; k < all.length; k++) {
      challenger = all[k].isKnown && rank(k) < rank(challenger) ? k : challenger;
    }
    leader = rank(challenger) + LEAD < rank(leader) ? challenger : leader;
  }

  private double rank(int k) {
    return all[k].score + PREFERENCE * k;
  }
}
