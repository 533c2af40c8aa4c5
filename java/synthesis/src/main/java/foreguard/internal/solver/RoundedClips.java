package foreguard.internal.solver;

import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.expr.Operator;
import java.util.List;

/**
 * A stand-in for f that steers the corrector, with each clip of an input rounded off.
 *
 * <p>A clip is the least or the greatest of a term that depends on the inputs and a limit that does
 * not. Where it saturates, the true slope is 0, so the corrector drifts back to the kink and
 * chatters there. The stand-in keeps a slope, which takes the input to its bound.
 */
final class RoundedClips {
  /** The width of the rounding, as a share of the limit. */
  private static final double WIDTH = 0.5;

  private record Term(Node node, boolean isDriven) {}

  private RoundedClips() {}

  static List<Node> of(List<Node> rates, List<Node> inputs) {
    List<Term> terms =
        Nodes.fold(
            rates,
            (Node node, List<Term> operands) ->
                operands.stream().anyMatch(Term::isDriven)
                    ? new Term(rebuild(node, operands), true)
                    : new Term(node, node.isVariable() && inputs.contains(node)));
    return terms.stream().map(Term::node).toList();
  }

  /** max(a, b) = (a + b + |a - b|) / 2, with |d| replaced by hypot(d, width). */
  private static Node rebuild(Node node, List<Term> operands) {
    List<Node> terms = operands.stream().map(Term::node).toList();
    List<Node> limits = operands.stream().filter(term -> !term.isDriven).map(Term::node).toList();
    boolean extreme = node.operator() == Operator.MIN || node.operator() == Operator.MAX;
    if (!extreme || terms.size() != 2 || limits.isEmpty() || isZero(limits.get(0))) {
      return node.with(terms);
    }
    Node sum = terms.get(0).plus(terms.get(1));
    Node apart =
        Node.apply(Operator.HYPOT, terms.get(0).minus(terms.get(1)), limits.get(0).times(WIDTH));
    return (node.operator() == Operator.MAX ? sum.plus(apart) : sum.minus(apart)).times(0.5);
  }

  private static boolean isZero(Node node) {
    return node.isConstant() && node.value() == 0;
  }
}
