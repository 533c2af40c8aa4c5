package foreguard.runtime.internal.online;

import foreguard.runtime.internal.measured.Measured;
import foreguard.runtime.internal.tape.BoundedDynamics;
import foreguard.runtime.internal.tape.Inlinable;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeDynamics;
import java.util.Optional;

/** f at the present values of the parameters. For one thread; only a new map allocates. */
public final class ParametricDynamics implements BoundedDynamics {
  private final int inputs;
  private final boolean isSmooth;
  private Tape f;
  private TapeDynamics dynamics;

  /** The inputs, and then the parameters. */
  private final double[] acting;

  /** Starts with the usual parameters. */
  public ParametricDynamics(ProblemTapes tapes) {
    f = tapes.f();
    isSmooth = tapes.isSmooth();
    dynamics = new TapeDynamics(f);
    acting = new double[f.inputCount() - tapes.states()];
    inputs = acting.length - tapes.parameters().size();
    setParameters(tapes.usualValues());
  }

  /** Replaces the map of the same name. */
  void replace(Measured map) {
    f = f.calling(map);
    dynamics = new TapeDynamics(f);
  }

  void setParameters(double[] parameters) {
    System.arraycopy(parameters, 0, acting, inputs, parameters.length);
  }

  @Override
  public void evaluate(double[] state, double[] input, double[] rate) {
    dynamics.evaluate(state, withParameters(input), rate);
  }

  @Override
  public boolean isRough(double[] from, double[] to, double[] input, double pairs, double[] out) {
    return !isSmooth && dynamics.isRough(from, to, withParameters(input), pairs, out);
  }

  @Override
  public Optional<Inlinable> tape() {
    return Optional.of(dynamics);
  }

  @Override
  public double[] hold(double[] input) {
    return dynamics.hold(withParameters(input));
  }

  private double[] withParameters(double[] input) {
    if (acting.length == inputs) {
      return input;
    }
    System.arraycopy(input, 0, acting, 0, inputs);
    return acting;
  }
}
