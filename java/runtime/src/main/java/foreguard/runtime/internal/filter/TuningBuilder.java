package foreguard.runtime.internal.filter;

import foreguard.runtime.internal.Require;
import foreguard.runtime.internal.search.InputSpace;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/** What a {@code FilterBuilder} has been told, and the defaults for the rest. */
public final class TuningBuilder {
  private static final int PERIODS_PER_LOOKAHEAD = 10;

  private Optional<Double> period = Optional.empty();
  private Optional<Double> slope = Optional.empty();
  private Optional<DoubleUnaryOperator> alpha = Optional.empty();
  private Optional<Double> margin = Optional.empty();
  private Optional<Double> lookahead = Optional.empty();
  private Optional<double[][]> norm = Optional.empty();
  private double delay;

  public void period(double period) {
    this.period = Optional.of(Require.positive("period", period));
  }

  public void slope(double slope) {
    this.slope = Optional.of(Require.positive("slope", slope));
  }

  public void alpha(DoubleUnaryOperator alpha) {
    this.alpha = Optional.of(Require.alpha(alpha));
  }

  public void margin(double margin) {
    this.margin = Optional.of(Require.notNegative("margin", margin));
  }

  public void lookahead(double lookahead) {
    this.lookahead = Optional.of(Require.positive("lookahead", lookahead));
  }

  public void delay(double delay) {
    this.delay = Require.notNegative("delay", delay);
  }

  public void weights(double[] weights) {
    Arrays.stream(weights).forEach(weight -> Require.positive("weight", weight));
    norm(InputSpace.diagonal(weights));
  }

  public void norm(double[][] matrix) {
    norm = Optional.of(Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new));
  }

  /** Returns P for so many inputs. */
  public double[][] normFor(int inputs) {
    double[] ones = new double[inputs];
    Arrays.fill(ones, 1);
    double[][] matrix = norm.orElse(InputSpace.diagonal(ones));
    Require.square(matrix, inputs);
    return matrix;
  }

  /** Returns the settings for a barrier of these sizes. See {@link Tuning} for the arguments. */
  public Tuning complete(DefaultTuning scales, int substeps, boolean plans) {
    double held =
        period.or(() -> lookahead.map(e -> e / PERIODS_PER_LOOKAHEAD)).orElse(scales.period());
    double rise = slope.orElse(scales.slope());
    double spare = margin.orElse(scales.margin(rise));
    return new Tuning(
        lookahead.orElse(scales.lookahead()),
        held,
        spare,
        rise,
        substeps,
        plans,
        Require.delay(delay, held),
        scales.reserve(spare / rise),
        alpha);
  }
}
