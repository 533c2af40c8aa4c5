package foreguard.internal.solver;

import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Node;
import foreguard.internal.problem.ParametricForm;
import foreguard.internal.problem.ProblemDefinition;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A problem, compiled for the online filter. It is immutable. One more parameter, the room, makes
 * the solver aim inside F: a witness on F's very edge would miss it from any other state.
 */
public final class TrackedProgram {
  final CompiledProblem compiled;
  final ProblemDefinition problem;
  private final double[] weights;

  /**
   * Differentiates the problem, and flattens it to tapes that suit some values of its parameters.
   */
  public TrackedProgram(ProblemDefinition problem, double[] usual) {
    this.problem = problem;
    var scales = Scaling.of(problem);
    weights = scales.terminal().stream().mapToDouble(RowScale::weight).toArray();
    ParametricForm form = problem.parametricForm();
    Node room = Node.variable("<room>");
    Map<Node, Double> parameters = new LinkedHashMap<>();
    form.parameters().keySet().forEach(name -> parameters.put(name, usual[parameters.size()]));
    parameters.put(room, 0.0);
    List<Inequality> inner =
        IntStream.range(0, weights.length)
            .mapToObj(
                r -> new Inequality(form.terminalSet().get(r).slack(), room.times(1 / weights[r])))
            .toList();
    compiled =
        new CompiledProblem(
            problem,
            new ParametricForm(
                form.model(), form.clock(), parameters, form.rates(), form.constraint(), inner),
            scales);
  }

  /** Returns the factor on a relation of F, in the user's units or the solver's if that is more. */
  public double weight(int relation) {
    return Math.max(1, weights[relation]);
  }
}
