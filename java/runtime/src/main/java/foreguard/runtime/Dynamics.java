package foreguard.runtime;

/** The right-hand side of x' = f(x, u). It need not be affine in u. */
@FunctionalInterface
public interface Dynamics {
  /** Writes f(state, input) to {@code rate}. It must neither change nor keep its arguments. */
  void evaluate(double[] state, double[] input, double[] rate);
}
