package foreguard.internal.expr;

import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.measured.Measured;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An expression, as a node of a directed acyclic graph.
 *
 * <p>Graphs may be deep and heavily shared, so walk them with {@link Nodes#postOrder}, never by
 * recursion. Operations on constants are folded when the result is finite.
 */
public final class Node {
  private final Operator operator;
  private final List<Node> operands;
  private final double value;
  private final String name;

  /** The {@link Measured} of a call, or the {@link MeasuredGap} of a gap. */
  private final @Nullable Object function;

  private final long hash;

  private Node(
      Operator operator,
      List<Node> operands,
      double value,
      String name,
      @Nullable Object function) {
    this.function = function;
    this.operator = operator;
    this.operands = operands;
    this.value = value;
    this.name = name;
    long mixed = mix(operator.name().hashCode(), Double.doubleToLongBits(value));
    for (int i = 0; i < name.length(); i++) {
      mixed = mix(mixed, name.charAt(i));
    }
    for (Node operand : operands) {
      mixed = mix(mixed, operand.hash);
    }
    this.hash = mixed;
  }

  /** Returns a finite constant. Negative zero becomes zero. */
  public static Node constant(double value) {
    if (!Double.isFinite(value)) {
      throw new InvalidInputException(
          "an expression cannot hold " + value + "; use a finite number");
    }
    return new Node(Operator.CONSTANT, List.of(), value + 0.0, "", null);
  }

  /** Returns a variable. Variables of the same name are equal. */
  public static Node variable(String name) {
    return new Node(Operator.VARIABLE, List.of(), 0, name, null);
  }

  /** Calls a map or a lookup. It is never folded, since a map may be replaced. */
  public static Node call(Measured function, List<Node> arguments) {

    return new Node(Operator.CALL, List.copyOf(arguments), 0, function.name(), function);
  }

  /** Measures a gap at a pose. It is never folded either. */
  public static Node gap(MeasuredGap<Node> gap, List<Node> pose) {
    return new Node(Operator.GAP, List.copyOf(pose), 0, gap.spelling(), gap);
  }

  /** Returns what a gap measures. */
  @SuppressWarnings("unchecked")
  public MeasuredGap<Node> gap() {
    return (MeasuredGap<Node>) Objects.requireNonNull(function);
  }

  /** Returns the same operation or call on other operands. */
  public Node with(List<Node> others) {
    return function == null
        ? apply(operator, others)
        : new Node(operator, List.copyOf(others), 0, name, function);
  }

  /** Returns the result of this operation or call, given its operands' values. */
  double evaluate(double[] x) {
    return switch (operator) {
      case CALL -> function().at(x[0], x[x.length - 1]);
      case GAP -> gap().proximity().newProbe().at(x, 0);
      default -> operator.evaluate(x);
    };
  }

  /** Returns what a call calls. */
  public Measured function() {
    return (Measured) Objects.requireNonNull(function);
  }

  /** Applies an operator. */
  public static Node apply(Operator operator, Node... operands) {
    return apply(operator, List.of(operands));
  }

  /** Applies an operator. */
  public static Node apply(Operator operator, List<Node> operands) {
    int count = operands.size();
    if (count == 0
        || count < operator.arity()
        || (count > operator.arity() && !operator.isVariadic())) {
      throw new IllegalArgumentException(operator + " cannot take " + count + " operands");
    }
    boolean constant = true;
    for (int i = 0; i < count; i++) {
      constant &= operands.get(i).isConstant();
    }
    if (constant) {
      double folded = operator.evaluate(operands.stream().mapToDouble(Node::value).toArray());
      if (Double.isFinite(folded)) {
        return constant(folded);
      }
    }
    return new Node(operator, List.copyOf(operands), 0, "", null);
  }

  /** Returns {@code this + term}. */
  public Node plus(Node term) {
    return apply(Operator.ADD, this, term);
  }

  /** Returns {@code this + term}. */
  public Node plus(double term) {
    return plus(constant(term));
  }

  /** Returns {@code this - term}. */
  public Node minus(Node term) {
    return apply(Operator.SUB, this, term);
  }

  /** Returns {@code this - term}. */
  public Node minus(double term) {
    return minus(constant(term));
  }

  /** Returns {@code this * factor}. */
  public Node times(Node factor) {
    return apply(Operator.MUL, this, factor);
  }

  /** Returns {@code this * factor}. */
  public Node times(double factor) {
    return times(constant(factor));
  }

  /** Returns {@code this / divisor}. */
  public Node dividedBy(Node divisor) {
    return apply(Operator.DIV, this, divisor);
  }

  /** Returns {@code -this}. */
  public Node negate() {
    return apply(Operator.NEG, this);
  }

  /** Returns what this node computes. */
  public Operator operator() {
    return operator;
  }

  /** Returns the operands in order; none for a constant or a variable. */
  public List<Node> operands() {
    return operands;
  }

  /** Returns one operand. */
  public Node operand(int index) {
    return operands.get(index);
  }

  /** Returns whether this node is a number. */
  public boolean isConstant() {
    return operator == Operator.CONSTANT;
  }

  /** Returns whether this node is a variable. */
  public boolean isVariable() {
    return operator == Operator.VARIABLE;
  }

  /** Returns a constant's number; 0 for other nodes. */
  public double value() {
    return value;
  }

  /**
   * Returns the name of a variable or of what is called, or a gap's spelling; empty for other
   * nodes.
   */
  public String name() {
    return name;
  }

  @Override
  public boolean equals(Object other) {
    return this == other
        || (other instanceof Node that
            && sameLabel(that)
            && (sharesOperands(that) || sameOperands(that)));
  }

  @Override
  public int hashCode() {
    return Long.hashCode(hash);
  }

  private boolean sameLabel(Node that) {
    return hash == that.hash
        && operator == that.operator
        && value == that.value
        && name.equals(that.name)
        && Objects.equals(function, that.function)
        && operands.size() == that.operands.size();
  }

  /** The usual case, which needs no walk: the operands are the same objects, or equal leaves. */
  @SuppressWarnings("ReferenceEquality")
  private boolean sharesOperands(Node that) {
    for (int i = 0; i < operands.size(); i++) {
      Node mine = operand(i);
      if (mine != that.operand(i)
          && !(mine.operands.isEmpty() && mine.sameLabel(that.operand(i)))) {
        return false;
      }
    }
    return true;
  }

  /** Merges compared nodes into classes (union-find), so that no pair is compared twice. */
  @SuppressWarnings("ReferenceEquality")
  private boolean sameOperands(Node that) {
    IdentityHashMap<Node, Node> merged = new IdentityHashMap<>();
    Deque<Node> pairs = new ArrayDeque<>(List.of(this, that));
    while (!pairs.isEmpty()) {
      Node left = representative(merged, pairs.pop());
      Node right = representative(merged, pairs.pop());
      if (left != right) {
        if (!left.sameLabel(right)) {
          return false;
        }
        merged.put(left, right);
        for (int i = 0; i < left.operands.size(); i++) {
          pairs.push(right.operand(i));
          pairs.push(left.operand(i));
        }
      }
    }
    return true;
  }

  private static Node representative(Map<Node, Node> merged, Node node) {
    Node root = node;
    for (Node next = merged.get(root); next != null; next = merged.get(root)) {
      root = merged.getOrDefault(next, next);
      merged.replace(node, root);
    }
    return root;
  }

  private static long mix(long seed, long next) {
    long z = (seed * 0x9e3779b97f4a7c15L + next) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 31)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 29);
  }

  /** Returns a variable's name, or else only the top operation. {@code Printer} writes formulas. */
  @Override
  public String toString() {
    return name.isEmpty() ? operator.name() : name;
  }
}
