package foreguard.runtime.internal.measured;

/**
 * Measures a {@link Proximity}, and holds the working memory for that. No method allocates. A pose
 * is the numbers from {@code first} on.
 */
public interface Probe {
  /** Returns the gap at a pose: NaN if the pose is not finite. */
  double at(double[] pose, int first);

  /** Writes a number that no gap on a box of poses is below, then one that none is above. */
  void bound(double[] low, double[] high, int first, double[] range);

  /**
   * The same, but where every gap is at least some amount, it may write just that amount, and
   * anything above it.
   */
  default void bound(double[] low, double[] high, int first, double enough, double[] range) {
    bound(low, high, first, range);
  }

  /** Measures to this from now on, if it has the name of what it measures to. */
  void replace(Sensed content);
}
