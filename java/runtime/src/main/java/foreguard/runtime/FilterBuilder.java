package foreguard.runtime;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/**
 * The settings that a table's filter and the online filter share, with the same defaults. Times are
 * in the unit of the dynamics. By default the slope is 1, the margin 0.1 and the look-ahead 0.2,
 * each rescaled for a barrier whose largest value or horizon is very small or very large. A table
 * made under disturbances may raise the slope and the margin.
 *
 * @param <B> the builder itself
 */
public abstract class FilterBuilder<B extends FilterBuilder<B>> {
  private Optional<Double> period = Optional.empty();
  private Optional<Double> slope = Optional.empty();
  private Optional<DoubleUnaryOperator> alpha = Optional.empty();
  private Optional<Double> margin = Optional.empty();
  private Optional<Double> lookahead = Optional.empty();
  private Optional<double[][]> norm = Optional.empty();
  private double delay;
  private boolean recover;
  private boolean watch = true;

  /** Only Foreguard extends this. */
  protected FilterBuilder() {}

  /**
   * Sets the time for which each input is applied: 0.02, or a tenth of a given look-ahead, by
   * default.
   */
  public B period(double period) {
    this.period = Optional.of(Numbers.positive("period", period));
    return self();
  }

  /**
   * Sets the slope of alpha above zero. Below zero each barrier follows its problem: {@link
   * Alpha#saturating} with its gamma, or the alpha that it chose.
   */
  public B slope(double slope) {
    this.slope = Optional.of(Numbers.positive("slope", slope));
    return self();
  }

  /** Sets alpha for every barrier, in place of the slope. It must increase, and be 0 at 0. */
  public B alpha(DoubleUnaryOperator alpha) {
    double atZero = alpha.applyAsDouble(0);
    if (!(Math.abs(atZero) <= 1e-9 && alpha.applyAsDouble(-1) <= 0 && alpha.applyAsDouble(1) > 0)) {
      throw new InvalidInputException(
          "the filter's alpha does not rise through 0 at 0; give one that does, as 2 * z does");
    }
    this.alpha = Optional.of(alpha);
    return self();
  }

  /** Sets the rate of the barrier that is kept in reserve for errors of all kinds. */
  public B margin(double margin) {
    this.margin = Optional.of(Numbers.notNegative("margin", margin));
    return self();
  }

  /** Sets the look-ahead of the barrier condition. */
  public B lookahead(double lookahead) {
    this.lookahead = Optional.of(Numbers.positive("lookahead", lookahead));
    return self();
  }

  /**
   * Sets the time from a step until its input acts, which the filter then makes up for. Until the
   * first input arrives, it expects the plant to get the input of U that is nearest to 0.
   */
  public B delay(double delay) {
    this.delay = Numbers.notNegative("delay", delay);
    return self();
  }

  /**
   * Sets whether the filter drives out of a broken constraint by itself, by the way of least harm.
   * By default it does not: it passes any command that makes matters no worse, and falls back where
   * it has no plan.
   */
  public B recover(boolean recover) {
    this.recover = recover;
    return self();
  }

  /**
   * Sets whether the filter compares each state with its prediction, corrects its model and keeps a
   * reserve for what is left. It does by default. Switch that off only if the machine does not get
   * the filter's inputs, as when a log is replayed.
   */
  public B watch(boolean watch) {
    this.watch = watch;
    return self();
  }

  /** Sets P to a diagonal matrix, with a weight for each input; all are 1 by default. */
  public B weights(double... weights) {
    Arrays.stream(weights).forEach(weight -> Numbers.positive("weight", weight));
    norm = Optional.of(diagonal(weights));
    return self();
  }

  /** Sets P to a symmetric positive definite matrix. */
  public B norm(double[][] matrix) {
    norm = Optional.of(Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new));
    return self();
  }

  /** Returns what this builder has been told so far. */
  protected Settings settings() {
    return new Settings(period, slope, alpha, margin, lookahead, delay, norm, recover, watch);
  }

  @SuppressWarnings("unchecked") // B is the class that extends this one.
  private B self() {
    return (B) this;
  }

  private static double[][] diagonal(double[] entries) {
    double[][] matrix = new double[entries.length][entries.length];
    for (int i = 0; i < entries.length; i++) {
      matrix[i][i] = entries[i];
    }
    return matrix;
  }

  /** What a builder has been told. Each setting that is absent takes its default. */
  public record Settings(
      Optional<Double> period,
      Optional<Double> slope,
      Optional<DoubleUnaryOperator> alpha,
      Optional<Double> margin,
      Optional<Double> lookahead,
      double delay,
      Optional<double[][]> norm,
      boolean recover,
      boolean watch) {
    /** Returns P for so many inputs. */
    public double[][] normFor(int inputs) {
      double[] ones = new double[inputs];
      Arrays.fill(ones, 1);
      double[][] matrix = norm.orElse(diagonal(ones));
      if (matrix.length != inputs) {
        throw new InvalidInputException(
            "the filter's list of weights, or matrix P, has %s entries; give %s"
                .formatted(matrix.length, inputs));
      }
      for (double[] row : matrix) {
        if (row.length != inputs) {
          throw new InvalidInputException(
              "the filter's row of P has %s entries; give %s".formatted(row.length, inputs));
        }
      }
      return matrix;
    }
  }
}
