package foreguard.runtime.internal.arm;

import foreguard.runtime.internal.measured.Sensed;

/** What a link's spheres are measured to. Its own pose follows the joints' positions. */
interface Target {
  /** Places it on a box of its poses, whose numbers start at an index. */
  default void place(double[] low, double[] high, int first) {}

  /**
   * Returns the signed distance from a point, or over poses a bound from below. It changes no
   * faster than the point moves. Beyond a limit, the result may be that limit.
   */
  double distance(double[] point, double limit);

  /** Returns by how much the last distance may be greater at some of the poses. */
  default double spread() {
    return 0;
  }

  /**
   * After {@link #distance} at one pose, writes a vector along which that grows. Returns false if
   * there is none.
   */
  boolean away(double[] point, double[] direction);

  /** Then writes the distance's slopes by its own pose, given that vector of length 1. */
  default void slopes(double[] direction, double[] slopes, int first) {}

  /** Returns the top node of its spheres if it is a link, and else -1. */
  default int node() {
    return -1;
  }

  /** Measures to this from now on, if it has the name of what it measures to. */
  default void replace(Sensed content) {}
}
