package foreguard.runtime.internal;

import foreguard.runtime.InvalidInputException;
import java.util.List;
import java.util.Optional;

/**
 * The system that a table was made for: what a filter needs besides the values.
 *
 * @param inputs the inputs with their bounds, in order
 * @param dynamics from the states, then the inputs, to the states' rates
 * @param inputConstraints from the inputs to rows that are at least 0 in U; it may have no outputs
 * @param constraint from the states to h
 * @param alpha from h to alpha(h), where the problem chose one
 * @param gamma the problem's rate; 0 with a chosen alpha
 */
public record Plant(
    List<Input> inputs,
    Tape dynamics,
    Tape inputConstraints,
    Tape constraint,
    Optional<Tape> alpha,
    double gamma) {

  /** An input and its bounds. */
  public record Input(String name, double min, double max) {
    /** Checks that the bounds are finite and in order. */
    public Input {
      if (!(min <= max && Double.isFinite(max - min))) {
        throw new InvalidInputException(
            "the input %s runs from %s to %s; give finite bounds with min <= max"
                .formatted(name, min, max));
      }
    }
  }

  /** Checks that the parts fit each other. */
  public Plant {
    inputs = List.copyOf(inputs);
    int states = dynamics.outputCount();
    checkShape("dynamics", dynamics, states + inputs.size(), states);
    checkShape("input constraint", inputConstraints, inputs.size(), inputConstraints.outputCount());
    checkShape("constraint", constraint, states, 1);
    alpha.ifPresent(tape -> checkShape("alpha", tape, 1, 1));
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

  /** Returns the number of states. */
  public int stateCount() {
    return dynamics.outputCount();
  }
}
