package foreguard.internal.solver;

import foreguard.runtime.internal.Tape;

/** Runs a tape where speed does not matter. */
final class Evaluator {
  private Evaluator() {}

  /** Returns the tape's outputs for the parts laid end to end, with zeros for any inputs left. */
  static double[] run(Tape tape, double[]... parts) {
    double[] in = new double[tape.inputCount()];
    int at = 0;
    for (double[] part : parts) {
      System.arraycopy(part, 0, in, at, part.length);
      at += part.length;
    }
    double[] out = new double[tape.outputs().length];
    tape.evaluate(in, out, tape.newWorkspace());
    return out;
  }
}
