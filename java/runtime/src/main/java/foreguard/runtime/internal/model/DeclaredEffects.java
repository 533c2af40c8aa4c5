package foreguard.runtime.internal.model;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.measured.Measured;
import foreguard.runtime.internal.tape.IntervalTape;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.List;
import java.util.stream.Stream;

/**
 * What the uncertain constants and the disturbances can do to the rates, at one state and input.
 * Each constant is tried at both its bounds, and the disturbances are bounded by intervals. For one
 * thread; only a new map allocates.
 */
public final class DeclaredEffects {
  /** Two for each constant: the odd and the even part of what its bounds do to the rates. */
  public final double[][] byConstant;

  /** For each rate, the most that the disturbances add. */
  public final double[] spread;

  private final List<InputBounds> constants;
  private final int firstConstant;
  private final boolean isDisturbed;
  private final boolean[] bears;

  /** The tape's arguments at the middle and at the ends of the disturbances. */
  private final double[] middle;

  private final double[] low;
  private final double[] high;
  private final double[] usual;
  private final double[] lower;
  private Tape tape;
  private TapeFunction function;
  private IntervalTape bounds;

  DeclaredEffects(Uncertainty declared, List<InputBounds> disturbances, int inputs) {
    tape = declared.dynamics();
    function = TapeFunction.compiled(tape);
    bounds = IntervalTape.compiled(tape);
    constants = declared.constants();
    isDisturbed = !disturbances.isEmpty();
    int states = tape.outputCount();
    firstConstant = states + inputs;
    byConstant = new double[2 * constants.size()][states];
    spread = new double[states];
    usual = new double[states];
    lower = new double[states];
    bears = new boolean[states];
    middle = new double[tape.inputCount()];
    low = new double[middle.length];
    high = new double[middle.length];
    List<InputBounds> all = Stream.concat(constants.stream(), disturbances.stream()).toList();
    for (int k = 0; k < all.size(); k++) {
      int at = firstConstant + k;
      middle[at] = all.get(k).min() / 2 + all.get(k).max() / 2;
      low[at] = k < constants.size() ? middle[at] : all.get(k).min();
      high[at] = k < constants.size() ? middle[at] : all.get(k).max();
      for (int i = 0; i < states; i++) {
        bears[i] |= all.get(k).min() < all.get(k).max() && tape.dependsOn(i, at);
      }
    }
  }

  /** Returns whether there are disturbances. */
  public boolean isDisturbed() {
    return isDisturbed;
  }

  /** Returns whether a rate depends on an uncertain constant or on a disturbance. */
  public boolean bearOn(int state) {
    return bears[state];
  }

  /** Sets the parameters, which are the tape's last arguments. */
  public void setParameters(double[] parameters) {
    put(parameters, middle.length - parameters.length);
  }

  /** Replaces the map of the same name. */
  public void replace(Measured map) {
    tape = tape.calling(map);
    function = TapeFunction.compiled(tape);
    bounds = IntervalTape.compiled(tape);
  }

  /** Finds the effects at a state and an input. */
  public void measure(double[] state, double[] input) {
    put(state, 0);
    put(input, state.length);
    copy(function.values(middle), usual);
    if (isDisturbed) {
      bounds.bound(low, high);
    }
    for (int i = 0; i < spread.length; i++) {
      spread[i] =
          isDisturbed && bears[i]
              ? Math.max(bounds.high(i) - usual[i], usual[i] - bounds.low(i))
              : 0;
    }
    for (int k = 0; k < constants.size(); k++) {
      int at = firstConstant + k;
      middle[at] = constants.get(k).min();
      copy(function.values(middle), lower);
      middle[at] = constants.get(k).max();
      double[] upper = function.values(middle);
      middle[at] = low[at];
      for (int i = 0; i < spread.length; i++) {
        byConstant[2 * k][i] = (upper[i] - lower[i]) / 2;
        byConstant[2 * k + 1][i] = (upper[i] + lower[i]) / 2 - usual[i];
      }
    }
  }

  private void put(double[] values, int at) {
    System.arraycopy(values, 0, middle, at, values.length);
    System.arraycopy(values, 0, low, at, values.length);
    System.arraycopy(values, 0, high, at, values.length);
  }
}
