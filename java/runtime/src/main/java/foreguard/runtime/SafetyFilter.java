package foreguard.runtime;

import foreguard.runtime.internal.Plant;
import foreguard.runtime.internal.TableData;
import foreguard.runtime.internal.Tape;
import foreguard.runtime.internal.filter.BarrierCondition;
import foreguard.runtime.internal.filter.FilterStep;
import foreguard.runtime.internal.filter.InputSet;
import foreguard.runtime.internal.filter.Predictor;
import foreguard.runtime.internal.filter.Tuning;
import foreguard.runtime.internal.search.InputSpace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Changes a controller's input as little as is needed to keep every {@link Barrier} at least 0:
 *
 * <pre>{@code
 * minimise    (u - baseline)' P (u - baseline)  over u in U
 * subject to  (b(t + e, x after e under u) - b(t, x)) / e >= -alpha(b(t, x)) + margin
 * }</pre>
 *
 * <p>for each barrier b, with the look-ahead e. Unlike a gradient, this quotient is right on a
 * ridge. The predicted state must also have a value in the table, and neither b nor the constraint
 * itself may fall through zero by the next sample.
 *
 * <p>A filter belongs to one thread. A step takes no lock, allocates nothing and does bounded work,
 * and its result does not depend on earlier steps.
 */
public final class SafetyFilter {
  private final List<String> states;
  private final int inputs;
  private final Tuning tuning;
  private final FilterStep step;
  private final List<Barrier> barriers = new ArrayList<>();

  private SafetyFilter(List<String> states, int inputs, Tuning tuning, FilterStep step) {
    this.states = states;
    this.inputs = inputs;
    this.tuning = tuning;
    this.step = step;
  }

  /**
   * Starts a filter for the system of a table: its states, inputs and dynamics. The filter guards
   * nothing until {@link #add} gives it a barrier.
   */
  public static Builder builder(BarrierTable table) {
    return new Builder(table);
  }

  /**
   * Adds a barrier, not yet placed or shifted. The table's states are matched to the filter's by
   * name, and may be fewer.
   */
  public Barrier add(BarrierTable table) {
    var condition = new BarrierCondition(TableData.of(table), states, tuning);
    var barrier = new Barrier(table, condition, states.size(), tuning.period());
    step.add(condition);
    barriers.add(barrier);
    return barrier;
  }

  /** Removes a barrier, and returns whether the filter had it. */
  public boolean remove(Barrier barrier) {
    int position = barriers.indexOf(barrier);
    if (position >= 0) {
      barriers.remove(position);
      step.remove(position);
    }
    return position >= 0;
  }

  /** Returns a copy of the list of barriers, in the order in which they were added. */
  public List<Barrier> barriers() {
    return List.copyOf(barriers);
  }

  /**
   * Filters one input.
   *
   * @param baseline what the controller asks for; it may be outside U
   * @param input receives the input to apply, always inside U; it may be the array {@code baseline}
   */
  public FilterStatus step(double time, double[] state, double[] baseline, double[] input) {
    Require.length("state", state.length, states.size());
    Require.length("baseline", baseline.length, inputs);
    Require.length("input", input.length, inputs);
    return step.run(time, state, baseline, input);
  }

