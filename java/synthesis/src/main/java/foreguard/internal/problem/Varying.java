package foreguard.internal.problem;

import foreguard.Expr;
import foreguard.Model;
import foreguard.Problem;
import foreguard.Relation;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.tape.Tape;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * f, h and F, in terms of the givens: numbers that may change from one call to the next with no
 * compiling. They are the time, and then the parameters in the model's order.
 *
 * @param clock the variable that stands for the time
 * @param givens each given with its usual value; none in the form that {@link #fixed} returns
 */
public record Varying(
    Model model,
    Expr clock,
    Map<Expr, Double> givens,
    List<Expr> rates,
    Expr constraint,
    List<Relation> terminalSet) {

  /** Returns the form in which the time and every parameter are givens. */
  public static Varying of(Problem problem) {
    return Problems.access().mathematics(problem).varying();
  }

  /** Returns the form in which the parameters are numbers, and the clock starts at 0. */
  public static Varying fixed(Problem problem) {
    Model model = problem.model();
    return new Varying(
        model,
        of(problem).clock,
        new LinkedHashMap<>(),
        model.rates(),
        problem.constraint(),
        problem.terminalSet());
  }

  /** Returns the givens of a plain solve, as a new array: 0, and the problem's parameters. */
  public double[] usualValues() {
    return givens.values().stream().mapToDouble(value -> value).toArray();
  }

  /** Compiles f. Its arguments are the states, the inputs and the givens. */
  public Tape dynamicsTape() {
    return tape(Stream.concat(model.states().stream(), model.inputs().stream()), rates);
  }

  /** Compiles h. Its arguments are the states and the givens. */
  public Tape constraintTape() {
    return tape(model.states().stream(), List.of(constraint));
  }

  /** Compiles the slacks of F, which are all at least 0 in it. Its arguments are those of h. */
  public Tape terminalTape() {
    return tape(model.states().stream(), terminalSet.stream().map(Relation::slack).toList());
  }

  private Tape tape(Stream<Expr> variables, List<Expr> outputs) {
    return Tapes.compile(Stream.concat(variables, givens.keySet().stream()).toList(), outputs);
  }
}
