package foreguard.runtime.internal.model;

import foreguard.runtime.Dynamics;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.search.InputSet;
import foreguard.runtime.internal.search.InputSpace;
import foreguard.runtime.internal.tape.BoundedDynamics;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeDynamics;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The system that a table was made for: what a filter needs besides the values.
 *
 * @param inputs the inputs with their bounds, in order
 * @param dynamics from the states, then the inputs, to the states' rates
 * @param inputConstraints from the inputs to rows that are at least 0 in U; it may have no outputs
 * @param constraint from the states to h
 * @param alpha from h to alpha(h), where the problem chose one
 * @param gamma the problem's rate; 0 with a chosen alpha
 * @param horizon absent where the file does not store it
 * @param disturbances present if any has a width; {@code dynamics} holds them at their midpoints
 * @param fallback from the states to the inputs, if one is declared or has been derived
 * @param uncertainty if the problem declares any; {@code dynamics} has its constants at their
 *     middle
 */
public record ModelTapes(
    List<InputBounds> inputs,
    Tape dynamics,
    Tape inputConstraints,
    Tape constraint,
    Optional<Tape> alpha,
    double gamma,
    Optional<Horizon> horizon,
    Optional<Disturbances> disturbances,
    Optional<Tape> fallback,
    Optional<Uncertainty> uncertainty) {

  /** Checks that the parts fit each other. */
  public ModelTapes {
    inputs = List.copyOf(inputs);
    int states = dynamics.outputCount();
    checkShape("dynamics", dynamics, states + inputs.size(), states);
    checkShape("input constraint", inputConstraints, inputs.size(), inputConstraints.outputCount());
    checkShape("constraint", constraint, states, 1);
    alpha.ifPresent(tape -> checkShape("alpha", tape, 1, 1));
    int inputCount = inputs.size();
    fallback.ifPresent(tape -> checkShape("fallback", tape, states, inputCount));
    disturbances.ifPresent(
        d ->
            checkShape(
                "disturbed", d.dynamics(), dynamics.inputCount() + d.bounds().size(), states));
    int known = dynamics.inputCount() + disturbances.map(d -> d.bounds().size()).orElse(0);
    uncertainty.ifPresent(
        u -> checkShape("uncertain", u.dynamics(), known + u.constants().size(), states));
    if (!(gamma >= 0 && Double.isFinite(gamma))) {
      throw new InvalidInputException("gamma is " + gamma + "; give a finite rate of at least 0");
    }
  }

  private static void checkShape(String role, Tape tape, int inputs, int outputs) {
    if (tape.inputCount() != inputs || tape.outputCount() != outputs) {
      throw new InvalidInputException(
          "the %s tape maps %s numbers to %s, but should map %s to %s"
              .formatted(role, tape.inputCount(), tape.outputCount(), inputs, outputs));
    }
  }

  /** Returns the same system, whose state i is {@code states[i]} here, and likewise its inputs. */
  public ModelTapes reordered(int[] states, int[] order) {
    int[] both =
        IntStream.concat(IntStream.of(states), IntStream.of(order).map(i -> i + states.length))
            .toArray();
    return new ModelTapes(
        IntStream.of(order).mapToObj(inputs::get).toList(),
        dynamics.reordered(both, output -> states[output]),
        inputConstraints.reordered(order, output -> output),
        constraint.reordered(states, output -> output),
        alpha,
        gamma,
        horizon,
        disturbances.map(d -> d.reordered(both)),
        fallback.map(law -> law.reordered(states, output -> order[output])),
        uncertainty.map(u -> u.reordered(both)));
  }

  /** Returns the same system, with a fallback. */
  public ModelTapes with(Optional<Tape> law) {
    return new ModelTapes(
        inputs,
        dynamics,
        inputConstraints,
        constraint,
        alpha,
        gamma,
        horizon,
        disturbances,
        law,
        uncertainty);
  }

  /** Returns whether f depends on a state, so that a table cannot be moved along it. */
  public boolean dependsOn(int state) {
    return uncertainty
        .map(Uncertainty::dynamics)
        .or(() -> disturbances.map(Disturbances::dynamics))
        .orElse(dynamics)
        .dependsOn(state);
  }

  /** Returns the bounds of the disturbances, or none. */
  public List<InputBounds> disturbanceBounds() {
    return disturbances.map(Disturbances::bounds).orElse(List.of());
  }

  /**
   * Returns the declared uncertainty; without any, one that holds the disturbances, if there are
   * some.
   */
  public Optional<Uncertainty> allUncertainty() {
    List<Double> unknown = Collections.nCopies(stateCount(), Double.NaN);
    return uncertainty.or(
        () ->
            disturbances.map(
                d -> new Uncertainty(List.of(), Optional.empty(), unknown, d.dynamics())));
  }

  /** Returns the states on which f does not depend. */
  public List<Integer> freeStates() {
    return IntStream.range(0, stateCount()).filter(i -> !dependsOn(i)).boxed().toList();
  }

  /** Returns whether any part calls a map or a lookup. */
  public boolean hasCalls() {
    return Stream.concat(
            Stream.of(dynamics, inputConstraints, constraint),
            Stream.concat(alpha.stream(), fallback.stream()))
        .anyMatch(tape -> !tape.calls().isEmpty());
  }

  /** Returns the inputs' lower bounds. */
  public double[] inputMin() {
    return inputs.stream().mapToDouble(InputBounds::min).toArray();
  }

  /** Returns the inputs' upper bounds. */
  public double[] inputMax() {
    return inputs.stream().mapToDouble(InputBounds::max).toArray();
  }

  /** Returns U under a norm, for one thread. */
  public InputSet newInputSet(double[][] norm) {
    return new InputSet(
        new InputSpace(inputMin(), inputMax(), norm), Optional.of(inputConstraints), List.of());
  }

  /** Returns U under a norm that counts each input by its range, for one thread. */
  public InputSet newInputSet() {
    return newInputSet(
        InputSpace.diagonal(
            inputs.stream()
                .mapToDouble(u -> u.min() < u.max() ? Math.pow(u.max() - u.min(), -2) : 1)
                .toArray()));
  }

  /**
   * Returns f with its disturbances, for one thread. A user's own f replaces the undisturbed part.
   */
  public Dynamics newDynamics(Optional<Dynamics> own) {
    return disturbances
        .<Dynamics>map(d -> new DisturbedDynamics(dynamics, d, own))
        .or(() -> own.map(f -> BoundedDynamics.guided(f, new TapeDynamics(dynamics))))
        .orElseGet(() -> new TapeDynamics(dynamics));
  }

  /** Returns the number of states. */
  public int stateCount() {
    return dynamics.outputCount();
  }
}
