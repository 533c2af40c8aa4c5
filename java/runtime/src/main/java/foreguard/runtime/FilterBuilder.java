package foreguard.runtime;

import java.util.function.DoubleUnaryOperator;

/**
 * The settings that a table's filter and the online filter share, with the same defaults. Times are
 * in the unit of the dynamics. By default the slope is 1, the margin 0.1 and the look-ahead 0.2,
 * each rescaled for a barrier whose largest value or horizon is very small or very large. A table
 * made under disturbances may raise the slope and the margin.
 *
 * @param <B> the builder itself
 */
public interface FilterBuilder<B extends FilterBuilder<B>> {
  /**
   * Sets the time for which each input is applied: 0.02, or a tenth of a given look-ahead, by
   * default.
   */
  B period(double period);

  /**
   * Sets the slope of alpha above zero. Below zero each barrier follows its problem: {@link
   * Alpha#saturating} with its gamma, or the alpha that it chose.
   */
  B slope(double slope);

  /** Sets alpha for every barrier, in place of the slope. It must increase, and be 0 at 0. */
  B alpha(DoubleUnaryOperator alpha);

  /** Sets the rate of the barrier that is kept in reserve for errors of all kinds. */
  B margin(double margin);

  /** Sets the look-ahead of the barrier condition. */
  B lookahead(double lookahead);

  /**
   * Sets the time from a step until its input acts, which the filter then makes up for. Until the
   * first input arrives, it expects the plant to get the input of U that is nearest to 0.
   */
  B delay(double delay);

  /** Sets P to a diagonal matrix, with a weight for each input; all are 1 by default. */
  B weights(double... weights);

  /** Sets P to a symmetric positive definite matrix. */
  B norm(double[][] matrix);
}
