package foreguard.internal.solver;

import foreguard.internal.expr.Node;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.List;

/**
 * Chooses the step whose derivatives the corrector uses.
 *
 * <p>Derivatives only steer the corrector: its values always come from the full integrator. A
 * relative error e in them costs about e^2 in the value, so fewer RK4 substeps serve wherever they
 * agree with the exact Jacobian: closely on half the samples, and roughly on all. The worst samples
 * are where a constant input has thrown the state, which no good plan does.
 */
final class CoarseStep {
  private static final double CLOSE = 3e-3;
  private static final double ROUGH = 3e-2;

  private CoarseStep() {}

  /** The exact step has the derivatives of this f, with all the substeps. */
  static StageBlock choose(
      Resolution resolution,
      StageWriter writer,
      List<Node> f,
      StageBlock exact,
      ScalingSamples samples,
      Units units) {
    for (int substeps = resolution.checks(); substeps < resolution.substeps(); substeps *= 2) {
      StageBlock coarse = writer.step(substeps, f);
      if (length(coarse) < 0.8 * length(exact)
          && agree(coarse, exact, writer.parameters(), samples, units)) {
        return coarse;
      }
    }
    return exact;
  }

  static int length(StageBlock block) {
    return block.secondOrder().code().length;
  }

  /** Each entry's error is set against the largest change that its column makes to the state. */
  private static boolean agree(
      StageBlock coarse,
      StageBlock exact,
      double[] parameters,
      ScalingSamples samples,
      Units units) {
    int loose = 0;
    for (int sample = 0; sample < samples.states.size(); sample++) {
      double[] state = units.toSolverStates(samples.states.get(sample));
      double[] input = new double[units.free.length];
      for (int j = 0; j < input.length; j++) {
        input[j] = samples.inputs.get(sample)[units.free[j]] / units.input[j];
      }
      double[][] a = columns(coarse, parameters, state, input);
      double[][] b = columns(exact, parameters, state, input);
      boolean close = true;
      for (int column = 0; column < a.length; column++) {
        double size = 0;
        double error = 0;
        for (int row = 0; row < state.length; row++) {
          size = Math.max(size, Math.abs(b[column][row]));
          error = Math.max(error, Math.abs(a[column][row] - b[column][row]));
        }
        if (Double.isFinite(size) && !(error <= ROUGH * size)) {
          return false;
        }
        close &= !Double.isFinite(size) || error <= CLOSE * size;
      }
      loose += close ? 0 : 1;
    }
    return 2 * loose <= samples.states.size();
  }

  private static double[][] columns(
      StageBlock block, double[] parameters, double[] state, double[] input) {
    double[] entries =
        new TapeFunction(block.firstOrder()).apply(parameters, state, new double[1], input);
    int[] rows = block.jacobian().rows();
    int[] columns = block.jacobian().columns();
    double[][] dense = new double[state.length + 1 + input.length][state.length];
    for (int e = 0; e < entries.length; e++) {
      if (rows[e] < state.length) {
        dense[columns[e]][rows[e]] = entries[e];
      }
    }
    return dense;
  }
}
