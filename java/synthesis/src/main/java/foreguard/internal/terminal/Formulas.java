package foreguard.internal.terminal;

import foreguard.internal.domain.Domain;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.expr.Operator;
import java.util.List;

/** Builds formulas that people will read, without terms of 0 or factors of 1. */
final class Formulas {
  static final Node ZERO = Node.constant(0);
  private static final Node ONE = Node.constant(1);

  private Formulas() {}

  /** Returns a + factor b. */
  static Node sum(Node a, double factor, Node b) {
    if (factor == 0 || b.equals(ZERO)) {
      return a;
    }
    if (a.equals(ZERO)) {
      return factor == 1 ? b : factor == -1 ? b.negate() : Node.constant(factor).times(b);
    }
    Node term = sum(ZERO, Math.abs(factor), b);
    return factor < 0 ? a.minus(term) : a.plus(term);
  }

  /** Returns a state less a value. For a periodic one, that is the shorter way round. */
  static Node deviation(Domain.Range range, double value) {
    Node plain = sum(Node.variable(range.name()), -value, ONE);
    if (!range.periodic()) {
      return plain;
    }
    Node angle = sum(ZERO, 2 * Math.PI / range.width(), plain);
    Node wrapped =
        Node.apply(
            Operator.ATAN2, Node.apply(Operator.SIN, angle), Node.apply(Operator.COS, angle));
    return sum(ZERO, range.width() / (2 * Math.PI), wrapped);
  }

  /** Removes what putting numbers in the place of variables has left. */
  static List<Node> simplified(List<Node> formulas) {
    return Nodes.<Node>fold(
        formulas, (node, operands) -> operands.isEmpty() ? node : simplified(node.with(operands)));
  }

  private static Node simplified(Node node) {
    if (node.operands().size() != 2) {
      return node;
    }
    Node a = node.operand(0);
    Node b = node.operand(1);
    int sign = node.operator() == Operator.ADD ? 1 : -1;
    return switch (node.operator()) {
      case ADD, SUB -> b.isConstant() ? sum(a, sign * b.value(), ONE) : sum(a, sign, b);
      case MUL ->
          a.isConstant()
              ? sum(ZERO, a.value(), b)
              : b.isConstant() ? sum(ZERO, b.value(), a) : node;
      case DIV -> a.equals(ZERO) || b.equals(ONE) ? a : node;
      default -> node;
    };
  }

  static Node least(List<Node> terms) {
    return terms.size() == 1 ? terms.get(0) : Node.apply(Operator.MIN, terms);
  }
}
