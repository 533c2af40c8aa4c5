package foreguard.internal.fit;

import foreguard.internal.fit.PredictionErrors.Sums;
import java.util.stream.IntStream;
import org.hipparchus.exception.MathIllegalStateException;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresBuilder;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LevenbergMarquardtOptimizer;
import org.hipparchus.util.Pair;

/**
 * Lowers the squares of the prediction errors, plus those of the unknowns' distances from their
 * stated values. The optimiser sees each unknown as that distance, in units of its prior.
 */
final class Descent {
  /** The step of a difference quotient, in priors. */
  static final double STEP = 1e-5;

  private static final int MOST_EVALUATIONS = 12;

  private final PredictionErrors errors;
  private final FreeModel model;
  private final double[] priors;
  private final boolean[] keepsSign;

  Descent(PredictionErrors errors, double[] priors) {
    this.errors = errors;
    this.priors = priors;
    model = errors.replay().model;
    keepsSign = new boolean[model.constants.size()];
    for (int c = 0; c < keepsSign.length; c++) {
      keepsSign[c] = model.isSingularAtZero(c);
    }
  }

  double cost(double[] unknowns) {
    return errors.cost(unknowns) + Math.pow(scaled(unknowns).getNorm(), 2);
  }

  /** Tries far values of the delay and of each constant, to which no slope may lead. */
  double[] scan(double[] start) {
    Log log = errors.replay().log;
    double[] best = start;
    double longest = Math.min(model.problem.horizon(), log.duration() / 20);
    double least = errors.cost(best);
    for (double periods = 0;
        periods * log.period <= longest;
        periods += Math.max(1, Math.floor(periods / 4))) {
      double[] trial = with(start, model.delay, periods * log.period);
      double cost = errors.cost(trial) + 2 * periods;
      best = cost < least - 10 ? trial : best;
      least = cost < least - 10 ? cost : least;
    }
    least = cost(best);
    for (int c = 0; c < model.constants.size(); c++) {
      for (double factor : new double[] {0.5, 0.75}) {
        double[] trial = with(best, c, factor * best[c]);
        double cost = cost(trial);
        best = cost < least - 10 ? trial : best;
        least = cost < least - 10 ? cost : least;
      }
    }
    return best;
  }

  /** Returns the unknowns after one step of Levenberg and Marquardt's method. */
  double[] step(double[] start) {
    var problem =
        new LeastSquaresBuilder()
            .start(scaled(start))
            .model(this::compressed)
            .target(new double[priors.length + 1])
            .parameterValidator(point -> allowed(point, start))
            .checker((iteration, before, after) -> true)
            .maxEvaluations(MOST_EVALUATIONS)
            .maxIterations(MOST_EVALUATIONS)
            .build();
    try {
      return unscaled(new LevenbergMarquardtOptimizer().optimize(problem).getPoint());
    } catch (MathIllegalStateException noDescent) {
      return start;
    }
  }

  /** Returns a few residuals with the cost, slope and curvature of all, so that none are stored. */
  private Pair<RealVector, RealMatrix> compressed(RealVector point) {
    Sums sums = errors.sums(unscaled(point), priors, STEP);
    RealVector slope = sums.slope().add(point);
    RealMatrix curvature = sums.curvature();
    if (point.getEntry(model.delay) <= 0 && slope.getEntry(model.delay) > 0) {
      // The delay rests on its bound.
      curvature.setRow(model.delay, new double[priors.length]);
      curvature.setColumn(model.delay, new double[priors.length]);
      slope.setEntry(model.delay, 0);
    }
    RealMatrix lower = factor(curvature).getL();
    MatrixUtils.solveLowerTriangularSystem(lower, slope);
    double rest = sums.cost() + point.dotProduct(point) - slope.dotProduct(slope);
    RealMatrix jacobian = MatrixUtils.createRealMatrix(priors.length + 1, priors.length);
    jacobian.setSubMatrix(lower.transpose().getData(), 0, 0);
    return new Pair<>(slope.append(Math.sqrt(Math.max(0, rest))), jacobian);
  }

  /** Factors the errors' curvature plus the prior's, and a little more against rounding. */
  static CholeskyDecomposition factor(RealMatrix curvature) {
    RealMatrix total = curvature.copy();
    for (int j = 0; j < total.getRowDimension(); j++) {
      total.addToEntry(j, j, 1 + 1e-12 * curvature.getEntry(j, j));
    }
    return new CholeskyDecomposition(total);
  }

  /** No delay is negative, and no divisor jumps over 0. */
  private RealVector allowed(RealVector point, double[] start) {
    double[] unknowns = unscaled(point);
    unknowns[model.delay] = Math.max(0, unknowns[model.delay]);
    for (int c = 0; c < keepsSign.length; c++) {
      unknowns[c] = keepsSign[c] && unknowns[c] / start[c] < 0.25 ? start[c] / 4 : unknowns[c];
    }
    return scaled(unknowns);
  }

  private RealVector scaled(double[] unknowns) {
    return MatrixUtils.createRealVector(
        IntStream.range(0, priors.length)
            .mapToDouble(j -> (unknowns[j] - model.stated[j]) / priors[j])
            .toArray());
  }

  private double[] unscaled(RealVector point) {
    return IntStream.range(0, priors.length)
        .mapToDouble(j -> model.stated[j] + priors[j] * point.getEntry(j))
        .toArray();
  }

  private static double[] with(double[] unknowns, int position, double value) {
    double[] changed = unknowns.clone();
    changed[position] = value;
    return changed;
  }
}
