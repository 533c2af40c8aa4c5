package foreguard.check;

import foreguard.internal.domain.Domain;
import foreguard.internal.problem.ModelDefinition;
import foreguard.internal.solver.Solution;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** Inputs from all over U. */
final class InputSamples {
  private static final int LATTICE = 81;
  private static final int MOST_LEVELS = 9;
  private static final int WITNESS_INPUTS = 16;

  private InputSamples() {}

  /**
   * Returns a lattice, and inputs of witnesses, which lie in U even where it is too thin for one.
   */
  static List<double[]> of(ModelDefinition model, List<Solution> witnesses) {
    Domain bounds = model.inputBox();
    TapeFunction slacks = Tapes.slacks(model.inputs(), model.inputConstraints());
    var random = new SplittableRandom(7);
    List<double[]> samples = new ArrayList<>();
    int inputs = model.inputs().size();
    int levels = (int) Math.min(MOST_LEVELS, Math.max(3, Math.pow(LATTICE, 1.0 / inputs) + 1e-9));
    boolean complete = Math.pow(levels, inputs) <= LATTICE;
    for (int n = 0; n < Math.min(LATTICE, Math.pow(levels, inputs)); n++) {
      double[] input = new double[inputs];
      int digits = n;
      for (int i = 0; i < inputs; i++, digits /= levels) {
        int level = complete ? digits % levels : random.nextInt(levels);
        input[i] = model.inputMin(i) + bounds.range(i).width() * level / (levels - 1);
      }
      if (slacks.least(input) >= 0) {
        samples.add(input);
      }
    }
    witnesses.stream().limit(WITNESS_INPUTS).forEach(witness -> samples.add(witness.input(0)));
    return samples;
  }
}
