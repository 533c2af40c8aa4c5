package foreguard.runtime.internal.fallback;

/**
 * A state and a constant input under which a machine keeps its motion.
 *
 * @param rates f there. It is 0, but for the positions and, on a circle, the heading
 */
@SuppressWarnings("ArrayRecordComponent")
public record Trim(double[] state, double[] input, double[] rates) {
  /** Returns the same with one state changed, which need not be a trim. */
  Trim moved(int index, double change) {
    double[] moved = state.clone();
    moved[index] += change;
    return new Trim(moved, input, rates);
  }
}
