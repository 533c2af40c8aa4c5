package foreguard.internal.terminal;

import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.fallback.StateRoles;
import foreguard.runtime.internal.model.Horizon;
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;

/** A machine under a fallback, each of whose inputs is held for a step. For one thread. */
final class FallbackLoop {
  private static final int HOLDS = 4;

  final Machine machine;
  final List<Node> law;
  final StateRoles roles;
  final double step;

  /** The time in which the fallback is expected to settle. */
  final double span;

  final int substeps;
  private final TapeFunction wanted;

  FallbackLoop(Machine machine, List<Node> law, Horizon pace) {
    this.machine = machine;
    this.law = law;
    Tape tape =
        Tapes.compile(machine.model.states(), Nodes.withValues(law, machine.model.parameters()));
    roles = new StateRoles(machine.box.extent().axes(), machine.dynamics, Optional.of(tape));
    step = pace.step();
    span = pace.length();
    substeps = pace.substeps();
    wanted = new TapeFunction(tape);
  }

  double[] input(double[] state) {
    return within(asked(state));
  }

  /** Returns what the law asks for, in a new array. */
  double[] asked(double[] state) {
    return wanted.values(state).clone();
  }

  /** Brings an input into U, and returns it. */
  double[] within(double[] input) {
    Arrays.setAll(input, j -> machine.inputSet.space().clamp(j, input[j]));
    machine.inputSet.pullIn(input);
    return input;
  }

  /** Returns the state a step later. */
  double[] advance(double[] state) {
    return machine.advance(state, input(state), step, substeps);
  }

  /** The same with the law asked more often, as in a fast loop, where it brakes more softly. */
  double[] advanceFinely(double[] state) {
    int holds = Math.max(HOLDS, substeps);
    double[] next = state;
    for (int n = 0; n < holds; n++) {
      next = machine.advance(next, input(next), step / holds, 1);
    }
    return next;
  }

  /** Returns the state at which all but the positions and headings have stopped, if they do. */
  Optional<double[]> settle(double[] start) {
    double[] state = start;
    for (int k = 0; k * step < 32 * span && RungeKutta.isFinite(state); k++) {
      double[] next = advance(state);
      if (pace(state, next, this::isInternal) < 1e-10) {
        return Optional.of(state);
      }
      state = next;
    }
    return Optional.empty();
  }

  boolean isInternal(int state) {
    return !roles.isPosition(state) && !roles.isHeading(state);
  }

  /** Returns the most that some states would move in a span, as a share of their ranges. */
  double pace(double[] state, double[] next, IntPredicate states) {
    double most = 0;
    for (int i = 0; i < state.length; i++) {
      most = Math.max(most, states.test(i) ? Math.abs(next[i] - state[i]) / machine.width(i) : 0);
    }
    return most * span / step;
  }
}
