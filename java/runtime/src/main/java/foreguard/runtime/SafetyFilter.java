package foreguard.runtime;

import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/**
 * Changes a controller's input as little as is needed to keep every constraint. The filter of Wiltz
 * and Dimarogonas proposes an input, for each {@link Barrier} b and the look-ahead e:
 *
 * <pre>{@code
 * minimise    (u - baseline)' P (u - baseline)  over u in U
 * subject to  (b(t + e, x after e under u) - b(t, x)) / e >= -alpha(b(t, x)) + margin
 * }</pre>
 *
 * <p>That input is applied only if a {@link HeldPlan plan} follows it: inputs that, simulated from
 * the state, keep all constraints at once, also between samples, for about the table's horizon.
 * Otherwise it is moved towards the last plan's input. A status is safe only with a plan.
 *
 * <p>With a table made under disturbances, the conditions and the plans take the worst of them.
 *
 * <p>One thread at a time may use a filter. A step takes no lock, allocates nothing and does
 * bounded work. Every plan is simulated afresh, so steps at unrelated states do no harm.
 */
public interface SafetyFilter extends SteppedFilter {
  /**
   * Starts a filter for the system of a table: its states, inputs and dynamics. The filter guards
   * nothing until {@link #add} gives it a barrier.
   */
  static Builder builder(BarrierTable table) {
    return Services.find(Factory.class).builder(table);
  }

  /**
   * Returns a filter with the same settings and no barriers, for another machine or thread. The two
   * share any functions that the builder was given.
   */
  SafetyFilter copy();

  /**
   * Adds a barrier, not yet placed or shifted. The table's states are matched to the filter's by
   * name, and may be fewer.
   */
  Barrier add(BarrierTable table);

  /** Removes a barrier, and returns whether the filter had it. */
  boolean remove(Barrier barrier);

  /** Returns a copy of the list of barriers, in the order in which they were added. */
  List<Barrier> barriers();

  /** Returns a view of the plan behind the last step. */
  HeldPlan plan();

  /**
   * Returns whether the fallback acted in the last step: whether the baseline was changed so that
   * the fallback stays possible, or was replaced by the fallback's input.
   */
  boolean fallbackActs();

  /** Returns the slope of alpha above zero, unless the filter was given an alpha. */
  double slope();

  /** Returns the margin. */
  double margin();

  /** Returns the look-ahead. */
  double lookahead();

  /** Returns the time for which each input must be applied. */
  double period();

  /** Returns about how far ahead a plan reaches. */
  double horizon();

  /** Returns a sentence for each setting that cannot suit the barriers. */
  List<String> warnings();

  /** Returns the least value of an active barrier at the last step, or +infinity with none. */
  double leastBarrierValue();

  /** Returns the barrier that forced the last step's correction, or that was violated most. */
  Optional<Barrier> bindingBarrier();

  /** The settings of a table's filter. */
  abstract class Builder extends FilterBuilder<Builder> {
    /** Only Foreguard extends this. */
    protected Builder() {}

    /** Names the states in the order of the caller's arrays; the table's order by default. */
    public abstract Builder stateOrder(String... names);

    /** Names the inputs in the order of the caller's arrays, weights, bounds and functions. */
    public abstract Builder inputOrder(String... names);

    /**
     * Sets the number of Runge-Kutta steps in a prediction that chooses an input, up to 1000; by
     * default, as many as the dynamics need. A plan's own steps follow the dynamics in any case.
     */
    public abstract Builder substeps(int substeps);

    /**
     * Sets whether a safe step needs a plan; it does by default. Without, it is the paper's filter.
     */
    public abstract Builder plans(boolean plans);

    /**
     * Sets the dynamics, in place of the table's. Its disturbances add to them what they add to f.
     * A function has no bounds, so a plan may step over a narrow feature that the table's f lacks.
     */
    public abstract Builder dynamics(Dynamics dynamics);

    /** Sets the input bounds, in place of the table's. Narrower ones make plans longer. */
    public abstract Builder inputBounds(double[] min, double[] max);

    /** Adds to the table's input constraints a function of the input that is at least 0 in U. */
    public abstract Builder inputConstraint(ToDoubleFunction<double[]> slack);

    /**
     * Returns a new filter with no barriers. No step is safe until one has been added.
     *
     * @throws InvalidInputException if the settings do not fit the system, or U is empty
     */
    public abstract SafetyFilter build();
  }

  /** The service behind {@link #builder}. Only Foreguard implements it, or a filter. */
  interface Factory {
    /** See {@link SafetyFilter#builder}. */
    Builder builder(BarrierTable table);
  }
}
