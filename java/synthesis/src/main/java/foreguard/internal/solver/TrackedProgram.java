package foreguard.internal.solver;

import foreguard.Expr;
import foreguard.Problem;
import foreguard.Relation;
import foreguard.internal.expr.Node;
import foreguard.internal.problem.Varying;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A problem, compiled for the online filter. It is immutable. One more given, the room, makes the
 * solver aim inside F: a witness on F's very edge would miss it from any other state.
 */
public final class TrackedProgram {
  final CompiledProblem compiled;
  final Problem problem;
  private final double[] weights;

  /** Differentiates the problem, and flattens it to tapes. */
  public TrackedProgram(Problem problem) {
    this.problem = problem;
    var replay = new Replay(problem);
    var samples = new Samples(problem, replay);
    RowScales scales = RowScales.of(problem, samples, new Units(problem, samples, replay));
    weights = scales.terminal().stream().mapToDouble(RowScale::weight).toArray();
    Varying form = Varying.of(problem);
    Expr room = Node.variable("<room>");
    Map<Expr, Double> givens = new LinkedHashMap<>(form.givens());
    givens.put(room, 0.0);
    List<Relation> inner =
        IntStream.range(0, weights.length)
            .mapToObj(r -> form.terminalSet().get(r).slack().atLeast(room.times(1 / weights[r])))
            .toList();
    compiled =
        new CompiledProblem(
            problem,
            new Varying(
                form.model(), form.clock(), givens, form.rates(), form.constraint(), inner));
  }

  /** Returns the factor on a relation of F, in the user's units or the solver's if that is more. */
  public double weight(int relation) {
    return Math.max(1, weights[relation]);
  }
}
