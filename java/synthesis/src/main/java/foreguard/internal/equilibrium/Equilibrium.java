package foreguard.internal.equilibrium;

import foreguard.internal.domain.Domain;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Printer;
import foreguard.internal.problem.Confinement;
import foreguard.internal.problem.ModelDefinition;
import foreguard.internal.problem.ProblemDraft;
import foreguard.internal.problem.Rules;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A problem's system about an equilibrium that its user named, which it checks. For one thread.
 *
 * <p>Its x and u are deviations from the equilibrium. A unit of each state is half its range. Each
 * input in u can vary, and a unit of it is the distance to its nearer bound.
 */
final class Equilibrium {
  static final String KEY = "terminal.equilibrium";

  /** How far a rounded equilibrium may drift in one horizon, as a share of a state's range. */
  private static final double DRIFT = 1e-3;

  final Domain states;
  final double[] state;

  /** The inputs that can vary, by position. */
  final int[] free;

  private final ProblemDraft draft;
  private final Domain inputs;
  private final double[] input;
  private final TapeFunction rates;
  private final TapeFunction constraint;
  private final TapeFunction inputSlacks;
  private final RungeKutta integrator;
  private final int[] confined;
  private final int substeps;

  Equilibrium(ProblemDraft draft, Node h) {
    this.draft = draft;
    ModelDefinition model = draft.model;
    states = model.stateBox();
    inputs = model.inputBox();
    state = values(draft.equilibrium, states);
    input = values(draft.equilibrium, inputs);
    free = IntStream.range(0, input.length).filter(j -> inputs.range(j).width() > 0).toArray();
    confined = draft.confinedStates().stream().mapToInt(states.names()::indexOf).toArray();
    substeps = draft.substeps();

    rates = Tapes.function(model.variables(), model.rates());
    constraint = Tapes.function(model.states(), List.of(h));
    inputSlacks = Tapes.slacks(model.inputs(), model.inputConstraints());
    integrator =
        new RungeKutta(
            (x, u, out) -> System.arraycopy(rates.apply(x, u), 0, out, 0, out.length),
            state.length);
    checkInputs();
    checkRates();
  }

  private static double[] values(Map<String, Double> given, Domain variables) {
    for (String name : variables.names()) {
      Rules.require(
          given.containsKey(name), KEY, name + " has no value; give every state and input");
      Rules.atLeast(KEY + "." + name, given.getOrDefault(name, 0.0), -Double.MAX_VALUE);
    }
    return variables.names().stream().mapToDouble(name -> given.getOrDefault(name, 0.0)).toArray();
  }

  private void checkInputs() {
    for (int j = 0; j < input.length; j++) {
      Domain.Range bounds = inputs.range(j);
      Rules.require(
          bounds.width() > 0 ? inputUnit(j) > 0 : inputUnit(j) == 0,
          KEY + "." + bounds.name(),
          ("it is %s, at or beyond a bound (%s to %s), so it cannot correct an error both ways;"
                  + " choose an equilibrium with input to spare, or write terminal.set")
              .formatted(
                  Printer.number(input[j]),
                  Printer.number(bounds.min()),
                  Printer.number(bounds.max())));
    }
    Rules.require(
        inputSlacks.least(input) > 0,
        KEY,
        "its input is at or beyond an input constraint; choose one with input to spare");
  }

  private void checkRates() {
    double[] residual = rates.apply(state, input);
    for (int i = 0; i < state.length; i++) {
      Rules.require(
          Math.abs(residual[i]) * draft.horizon <= DRIFT * states.range(i).scale(),
          KEY,
          "it is no equilibrium: the rate of %s is %s there; give values at which every rate is 0"
              .formatted(states.range(i).name(), Printer.number(residual[i])));
    }
  }

  /** Returns h at the equilibrium. */
  double clearance() {
    return constraint.least(state);
  }

  double stateUnit(int i) {
    return states.range(i).scale() / 2;
  }

  private double inputUnit(int j) {
    return Math.min(input[j] - inputs.range(j).min(), inputs.range(j).max() - input[j]);
  }

  /** Returns the state after one step under a constant input. */
  double[] step(double[] x, double[] u) {
    double[] end = new double[x.length];
    integrator.advance(stateAt(x), inputAt(u), draft.horizon / draft.steps, substeps, end);
    Arrays.setAll(end, i -> (end[i] - state[i]) / stateUnit(i));
    return end;
  }

  /** Returns the least h at the start of that step, and at its substeps. */
  double leastConstraint(double[] x, double[] u) {
    double[] at = stateAt(x);
    double[] held = inputAt(u);
    double least = constraint.least(at);
    for (int k = 1; k < substeps; k++) {
      integrator.advance(at.clone(), held, draft.horizon / draft.steps / substeps, 1, at);
      least = Math.min(least, constraint.least(at));
    }
    return least;
  }

  /** Returns the nearest input within the bounds. */
  double[] clip(double[] u) {
    double[] clipped = new double[u.length];
    for (int k = 0; k < u.length; k++) {
      int j = free[k];
      double low = (inputs.range(j).min() - input[j]) / inputUnit(j);
      double high = (inputs.range(j).max() - input[j]) / inputUnit(j);
      clipped[k] = Math.max(low, Math.min(high, u[k]));
    }
    return clipped;
  }

  /** Returns the least slack of the input constraints. */
  double inputSlack(double[] u) {
    return inputSlacks.least(inputAt(u));
  }

  /** Returns the least distance to the bands of confined axes, as a share of the axis. */
  double room(double[] x) {
    double[] at = stateAt(x);
    double least = Double.POSITIVE_INFINITY;
    for (int i : confined) {
      least = Math.min(least, toFace(i, at[i]) - Confinement.bandBeside(toFace(i, state[i])));
    }
    return least;
  }

  private double toFace(int i, double value) {
    Domain.Range range = states.range(i);
    return Math.min(value - range.min(), range.max() - value) / range.width();
  }

  private double[] stateAt(double[] x) {
    double[] at = new double[x.length];
    Arrays.setAll(at, i -> state[i] + stateUnit(i) * x[i]);
    return at;
  }

  private double[] inputAt(double[] u) {
    double[] at = input.clone();
    for (int k = 0; k < u.length; k++) {
      at[free[k]] += inputUnit(free[k]) * u[k];
    }
    return at;
  }
}
