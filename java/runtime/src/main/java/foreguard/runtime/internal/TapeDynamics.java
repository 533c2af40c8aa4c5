package foreguard.runtime.internal;

import foreguard.runtime.Dynamics;

/** A table's own dynamics, with the working space for one thread. */
public final class TapeDynamics implements Dynamics {
  private final Tape tape;
  private final double[] arguments;
  private final double[] workspace;

  /** Wraps a tape from the states, then the inputs, to the states' rates. */
  public TapeDynamics(Tape tape) {
    this.tape = tape;
    arguments = new double[tape.inputCount()];
    workspace = tape.newWorkspace();
  }

  @Override
  public void evaluate(double[] state, double[] input, double[] rate) {
    int states = tape.outputCount();
    System.arraycopy(state, 0, arguments, 0, states);
    System.arraycopy(input, 0, arguments, states, arguments.length - states);
    tape.evaluate(arguments, rate, workspace);
  }
}
