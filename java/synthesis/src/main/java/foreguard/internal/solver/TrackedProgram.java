package foreguard.internal.solver;

import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.problem.ParametricForm;
import foreguard.internal.problem.ProblemDefinition;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * A problem, compiled for the online filter. It is immutable. One more parameter, the room, makes
 * the solver aim inside F: a witness on F's very edge would miss it from any other state. For an
 * uncertain plant another one, the share, draws all inputs towards an easy one, which leaves room
 * for feedback.
 */
public final class TrackedProgram {
  /** What stands in for each measured gap of h and F, with the further parameters that it takes. */
  public record Gaps(List<Node> parameters, UnaryOperator<Node> standIn) {
    Node in(Node formula) {
      return Nodes.withGaps(List.of(formula), standIn).get(0);
    }
  }

  final int gapParameters;
  final CompiledProblem compiled;
  final ProblemDefinition problem;

  /** The input that the others are drawn towards, if they can be. */
  final Optional<double[]> easy;

  /**
   * The states whose rates take a gain and a bias: not positions, nor mere integrals of another.
   */
  final int[] corrected;

  private final double[] weights;

  /**
   * Differentiates the problem, and flattens it to tapes that suit some values of its parameters.
   */
  public TrackedProgram(
      ProblemDefinition problem, double[] usual, Optional<double[]> easy, Gaps gaps) {
    gapParameters = gaps.parameters.size();
    this.easy = easy;
    this.problem = problem;
    var scales = Scaling.of(problem);
    weights = scales.terminal().stream().mapToDouble(RowScale::weight).toArray();
    ParametricForm form = problem.parametricForm();
    Node room = Node.variable("<room>");
    Map<Node, Double> parameters = new LinkedHashMap<>();
    form.parameters().keySet().forEach(name -> parameters.put(name, usual[parameters.size()]));
    List<Node> rates = new ArrayList<>(form.rates());
    Set<String> used = Nodes.variables(rates);
    corrected =
        IntStream.range(0, rates.size())
            .filter(
                i ->
                    used.contains(form.model().stateNames().get(i))
                        && !form.model().states().contains(rates.get(i)))
            .toArray();
    for (int i : corrected) {
      Node gain = Node.variable("<gain " + i + ">");
      Node bias = Node.variable("<bias " + i + ">");
      parameters.put(gain, 1.0);
      parameters.put(bias, 0.0);
      rates.set(i, gain.times(rates.get(i)).plus(bias));
    }
    gaps.parameters.forEach(name -> parameters.put(name, 0.0));
    Node share = Node.variable("<share>");
    parameters.put(share, 1.0);
    parameters.put(room, 0.0);
    Map<Node, Node> drawn = new HashMap<>();
    List<Node> inputs = form.model().inputs();
    for (int j = 0; easy.isPresent() && j < inputs.size(); j++) {
      Node middle = Node.constant(easy.get()[j]);
      drawn.put(inputs.get(j), middle.plus(share.times(inputs.get(j).minus(middle))));
    }
    List<Inequality> inner =
        IntStream.range(0, weights.length)
            .mapToObj(
                r ->
                    new Inequality(
                        gaps.in(form.terminalSet().get(r).slack()), room.times(1 / weights[r])))
            .toList();
    List<Node> steered = Nodes.substitute(rates, drawn);
    compiled =
        new CompiledProblem(
            problem,
            new ParametricForm(
                form.model(), form.clock(), parameters, steered, gaps.in(form.constraint()), inner),
            RoundedClips.of(steered, inputs),
            scales);
  }

  /** Returns roughly how many operations one iteration of one lane takes. */
  public long work() {
    return compiled.work();
  }

  /** Returns the factor on a relation of F, in the user's units or the solver's if that is more. */
  public double weight(int relation) {
    return Math.max(1, weights[relation]);
  }
}
