package foreguard.internal.problem;

import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.model.InputBounds;
import foreguard.runtime.internal.model.Uncertainty;
import foreguard.runtime.internal.tape.ProbedTape;
import foreguard.runtime.internal.tape.Tape;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * f, h and F, with the time and then the model's parameters as variables. Their values may change
 * from one call to the next with no compiling.
 *
 * @param clock the variable that stands for the time
 * @param parameters the time and each parameter, with its usual value; none in a fixed form
 */
public record ParametricForm(
    ModelDefinition model,
    Node clock,
    Map<Node, Double> parameters,
    List<Node> rates,
    Node constraint,
    List<Inequality> terminalSet) {

  static ParametricForm of(ModelDefinition model, Node constraint, List<Inequality> terminalSet) {
    Node clock = Node.variable(Parameters.hasClock(model) ? Parameters.TIME : "<t>");
    Map<Node, Double> parameters = new LinkedHashMap<>(Map.of(clock, 0.0));
    model.parameters().forEach((name, value) -> parameters.put(Node.variable(name), value));
    return new ParametricForm(
        model,
        clock,
        Collections.unmodifiableMap(parameters),
        model.parametricRates(),
        constraint,
        terminalSet);
  }

  /** Returns the values of a plain solve, as a new array: 0, and the problem's parameters. */
  public double[] usualValues() {
    return parameters.values().stream().mapToDouble(value -> value).toArray();
  }

  /** Compiles f. Its arguments are the states, the inputs and the parameters. */
  public Tape dynamicsTape() {
    return tape(model.variables(), rates);
  }

  /**
   * Returns how the plant may differ from the model, if that is declared or the model is disturbed.
   * The arguments of its f are the states, the inputs, the uncertain constants, the disturbances if
   * any has a width, and the parameters.
   */
  public Optional<Uncertainty> uncertainty() {
    UncertaintyBounds bounds = model.uncertainty();
    if (!bounds.isDeclared() && !model.isDisturbed()) {
      return Optional.empty();
    }
    ModelDefinition own = model.isDisturbed() ? model : model.withoutDisturbances();
    List<Node> variables = new ArrayList<>(own.variables());
    bounds
        .constants()
        .plus(own.disturbanceBox().ranges())
        .names()
        .forEach(name -> variables.add(Node.variable(name)));
    return Optional.of(
        new Uncertainty(
            bounds.constants().bounds(),
            bounds.delay().map(delay -> new InputBounds(delay.name(), delay.min(), delay.max())),
            own.stateNames().stream().map(s -> bounds.noise().getOrDefault(s, Double.NaN)).toList(),
            tape(
                variables,
                Nodes.withValues(
                    own.writtenRates(), parameters.isEmpty() ? own.parameters() : Map.of()))));
  }

  /** Compiles h. Its arguments are the states and the parameters. */
  public ProbedTape constraintTape() {
    return Tapes.probed(arguments(model.states()), List.of(constraint));
  }

  /** Compiles the slacks of F, which are all at least 0 in it. Its arguments are those of h. */
  public ProbedTape terminalTape() {
    return Tapes.probed(arguments(model.states()), Inequality.slacks(terminalSet));
  }

  /** Compiles a formula for each input. Its arguments are those of h. */
  public Tape lawTape(List<Node> law) {
    return tape(model.states(), law);
  }

  private Tape tape(List<Node> variables, List<Node> outputs) {
    return Tapes.compile(arguments(variables), outputs);
  }

  private List<Node> arguments(List<Node> variables) {
    return Stream.concat(variables.stream(), parameters.keySet().stream()).toList();
  }
}
