package foreguard.internal.symmetry;

import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * What a symmetry does to the inputs. Most only swap them and change their signs, which needs no
 * tape. That is judged from samples, and may be wrong: the mapped inputs are always simulated.
 */
final class InputMap {
  private static final int TRIALS = 16;

  private final Tape tape;
  private final int[] sources;
  private final double[] signs;
  private final boolean swaps;

  InputMap(Tape tape) {
    this.tape = tape;
    sources = new int[tape.inputCount()];
    signs = new double[sources.length];
    swaps = fit();
  }

  private boolean fit() {
    var random = new SplittableRandom(0);
    var function = new TapeFunction(tape);
    double[] step = new double[sources.length];
    for (int trial = 0; trial < TRIALS; trial++) {
      double size = Math.scalb(1.0, 2 * trial - TRIALS);
      Arrays.setAll(step, i -> random.nextDouble(-size, size));
      double[] image = function.values(step);
      for (int i = 0; i < step.length; i++) {
        for (int j = 0; trial == 0 && j < step.length; j++) {
          if (Math.abs(image[i]) == Math.abs(step[j])) {
            sources[i] = j;
            signs[i] = image[i] / step[j];
          }
        }
        if (image[i] != signs[i] * step[sources[i]]) {
          return false;
        }
      }
    }
    return true;
  }

  /** Replaces each step's inputs, in rows of any number of steps, by their image. */
  void apply(double[] inputs) {
    int count = sources.length;
    if (swaps) {
      double[] before = inputs.clone();
      for (int i = 0; i < count; i++) {
        int shift = sources[i] - i;
        double sign = signs[i];
        for (int at = i; (shift != 0 || sign != 1) && at < inputs.length; at += count) {
          inputs[at] = sign * before[at + shift];
        }
      }
      return;
    }
    double[] step = new double[count];
    var function = new TapeFunction(tape);
    for (int offset = 0; offset < inputs.length; offset += count) {
      System.arraycopy(inputs, offset, step, 0, count);
      System.arraycopy(function.values(step), 0, inputs, offset, count);
    }
  }
}
