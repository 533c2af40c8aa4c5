package foreguard.runtime;

/**
 * How the plant differs from the model, as far as a filter was told or has seen. It is a view that
 * each step updates, and reading it allocates nothing. States are in the order of the filter's
 * arrays. The filter plans with {@code x' = gain f(x, u) + bias}, and keeps a reserve for the
 * noise, the rate error and all declared bounds.
 */
public interface PlantEstimate {
  /** Returns the time until an input acts that explains the states best. */
  double delay();

  /** Returns the most by which a measurement of a state errs: as declared, or more if seen so. */
  double noise(int state);

  /** Returns the factor by which a state's rate is corrected. It is 1 for an exact model. */
  double gain(int state);

  /** Returns what is added to a state's rate. */
  double bias(int state);

  /** Returns the error of a state's rate that neither those nor the declared bounds explain. */
  double rateError(int state);

  /**
   * Returns whether the plant has been seen to leave what was declared. It stays so until a reset,
   * unless another delay comes to explain it.
   */
  boolean exceedsBounds();
}
