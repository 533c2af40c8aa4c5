package foreguard.runtime.internal.model;

import foreguard.runtime.Dynamics;
import foreguard.runtime.internal.tape.BoundedDynamics;
import foreguard.runtime.internal.tape.Inlinable;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeDynamics;
import java.util.Optional;

/** f under one case of the disturbances at a time, for one thread. Evaluating allocates nothing. */
final class DisturbedDynamics implements BoundedDynamics {
  private final TapeDynamics disturbed;
  private final TapeDynamics nominal;
  private final Optional<Dynamics> own;
  private final Disturbances disturbances;
  final double[] midpoints;

  private final double[][] cases;
  private final double[] arguments;
  private final double[] other;
  private final int inputs;

  /** Takes the disturbances' own f; or else a user's, plus what they add to the undisturbed one. */
  DisturbedDynamics(Tape undisturbed, Disturbances disturbances, Optional<Dynamics> own) {
    this.disturbances = disturbances;
    this.own = own;
    disturbed = new TapeDynamics(disturbances.dynamics());
    nominal = new TapeDynamics(undisturbed);
    cases = disturbances.cases(1);
    inputs = undisturbed.inputCount() - undisturbed.outputCount();
    arguments = new double[inputs + disturbances.bounds().size()];
    other = new double[undisturbed.outputCount()];
    midpoints = disturbances.bounds().stream().mapToDouble(d -> (d.min() + d.max()) / 2).toArray();
    select(0);
  }

  int cases() {
    return cases.length;
  }

  Disturbances disturbances() {
    return disturbances;
  }

  void select(int index) {
    select(cases[index]);
  }

  void select(double[] values) {
    for (int i = 0; i < values.length; i++) {
      arguments[inputs + i] = values[i];
    }
  }

  @Override
  public void evaluate(double[] state, double[] input, double[] rate) {
    disturbed.evaluate(state, with(input), rate);
    if (own.isPresent()) {
      nominal.evaluate(state, input, other);
      add(-1, rate);
      own.get().evaluate(state, input, other);
      add(1, rate);
    }
  }

  @Override
  public boolean isRough(double[] low, double[] high, double[] input, double pairs, double[] out) {
    return disturbed.isRough(low, high, with(input), pairs, out);
  }

  @Override
  public Optional<Inlinable> tape() {
    return own.isPresent() ? Optional.empty() : Optional.of(disturbed);
  }

  @Override
  public double[] hold(double[] input) {
    return disturbed.hold(with(input));
  }

  private double[] with(double[] input) {
    for (int i = 0; i < inputs; i++) {
      arguments[i] = input[i];
    }
    return arguments;
  }

  private void add(double sign, double[] rate) {
    for (int i = 0; i < other.length; i++) {
      rate[i] += sign * other[i];
    }
  }
}
