package foreguard.runtime.internal.filter;

import foreguard.runtime.internal.Tape;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;

/** A tape of one output as a function, with the working space for one thread. */
final class TapeFunction implements ToDoubleFunction<double[]>, DoubleUnaryOperator {
  private final Tape tape;
  private final double[] workspace;
  private final double[] scalar = new double[1];

  TapeFunction(Tape tape) {
    this.tape = tape;
    workspace = tape.newWorkspace();
  }

  @Override
  public double applyAsDouble(double[] arguments) {
    tape.evaluate(arguments, scalar, workspace);
    return scalar[0];
  }

  @Override
  public double applyAsDouble(double argument) {
    scalar[0] = argument;
    return applyAsDouble(scalar);
  }
}
