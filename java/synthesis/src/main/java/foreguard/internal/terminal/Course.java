package foreguard.internal.terminal;

import static foreguard.internal.terminal.Formulas.ZERO;

import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.expr.Operator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Bounds a formula from below for all the time to come, while some states drift at fixed rates. */
final class Course {
  /**
   * A formula along the course.
   *
   * @param slope its rate, if that is constant
   * @param low a formula that it never falls below, if one is known
   */
  private record Along(Node now, Optional<Node> slope, Optional<Node> low) {
    static Along line(Node now, Node slope) {
      boolean rises = slope.isConstant() && slope.value() >= 0;
      return new Along(now, Optional.of(slope), Optional.of(now).filter(low -> rises));
    }

    boolean isFixed() {
      return slope.filter(ZERO::equals).isPresent();
    }

    boolean isPositive() {
      return now.isConstant() && now.value() > 0;
    }
  }

  private Course() {}

  /** Returns the bound, if the formula is built from lines, distances and monotone operations. */
  static Optional<Node> lowest(Node formula, Map<Node, Node> drift) {
    return Nodes.<Along>fold(
            List.of(formula),
            (node, operands) ->
                operands.stream().allMatch(Along::isFixed)
                    ? Along.line(node, drift.getOrDefault(node, ZERO))
                    : slope(node, operands)
                        .map(slope -> Along.line(node, slope))
                        .orElseGet(() -> new Along(node, Optional.empty(), low(node, operands))))
        .get(0)
        .low;
  }

  private static Optional<Node> slope(Node node, List<Along> operands) {
    if (operands.stream().anyMatch(operand -> operand.slope.isEmpty())) {
      return Optional.empty();
    }
    Along a = operands.get(0);
    Along b = operands.get(operands.size() - 1);
    Node first = a.slope.orElseThrow();
    Node last = b.slope.orElseThrow();
    return Optional.ofNullable(
        switch (node.operator()) {
          case ADD -> Formulas.sum(first, 1, last);
          case SUB -> Formulas.sum(first, -1, last);
          case NEG -> first.negate();
          case MUL -> a.isFixed() ? a.now.times(last) : b.isFixed() ? first.times(b.now) : null;
          case DIV -> b.isFixed() ? first.dividedBy(b.now) : null;
          default -> null;
        });
  }

  private static Optional<Node> low(Node node, List<Along> operands) {
    Along a = operands.get(0);
    Along b = operands.get(operands.size() - 1);
    List<Node> lows = operands.stream().flatMap(operand -> operand.low.stream()).toList();
    Optional<Node> monotone =
        lows.size() == operands.size() ? Optional.of(node.with(lows)) : Optional.empty();
    return switch (node.operator()) {
      case ADD, MIN, SQRT, EXP, LOG, TANH, ATAN, SIGMOID -> monotone;
      case SUB -> monotone.filter(low -> b.isFixed());
      case MUL -> monotone.filter(low -> a.isPositive() || b.isPositive());
      case DIV -> monotone.filter(low -> b.isPositive());
      case MAX -> lows.stream().reduce((one, other) -> Node.apply(Operator.MAX, one, other));
      case ABS, HYPOT -> nearest(operands).map(node::with);
      case POW ->
          nearest(List.of(a))
              .filter(base -> b.isPositive() && b.now.value() % 2 == 0)
              .map(base -> node.with(List.of(base.get(0), b.now)));
      default -> Optional.empty();
    };
  }

  /** Returns a + s b at its closest approach to 0, at s = max(0, -a.b / b.b), but for signs. */
  private static Optional<List<Node>> nearest(List<Along> lines) {
    if (lines.stream().anyMatch(line -> line.slope.isEmpty())) {
      return Optional.empty();
    }
    List<Along> moving = lines.stream().filter(line -> !line.isFixed()).toList();
    Node closing = ZERO;
    Node squared = ZERO;
    for (Along line : moving) {
      Node slope = line.slope.orElseThrow();
      closing = Formulas.sum(closing, -1, line.now.times(slope));
      squared = Formulas.sum(squared, 1, slope.times(slope));
    }
    Node time =
        Node.apply(Operator.MAX, ZERO, closing)
            .dividedBy(squared.isConstant() ? squared : squared.plus(1e-30));
    return Optional.of(
        lines.stream()
            .map(
                line -> {
                  Node slope = line.slope.orElseThrow();
                  if (line.isFixed()) {
                    return line.now;
                  }
                  return moving.size() == 1 && slope.isConstant()
                      ? Node.apply(slope.value() > 0 ? Operator.MAX : Operator.MIN, line.now, ZERO)
                      : line.now.plus(time.times(slope));
                })
            .toList());
  }
}
