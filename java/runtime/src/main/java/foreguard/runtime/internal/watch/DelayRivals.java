package foreguard.runtime.internal.watch;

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

  private final double[] usual;
  private final double[] misfits;
  private int leader;

  DelayRivals(double told, PlanTiming timing, int states) {
    all =
        delays(told, timing)
            .mapToObj(delay -> new DelayGuess(delay, states))
            .toArray(DelayGuess[]::new);
    usual = new double[states];
    misfits = new double[all.length];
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
   * Scores and teaches each guess that knows the last step's inputs. The others tie with the best.
   */
  void learn(StepAllowance step) {
    for (int i = 0; i < usual.length; i++) {
      double least = Double.POSITIVE_INFINITY;
      for (DelayGuess guess : all) {
        double miss = guess.fits[i].miss(guess.errors[i], guess.motions[i]);
        least =
            guess.isKnown
                ? Math.min(
                    least,
                    (guess.samples * guess.fits[i].meanSquare + miss * miss) / (guess.samples + 1))
                : least;
      }
      double floor = (step.negligible[i] + step.declaredNoise[i]) / step.gap;
      usual[i] = 2 * least + floor * floor;
    }
    double best = Double.POSITIVE_INFINITY;
    for (int k = 0; k < all.length; k++) {
      misfits[k] = all[k].isKnown ? all[k].misfit(usual) : Double.POSITIVE_INFINITY;
      best = Math.min(best, misfits[k]);
    }
    int challenger = leader;
    for (int k = 0; k < all.length; k++) {
      all[k].score = step.kept * all[k].score + (all[k].isKnown ? misfits[k] - best : 0);
      if (all[k].isKnown) {
        all[k].learn(step);
      }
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
