package foreguard.runtime.internal.online;

import foreguard.runtime.internal.tape.ProbedTape;
import foreguard.runtime.internal.tape.Tape;
import java.util.List;

/**
 * A problem's f and h, with its parameters free.
 *
 * @param f from the states, the inputs and the parameters to the rates
 * @param h from the states and the parameters
 * @param parameters their usual values, after a first that is always 0
 * @param usesTime whether h or F uses the time other than through the clouds
 * @param isSmooth whether f is known to have no kink, pole or narrow feature, as rigid bodies have
 *     none. Its integration then needs no bounds of f
 */
public record ProblemTapes(
    int states,
    Tape f,
    ProbedTape h,
    List<Double> parameters,
    boolean usesTime,
    List<CloudTerms> clouds,
    boolean isSmooth) {
  /** Returns whether the last state is the time. */
  public boolean isTimed() {
    return usesTime || !clouds.isEmpty();
  }

  /** Returns the usual values of the parameters, as a new array. */
  public double[] usualValues() {
    return parameters.stream().mapToDouble(value -> value).toArray();
  }
}
