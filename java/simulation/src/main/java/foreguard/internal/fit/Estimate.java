package foreguard.internal.fit;

import foreguard.internal.fit.PredictionErrors.Sums;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * The unknowns and variances under which a log is likeliest. Each round runs the Kalman filter,
 * lowers its prediction errors by least squares, and corrects the variances. The filter first
 * trusts the log, so that a poor model does no harm, and then the model, as far as the log allows.
 */
final class Estimate {
  /** A constant's deviation before the log is seen, as a share of its size. */
  static final double PRIOR = 0.125;

  private static final int MOST_ROUNDS = 30;
  private static final int SCANNED_ROUNDS = 4;

  /** Across a gap of so many periods, the inputs count as unknown. */
  private static final double GAP = 10;

  /** The gain in log likelihood that counts as evidence, as of a delay that varies. */
  private static final double EVIDENCE = 15;

  final Replay replay;
  final Variances variances;

  /** By row, whether the inputs that acted up to it are unknown, so that it cannot be predicted. */
  final boolean[] starts;

  /** Of the unknowns. */
  final RealMatrix covariance;

  /** By unknown, its standard error. */
  final double[] errors;

  /** The last pass of the filter. */
  final Smoother filter;

  final boolean jitters;
  double[] unknowns;

  private final FreeModel model;

  /** The unknowns that stay at their stated values until the variances have settled. */
  private IntPredicate pinned;

  /**
   * While the filter still trusts the log too much, a model gains by forgetting the noise quickly,
   * and a constant that the log leaves open may run away. So any that went far get a second try.
   */
  static Estimate of(Replay replay, BooleanSupplier cancelled) {
    FreeModel model = replay.model;
    var free = new Estimate(replay, j -> false, cancelled);
    IntPredicate far =
        j ->
            j < model.constants.size()
                && Math.abs(free.unknowns[j] - model.stated[j]) > 2 * PRIOR * model.size(j);
    // One that is known to within a small part of its move did not run away.
    IntPredicate doubtful =
        far.and(j -> Math.abs(free.unknowns[j] - model.stated[j]) < 200 * free.errors[j]);
    if (IntStream.range(0, model.constants.size()).noneMatch(doubtful)) {
      return free;
    }
    var wary = new Estimate(replay, doubtful, cancelled);
    return wary.filter.logLikelihood > free.filter.logLikelihood - EVIDENCE ? wary : free;
  }

  private Estimate(Replay replay, IntPredicate pinned, BooleanSupplier cancelled) {
    this.pinned = pinned;
    this.replay = replay;
    model = replay.model;
    variances = new Variances(replay);
    unknowns = model.stated.clone();
    starts = new boolean[replay.log.size()];
    for (int round = 0; round < MOST_ROUNDS; round++) {
      if (cancelled.getAsBoolean() || Thread.currentThread().isInterrupted()) {
        throw new CancellationException("the fit was stopped");
      }
      markStarts();
      var pass = new Smoother(replay, unknowns, variances.values, starts);
      var descent = new Descent(new PredictionErrors(replay, pass), priors());
      double before = descent.cost(unknowns);
      unknowns = descent.step(round < SCANNED_ROUNDS ? descent.scan(unknowns) : unknowns);
      double gain = before - descent.cost(unknowns);
      // Errors that better unknowns have just removed are no evidence of drift.
      pass = gain > 20 ? new Smoother(replay, unknowns, variances.values, starts) : pass;
      double slope = variances.learn(pass.energy, pass.expected);
      boolean settled = round >= SCANNED_ROUNDS && slope < 0.5 && gain < 0.2;
      if (settled && IntStream.range(0, unknowns.length).noneMatch(this.pinned)) {
        break;
      }
      this.pinned = settled || round >= MOST_ROUNDS / 2 ? j -> false : this.pinned;
    }
    filter = new Smoother(replay, unknowns, variances.values, starts);
    double[] steady = variances.values.clone();
    steady[variances.jitter] = 0;
    jitters =
        filter.logLikelihood - new Smoother(replay, unknowns, steady, starts).logLikelihood
            > EVIDENCE;
    double[] priors = priors();
    Sums sums = new PredictionErrors(replay, filter).sums(unknowns, priors, Descent.STEP);
    RealMatrix inverse = Descent.factor(sums.curvature()).getSolver().getInverse();
    RealMatrix scaling = MatrixUtils.createRealDiagonalMatrix(priors);
    covariance = scaling.multiply(inverse).multiply(scaling);
    // If the errors are not white, the scatter between the blocks of the log tells more.
    RealMatrix moves = sums.slopes().multiply(inverse).multiply(scaling);
    errors = new double[priors.length];
    Arrays.setAll(
        errors,
        j -> Math.max(Math.sqrt(covariance.getEntry(j, j)), moves.getColumnVector(j).getNorm()));
  }

  /** What acted just after the start, or after a gap, was sent before it. */
  private void markStarts() {
    Log log = replay.log;
    double lead = Math.min(log.duration() / 10, 1.5 * unknowns[model.delay] + 2.5 * log.period);
    double resumed = 0;
    starts[0] = true;
    for (int row = 1; row < starts.length; row++) {
      boolean gap = log.times[row] - log.times[row - 1] > GAP * log.period;
      resumed = gap ? log.times[row] : resumed;
      starts[row] |= gap || log.times[row - 1] < resumed + lead;
    }
  }

  /**
   * Returns each unknown's deviation before the log is seen. It settles those that the log leaves
   * open, and widens as one leaves its stated value, so that it does not hold back the others.
   */
  private double[] priors() {
    int constants = model.constants.size();
    return IntStream.range(0, unknowns.length)
        .mapToDouble(
            j -> {
              double moved = unknowns[j] - model.stated[j];
              if (pinned.test(j)) {
                return 1e-9 * model.size(j);
              } else if (j < constants) {
                return Math.hypot(PRIOR * model.size(j), moved / 2);
              } else if (j < model.delay) {
                return Math.max(1e-9, model.disturbances.range(j - constants).width() / 4);
              } else if (j == model.delay) {
                return Math.hypot(2 * replay.log.period, moved);
              }
              return Math.hypot(Math.sqrt(variances.values[j - model.offset(0)]), moved / 2);
            })
        .toArray();
  }
}
