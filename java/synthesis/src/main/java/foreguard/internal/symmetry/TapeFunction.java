package foreguard.internal.symmetry;

import foreguard.Expr;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.Tape;
import java.util.List;
import java.util.function.UnaryOperator;

/** Compiled expressions as a function on arrays, for one thread. Surplus arguments are ignored. */
final class TapeFunction implements UnaryOperator<double[]> {
  private final Tape tape;
  private final double[] workspace;

  TapeFunction(Tape tape) {
    this.tape = tape;
    workspace = tape.newWorkspace();
  }

  static TapeFunction of(List<Expr> variables, List<Expr> outputs) {
    return new TapeFunction(Tapes.compile(variables, outputs));
  }

  @Override
  public double[] apply(double[] arguments) {
    double[] results = new double[tape.outputCount()];
    tape.evaluate(arguments, results, workspace);
    return results;
  }
}
