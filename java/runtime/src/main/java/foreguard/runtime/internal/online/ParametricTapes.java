package foreguard.runtime.internal.online;

import foreguard.runtime.internal.constraint.Constraint;
import foreguard.runtime.internal.constraint.TapeConstraint;
import foreguard.runtime.internal.measured.Measured;
import foreguard.runtime.internal.measured.Sensed;
import foreguard.runtime.internal.tape.BoundedDynamics;
import foreguard.runtime.internal.tape.ProbedTape;
import foreguard.runtime.internal.tape.Probes;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeDynamics;

/** f and h at the present values of the parameters. For one thread; only a new map allocates. */
public final class ParametricTapes implements BoundedDynamics, Constraint {
  private final int states;
  private final int inputs;
  private Tape f;
  private ProbedTape h;
  private final Probes gaps;
  private TapeDynamics dynamics;
  private Constraint constraint;

  /** Each holds the inputs or the states, and then the parameters and any gaps. */
  private final double[] acting;

  private final double[] low;
  private final double[] high;

  /** Starts with the usual parameters. */
  public ParametricTapes(ProblemTapes tapes) {
    states = tapes.states();
    use(tapes.f(), tapes.h());
    gaps = new Probes(h);
    acting = new double[f.inputCount() - states];
    inputs = acting.length - tapes.parameters().size();
    low = new double[h.formulas().inputCount()];
    high = new double[low.length];
    setParameters(tapes.usualValues());
  }

  private void use(Tape f, ProbedTape h) {
    this.f = f;
    this.h = h;
    dynamics = new TapeDynamics(f);
    constraint = new TapeConstraint(h.formulas());
  }

  /** Replaces the map or the cloud of the same name. */
  void replace(Sensed content) {
    gaps.replace(content);
    if (content instanceof Measured map) {
      use(f.calling(map), h.calling(map));
      gaps.use(h.poses());
    }
  }

  void setParameters(double[] parameters) {
    System.arraycopy(parameters, 0, acting, inputs, parameters.length);
    System.arraycopy(parameters, 0, low, states, parameters.length);
    System.arraycopy(parameters, 0, high, states, parameters.length);
  }

  @Override
  public void evaluate(double[] state, double[] input, double[] rate) {
    for (int j = 0; j < inputs; j++) {
      acting[j] = input[j];
    }
    dynamics.evaluate(state, acting, rate);
  }

  @Override
  public boolean isRough(double[] from, double[] to, double[] input, double pairs, double[] out) {
    System.arraycopy(input, 0, acting, 0, inputs);
    return dynamics.isRough(from, to, acting, pairs, out);
  }

  @Override
  public boolean mayBeUndefined() {
    return constraint.mayBeUndefined() || gaps.mayBeUndefined();
  }

  @Override
  public double value(double[] state) {
    System.arraycopy(state, 0, low, 0, states);
    return constraint.value(gaps.complete(low));
  }

  @Override
  public double lowerBound(double[] from, double[] to) {
    System.arraycopy(from, 0, low, 0, states);
    System.arraycopy(to, 0, high, 0, states);
    gaps.complete(low, high);
    return constraint.lowerBound(low, high);
  }

  @Override
  public int parts() {
    return constraint.parts();
  }

  @Override
  public void parts(double[] state, double[] values) {
    System.arraycopy(state, 0, low, 0, states);
    constraint.parts(gaps.complete(low), values);
  }
}
