package foreguard.runtime.internal.fallback;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.Dynamics;
import foreguard.runtime.internal.algebra.Matrices;
import foreguard.runtime.internal.model.Mismatch;
import foreguard.runtime.internal.search.InputSet;
import foreguard.runtime.internal.search.Vectors;
import java.util.Arrays;
import java.util.Optional;

/**
 * Shifts the fallback's inputs so as to cancel the biases of the rates, as more thrust cancels more
 * weight. The biases are cut to what the shift cancels, and the rest counts as an error of the
 * rates.
 */
public final class InputOffsets implements Compensation {
  private static final double DIFFERENCE = 1e-6;

  private final FallbackPolicy policy;
  private final Trim trim;
  private final InputSet inputSet;

  /** The derivatives of the rates by the inputs that may be shifted, and their pseudo-inverse. */
  private final double[][] slopes;

  private final double[][] inverse;
  private final double[] input;
  private final double[] usual;
  private final double[] shifted;

  private InputOffsets(FallbackPolicy policy, Trim trim, Samples samples) {
    this.policy = policy;
    this.trim = trim;
    inputSet = samples.inputSet();
    input = new double[trim.input().length];
    usual = new double[trim.state().length];
    shifted = new double[usual.length];
    Trim elsewhere = trim;
    for (int i = 0; i < usual.length; i++) {
      elsewhere =
          samples.isNeutral(trim, i)
              ? elsewhere.moved(i, 0.1 * samples.roles().width(i))
              : elsewhere;
    }
    slopes = new double[input.length][];
    for (int j = 0; j < input.length; j++) {
      // An input whose effect turns with the machine cannot cancel a bias that does not.
      double[] here = slope(samples, trim, j);
      double[] change = slope(samples, elsewhere, j);
      Vectors.addMultiple(change, -1, here);
      slopes[j] =
          Vectors.dot(change, change) <= DIFFERENCE * Vectors.dot(here, here)
              ? here
              : new double[usual.length];
    }
    inverse =
        Matrices.solve(Matrices.product(slopes, Matrices.transposed(slopes)), DIFFERENCE, slopes);
    for (int j = 0; j < input.length; j++) {
      for (int i = 0; i < usual.length; i++) {
        inverse[j][i] *= samples.speed(i) > 0 ? inputSet.space().width(j) / samples.speed(i) : 0;
      }
    }
  }

  /** Returns those of a fallback that has been seen to settle. */
  public static Optional<InputOffsets> of(FallbackPolicy policy, Samples samples) {
    return policy.fallback().trim().map(trim -> new InputOffsets(policy, trim, samples));
  }

  /** Returns the change of the rates, in their usual sizes, over an input's range. */
  private static double[] slope(Samples samples, Trim trim, int j) {
    double[] moved = trim.input().clone();
    moved[j] += DIFFERENCE * samples.inputSet().space().width(j);
    double[] slope = samples.rates(trim.state(), moved);
    Vectors.addMultiple(slope, -1, samples.rates(trim.state(), trim.input()));
    Arrays.setAll(slope, i -> samples.speed(i) > 0 ? slope[i] / samples.speed(i) / DIFFERENCE : 0);
    return slope;
  }

  @Override
  public boolean reach(int state) {
    return Arrays.stream(slopes).anyMatch(slope -> Math.abs(slope[state]) > 1e-3);
  }

  /** Returns by how much an input is lowered for each unit of a rate's bias. */
  public double[] inverse(int input) {
    return inverse[input].clone();
  }

  @Override
  public void cancel(Mismatch mismatch, Dynamics model) {
    for (int j = 0; j < input.length; j++) {
      double wanted = trim.input()[j];
      for (int i = 0; i < usual.length; i++) {
        wanted -= inverse[j][i] * mismatch.bias[i] / mismatch.gain[i];
      }
      input[j] = inputSet.space().clamp(j, wanted);
    }
    if (!inputSet.contains(input)) {
      copy(trim.input(), input);
    }
    model.evaluate(trim.state(), trim.input(), usual);
    model.evaluate(trim.state(), input, shifted);
    for (int i = 0; i < usual.length; i++) {
      double cancelled = mismatch.gain[i] * (usual[i] - shifted[i]);
      mismatch.rateError[i] += Math.abs(mismatch.bias[i] - cancelled);
      mismatch.bias[i] = cancelled;
    }
    for (int j = 0; j < input.length; j++) {
      policy.shifts[j] = input[j] - trim.input()[j];
    }
  }
}
