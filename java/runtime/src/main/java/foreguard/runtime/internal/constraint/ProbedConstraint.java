package foreguard.runtime.internal.constraint;

import foreguard.runtime.internal.measured.Measured;
import foreguard.runtime.internal.measured.Sensed;
import foreguard.runtime.internal.tape.ProbedTape;
import foreguard.runtime.internal.tape.Probes;

/**
 * An h that is an expression in the states, any parameters, and gaps that are measured outside it.
 * For one thread; only a new map allocates.
 */
public class ProbedConstraint implements Constraint {
  private final int states;
  private final Probes gaps;
  private ProbedTape tape;
  private Constraint formula;

  /** Each holds the states, and then the parameters and the gaps. */
  private final double[] low;

  private final double[] high;

  /** Wraps a tape whose first arguments are so many states. */
  public ProbedConstraint(ProbedTape tape, int states) {
    this.states = states;
    this.tape = tape;
    gaps = new Probes(tape);
    formula = new TapeConstraint(tape.formulas());
    low = new double[tape.formulas().inputCount()];
    high = new double[low.length];
  }

  /** Replaces the map or the cloud of the same name. */
  public void replace(Sensed content) {
    gaps.replace(content);
    if (content instanceof Measured map) {
      tape = tape.calling(map);
      gaps.use(tape.poses());
      formula = new TapeConstraint(tape.formulas());
    }
  }

  /** Sets the arguments that follow the states. */
  public void setParameters(double[] parameters) {
    System.arraycopy(parameters, 0, low, states, parameters.length);
    System.arraycopy(parameters, 0, high, states, parameters.length);
  }

  @Override
  public boolean mayBeUndefined() {
    return formula.mayBeUndefined() || gaps.mayBeUndefined();
  }

  @Override
  public double value(double[] state) {
    return formula.value(arguments(state));
  }

  /** Returns h at a state, were the gaps these. */
  public double valueWith(double[] state, double[] assumed) {
    System.arraycopy(state, 0, low, 0, states);
    System.arraycopy(assumed, 0, low, low.length - assumed.length, assumed.length);
    return formula.value(low);
  }

  @Override
  public double lowerBound(double[] from, double[] to) {
    System.arraycopy(from, 0, low, 0, states);
    System.arraycopy(to, 0, high, 0, states);
    gaps.complete(low, high);
    return formula.lowerBound(low, high);
  }

  @Override
  public int parts() {
    return formula.parts();
  }

  @Override
  public void parts(double[] state, double[] values) {
    formulas(arguments(state), values);
  }

  /** Returns a state, the parameters and the gaps there, in an array that the next call reuses. */
  public double[] arguments(double[] state) {
    System.arraycopy(state, 0, low, 0, states);
    return gaps.complete(low);
  }

  /** Writes the parts of h for such arguments. */
  public void formulas(double[] arguments, double[] values) {
    formula.parts(arguments, values);
  }

  /** Returns what measures the gaps. */
  public Probes gaps() {
    return gaps;
  }
}
