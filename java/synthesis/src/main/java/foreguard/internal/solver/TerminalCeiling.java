package foreguard.internal.solver;

import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.expr.Operator;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.tape.IntervalTape;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A value that no witness exceeds, since it ends in F. A robot that must stop scores no more at the
 * end than its speed limits leave at rest, and in open space that is its value.
 */
final class TerminalCeiling {
  private final Map<Node, Double> lowest = new HashMap<>();
  private final Map<Node, Double> highest = new HashMap<>();

  private TerminalCeiling() {}

  /** Returns infinity unless F bounds all the variables of a term of h. */
  static double of(ProblemDefinition problem) {
    if (!problem.reachesAtEnd() || problem.alpha().isPresent()) {
      return Double.POSITIVE_INFINITY;
    }
    var box = new TerminalCeiling();
    problem.terminalSet().forEach(relation -> box.narrow(relation.lesser(), relation.greater()));
    double most =
        Nodes.termsOfMinimum(problem.constraint()).stream()
            .mapToDouble(box::most)
            .min()
            .orElseThrow();
    return most - problem.gamma() * problem.horizon();
  }

  private void narrow(Node lesser, Node greater) {
    if (lesser.isVariable() && greater.isConstant()) {
      highest.merge(lesser, greater.value(), Math::min);
    } else if (lesser.isConstant() && greater.isVariable()) {
      lowest.merge(greater, lesser.value(), Math::max);
    } else if (lesser.operator() == Operator.ABS && greater.isConstant()) {
      narrow(lesser.operand(0), greater);
      narrow(Node.constant(-greater.value()), lesser.operand(0));
    }
  }

  private double most(Node term) {
    List<Node> variables = Nodes.variables(List.of(term)).stream().map(Node::variable).toList();
    if (!lowest.keySet().containsAll(variables) || !highest.keySet().containsAll(variables)) {
      return Double.POSITIVE_INFINITY;
    }
    var bounds = new IntervalTape(Tapes.compile(variables, List.of(term)));
    bounds.bound(
        variables.stream().mapToDouble(lowest::get).toArray(),
        variables.stream().mapToDouble(highest::get).toArray());
    return Double.isFinite(bounds.high(0)) ? bounds.high(0) : Double.POSITIVE_INFINITY;
  }
}
