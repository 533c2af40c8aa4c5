package foreguard.runtime.internal.fallback;

import foreguard.runtime.Dynamics;
import foreguard.runtime.internal.search.InputSet;
import foreguard.runtime.internal.search.InputSpace;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/** Seeded states and inputs of a model, and what they show of how fast each state moves. */
public final class Samples {
  private static final int COUNT = 32;

  private final StateRoles roles;
  private final InputSet inputSet;
  private final Dynamics dynamics;
  private final double[] speeds;
  private final boolean[] controlled;

  /** Tries f at the samples. */
  public Samples(StateRoles roles, InputSet inputSet, Dynamics dynamics) {
    this.roles = roles;
    this.inputSet = inputSet;
    this.dynamics = dynamics;
    speeds = new double[roles.count()];
    controlled = new boolean[roles.count()];
    var random = new Random(1);
    double[] first = new double[speeds.length];
    for (int k = 0; k < COUNT; k++) {
      double[] rates = rates(state(random), input(random));
      first = k == 0 ? rates : first;
      for (int i = 0; i < rates.length; i++) {
        speeds[i] += Double.isFinite(rates[i]) ? Math.abs(rates[i]) / COUNT : 0;
        controlled[i] |= rates[i] != first[i];
      }
    }
  }

  StateRoles roles() {
    return roles;
  }

  InputSet inputSet() {
    return inputSet;
  }

  /** Draws a state within the ranges. */
  public double[] state(Random random) {
    double[] state = new double[roles.count()];
    Arrays.setAll(
        state,
        i ->
            roles.axis(i).min()
                + random.nextDouble() * (roles.axis(i).max() - roles.axis(i).min()));
    return state;
  }

  /** Draws an input within the bounds. */
  public double[] input(Random random) {
    InputSpace space = inputSet.space();
    double[] input = new double[space.dimension()];
    Arrays.setAll(input, j -> space.min(j) + random.nextDouble() * space.width(j));
    return input;
  }

  /** Returns f. */
  public double[] rates(double[] state, double[] input) {
    double[] rates = new double[state.length];
    dynamics.evaluate(state, input, rates);
    return rates;
  }

  /** Returns the machine's usual speed, or 1 if it has no positions that move. */
  public double speed() {
    double speed = roles.travel(speeds);
    return speed > 0 ? speed : 1;
  }

  /** Returns the mean size of a state's rate. */
  public double speed(int state) {
    return speeds[state];
  }

  /** Returns whether anything changes a state's rate, unlike that of a clock. */
  boolean isControlled(int state) {
    return controlled[state];
  }

  /** Returns f in a steady motion, with 0 for each rate below a hundredth of the usual. */
  double[] steadyRates(double[] state, double[] input) {
    double[] rates = rates(state, input);
    Arrays.setAll(rates, i -> Math.abs(rates[i]) <= 0.01 * speeds[i] ? 0 : rates[i]);
    return rates;
  }

  /** Returns whether nothing but a clock moves in a steady motion. */
  boolean isAtRest(double[] state, double[] input) {
    double[] rates = steadyRates(state, input);
    return IntStream.range(0, rates.length).allMatch(i -> !controlled[i] || rates[i] == 0);
  }

  /** Returns whether a state drives a position. */
  boolean isVelocity(Trim trim, int state) {
    double[] rates = rates(trim.moved(state, 0.01 * roles.width(state)).state(), trim.input());
    return IntStream.range(0, rates.length)
        .anyMatch(
            i -> roles.isPosition(i) && Math.abs(rates[i] - trim.rates()[i]) > 1e-3 * speeds[i]);
  }

  /** Returns the state that f takes as an angle, and at any value of which a trim holds, or -1. */
  int yaw(Trim trim) {
    var random = new Random(1);
    double[] state = state(random);
    double[] input = input(random);
    var sample = new Trim(state, input, rates(state, input));
    return IntStream.range(0, state.length)
        .filter(i -> !roles.isPosition(i) && !roles.isHeading(i) && isNeutral(trim, i))
        .filter(i -> holds(sample.moved(i, 2 * Math.PI)) && !holds(sample.moved(i, Math.PI)))
        .findFirst()
        .orElse(-1);
  }

  private boolean holds(Trim trim) {
    double[] rates = rates(trim.state(), trim.input());
    return IntStream.range(0, rates.length)
        .allMatch(i -> Math.abs(rates[i] - trim.rates()[i]) <= 1e-6 * speeds[i]);
  }

  /**
   * Returns whether a trim stays one as a state changes, as a robot's rest does with its heading.
   */
  boolean isNeutral(Trim trim, int state) {
    return holds(trim.moved(state, 0.1 * roles.width(state)));
  }
}
