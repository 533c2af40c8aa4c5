package foreguard.simulation;

import foreguard.Expr;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.Tape;
import java.util.List;

/** Expressions of a scenario, compiled so that any thread can evaluate them quickly. */
final class Formulas {
  private final Tape tape;

  Formulas(List<Expr> variables, List<Expr> outputs) {
    tape = Tapes.compile(variables, outputs);
  }

  double[] evaluate(double... variables) {
    double[] outputs = new double[tape.outputCount()];
    tape.evaluate(variables, outputs, tape.newWorkspace());
    return outputs;
  }
}
