package foreguard.runtime;

/** What a control loop calls on a filter, whether it reads tables or solves online. */
public interface SteppedFilter {
  /**
   * Filters one input.
   *
   * @param baseline what the controller asks for; it may be outside U
   * @param input receives the input to apply, always inside U; it may be the array {@code baseline}
   */
  FilterStatus step(double time, double[] state, double[] baseline, double[] input);

  /** Returns a view of how the plant differs from the model. */
  PlantEstimate estimate();

  /**
   * Forgets the plan, the estimate and the inputs under way, as before the first step. Barriers,
   * maps and parameters stay.
   */
  void reset();
}
