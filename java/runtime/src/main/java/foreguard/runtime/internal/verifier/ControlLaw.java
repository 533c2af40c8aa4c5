package foreguard.runtime.internal.verifier;

/** Chooses the inputs of a candidate plan while the verifier simulates it. It is not trusted. */
@FunctionalInterface
public interface ControlLaw {
  /**
   * Writes the input of a knot.
   *
   * @param state a copy of the state at that knot, which is {@code ahead} of the present step
   * @param input holds the input of the knot before, from knot 1 on
   */
  void choose(int knot, double[] state, double ahead, double[] input);

  /**
   * Returns for how many knots the input that it chose last is held. With 0, an opening ends in its
   * place.
   */
  default int knots() {
    return 1;
  }
}
