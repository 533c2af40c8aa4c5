package foreguard.internal.problem;

import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Node;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.tape.Tape;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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

  /** Compiles h. Its arguments are the states and the parameters. */
  public Tape constraintTape() {
    return tape(model.states(), List.of(constraint));
  }

  /** Compiles the slacks of F, which are all at least 0 in it. Its arguments are those of h. */
  public Tape terminalTape() {
    return tape(model.states(), Inequality.slacks(terminalSet));
  }

  /** Compiles a formula for each input. Its arguments are those of h. */
  public Tape lawTape(List<Node> law) {
    return tape(model.states(), law);
  }

  private Tape tape(List<Node> variables, List<Node> outputs) {
    return Tapes.compile(
        Stream.concat(variables.stream(), parameters.keySet().stream()).toList(), outputs);
  }
}