  /** Returns the least value of an active barrier at the last step, or +infinity with none. */
  public double leastBarrierValue() {
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < barriers.size(); i++) {
      if (barriers.get(i).isActive()) {
        least = Math.min(least, barriers.get(i).value());
      }
    }
    return least;
  }

  /** Returns the barrier that forced the last step's correction, or that was violated most. */
  public Optional<Barrier> bindingBarrier() {
    return step.binding() < 0 ? Optional.empty() : barriers.get(step.binding()).asOptional;
  }

  /** The settings of a filter. Times are in the unit of the dynamics. */
  public static final class Builder {
    private static final int PERIODS_PER_LOOKAHEAD = 10;
    private static final int MAX_SUBSTEPS = 1000;

    private final BarrierTable table;
    private final List<ToDoubleFunction<double[]>> inputConstraints = new ArrayList<>();
    private Optional<Dynamics> dynamics = Optional.empty();
    private Optional<DoubleUnaryOperator> alpha = Optional.empty();
    private Optional<double[][]> bounds = Optional.empty();
    private Optional<double[][]> norm = Optional.empty();
    private Optional<Double> period = Optional.empty();
    private double slope = 1;
    private double margin = 0.1;
    private double lookahead = 0.2;
    private int substeps = 1;

    private Builder(BarrierTable table) {
      this.table = table;
    }

    /**
     * Sets the slope of alpha above zero; 1 by default. Below zero each barrier follows its table:
     * {@link Alpha#saturating} with its gamma, or the alpha that its problem chose.
     */
    public Builder slope(double slope) {
      this.slope = Require.positive("slope", slope);
      return this;
    }

    /** Sets alpha for every barrier, in place of the slope. It must increase, and be 0 at 0. */
    public Builder alpha(DoubleUnaryOperator alpha) {
      double atZero = alpha.applyAsDouble(0);
      if (!(Math.abs(atZero) <= 1e-9
          && alpha.applyAsDouble(-1) <= 0
          && alpha.applyAsDouble(1) > 0)) {
        throw new InvalidInputException(
            "the filter's alpha does not rise through 0 at 0; give one that does, as 2 * z does");
      }
      this.alpha = Optional.of(alpha);
      return this;
    }

    /** Sets the rate of b that is kept in reserve for errors of all kinds; 0.1 by default. */
    public Builder margin(double margin) {
      this.margin = Require.notNegative("margin", margin);
      return this;
    }

    /** Sets the look-ahead e; 0.2 by default. */
    public Builder lookahead(double lookahead) {
      this.lookahead = Require.positive("lookahead", lookahead);
      return this;
    }

    /** Sets the time for which each input is applied; a tenth of the look-ahead by default. */
    public Builder period(double period) {
      this.period = Optional.of(Require.positive("period", period));
      return this;
    }

    /** Sets the number of Runge-Kutta steps in a prediction, up to 1000; 1 by default. */
    public Builder substeps(int substeps) {
      if (substeps < 1 || substeps > MAX_SUBSTEPS) {
        throw new InvalidInputException(
            "the filter's substeps are %s; give 1 to %s".formatted(substeps, MAX_SUBSTEPS));
      }
      this.substeps = substeps;
      return this;
    }

    /** Sets P to a diagonal matrix, with a weight for each input; all are 1 by default. */
    public Builder weights(double... weights) {
      Arrays.stream(weights).forEach(weight -> Require.positive("weight", weight));
      return norm(diagonal(weights));
    }

    /** Sets P to a symmetric positive definite matrix. */
    public Builder norm(double[][] matrix) {
      norm = Optional.of(Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new));
      return this;
    }

    /** Sets the dynamics, in place of the table's. */
    public Builder dynamics(Dynamics dynamics) {
      this.dynamics = Optional.of(dynamics);
      return this;
    }

    /** Sets the input bounds, in place of the table's. Narrower ones may leave no safe input. */
    public Builder inputBounds(double[] min, double[] max) {
      Require.length("list of upper bounds", max.length, min.length);
      for (int i = 0; i < min.length; i++) {
        Require.notNegative("range of input " + i, max[i] - min[i]);
      }
      bounds = Optional.of(new double[][] {min.clone(), max.clone()});
      return this;
    }

    /** Adds to the table's input constraints a function of the input that is at least 0 in U. */
    public Builder inputConstraint(ToDoubleFunction<double[]> slack) {
      inputConstraints.add(slack);
      return this;
    }

    /**
     * Returns a new filter with no barriers.
     *
     * @throws InvalidInputException if the settings do not fit the system, or U is empty
     */
    public SafetyFilter build() {
      InputSpace space = inputSpace();

      var inputSet = new InputSet(space, storedConstraints(), inputConstraints);
      List<String> states = table.grid().names();
      var predictor =
          new Predictor(dynamics.orElseGet(table::newDynamics), states.size(), substeps);
      var tuning =
          new Tuning(
              lookahead, period.orElse(lookahead / PERIODS_PER_LOOKAHEAD), margin, slope, alpha);
      var step = new FilterStep(inputSet, predictor, tuning, states.size());
      return new SafetyFilter(states, space.dimension(), tuning, step);
    }

    private Optional<Tape> storedConstraints() {
      return TableData.of(table)
          .plant()
          .map(Plant::inputConstraints)
          .filter(tape -> tape.outputCount() > 0);
    }

    private InputSpace inputSpace() {
      double[][] box = bounds.orElseGet(this::tableBounds);
      int inputs = box[0].length;
      if (table.hasSystem() && (dynamics.isEmpty() || storedConstraints().isPresent())) {
        Require.length("list of bounds", inputs, table.inputNames().size());
      }
      double[] ones = new double[inputs];
      Arrays.fill(ones, 1);
      double[][] matrix = norm.orElse(diagonal(ones));
      Require.length("list of weights, or matrix P,", matrix.length, inputs);
      Arrays.stream(matrix).forEach(row -> Require.length("row of P", row.length, inputs));
      return new InputSpace(box[0], box[1], matrix);
    }

    private double[][] tableBounds() {
      int inputs = table.inputNames().size();
      return new double[][] {
        IntStream.range(0, inputs).mapToDouble(table::inputMin).toArray(),
        IntStream.range(0, inputs).mapToDouble(table::inputMax).toArray()
      };
    }

    private static double[][] diagonal(double[] entries) {
      double[][] matrix = new double[entries.length][entries.length];
      for (int i = 0; i < entries.length; i++) {
        matrix[i][i] = entries[i];
      }
      return matrix;
    }
  }
}
