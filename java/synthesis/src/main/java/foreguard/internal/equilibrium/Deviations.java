package foreguard.internal.equilibrium;

/**
 * A system about its equilibrium, which is at x = 0 and u = 0. A unit of each state is half its
 * range. Each input can vary, and a unit of it is the distance to its nearer bound.
 */
public interface Deviations {
  /** Returns the state after one step under a constant input. */
  double[] step(double[] x, double[] u);

  /** Returns the least h at the start of that step, and at its substeps. */
  double leastConstraint(double[] x, double[] u);

  /** Returns the nearest input within the bounds. */
  double[] clip(double[] u);

  /** Returns the least slack of the input constraints. */
  double inputSlack(double[] u);

  /** Returns the least distance to the bands of confined axes, as a share of the axis. */
  double room(double[] x);
}
