package foreguard.runtime.internal.fallback;

import static foreguard.runtime.internal.algebra.Matrices.sum;

import foreguard.runtime.internal.tape.Op;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeBuilder;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Writes u = u0 - K (x - x0) as a tape. A machine that hovers at any yaw needs gains that turn with
 * it. Those are given at three angles a third of a turn apart, which fixes a sinusoid.
 */
final class FeedbackLaw {
  private final TapeBuilder tape;
  private final Samples samples;
  private final Trim trim;
  private final double clip;

  /** The error of each state, once it is on the tape; 0 until then. */
  private final int[] errors;

  /**
   * Starts a law.
   *
   * @param clip the most of a velocity's error that counts, as a share of its range. It keeps a
   *     fast drone from tilting ever further to brake
   */
  FeedbackLaw(Samples samples, Trim trim, double clip) {
    this.samples = samples;
    this.trim = trim;
    this.clip = clip;
    tape = new TapeBuilder(trim.state().length);
    errors = new int[trim.state().length];
  }

  /** Returns the law with one matrix of gains, or with three that turn with a state. */
  Tape of(List<double[][]> gains, int angle) {
    int[] inputs = DoubleStream.of(trim.input()).mapToInt(tape::constant).toArray();
    if (gains.size() == 1) {
      Arrays.setAll(inputs, j -> feedBack(gains.get(0)[j], inputs[j], j));
      return tape.build(inputs, List.of());
    }
    double[][] mean = sum(sum(gains.get(0), 1, gains.get(1)), 1, gains.get(2));
    mean = sum(mean, -2.0 / 3, mean);
    double[][] apart = sum(gains.get(1), -1, gains.get(2));
    double[][][] byWave = {sum(apart, 1 / Math.sqrt(3) - 1, apart), sum(gains.get(0), -1, mean)};
    int sine =
        tape.apply(Op.SIN_COS, tape.apply(Op.SUB, angle, tape.constant(trim.state()[angle])));
    int zero = tape.constant(0);
    for (int j = 0; j < inputs.length; j++) {
      inputs[j] = feedBack(mean[j], inputs[j], j);
      for (int wave = 0; wave < 2; wave++) {
        int term = feedBack(byWave[wave][j], zero, j);
        inputs[j] = term == zero ? inputs[j] : tape.apply(Op.MUL_ADD, sine + wave, term, inputs[j]);
      }
    }
    return tape.build(inputs, List.of());
  }

  private int feedBack(double[] gains, int start, int input) {
    int sum = start;
    for (int i = 0; i < gains.length; i++) {
      if (Math.abs(gains[i]) > Regulator.NEGLIGIBLE) {
        double gain =
            -gains[i] * samples.inputSet().space().width(input) / samples.roles().width(i);
        errors[i] = errors[i] == 0 ? error(i) : errors[i];
        sum = tape.apply(Op.MUL_ADD, tape.constant(gain), errors[i], sum);
      }
    }
    return sum;
  }

  private int error(int state) {
    double width = samples.roles().width(state);
    int error = tape.apply(Op.SUB, state, tape.constant(trim.state()[state]));
    if (samples.roles().axis(state).isPeriodic()) {
      int radian = tape.constant(width / (2 * Math.PI));
      int sine = tape.apply(Op.SIN_COS, tape.apply(Op.DIV, error, radian));
      return tape.apply(Op.MUL, radian, tape.apply(Op.ATAN2, sine, sine + 1));
    }
    if (Double.isFinite(clip) && samples.isVelocity(trim, state)) {
      int most = tape.constant(clip * width);
      return tape.apply(Op.MAX, tape.constant(-clip * width), tape.apply(Op.MIN, most, error));
    }
    return error;
  }
}
