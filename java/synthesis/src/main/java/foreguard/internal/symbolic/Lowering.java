package foreguard.internal.symbolic;

import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.runtime.internal.tape.Op;
import java.util.List;
import java.util.Map;

/** Translates a user's expressions into the operations of a tape. */
public record Lowering(Graph graph, Map<Node, Integer> bindings, Mode mode) {
  /** Moves a norm by at most 1e-9. */
  static final double ROOT_GUARD = 1e-18;

  /** How expressions are lowered. */
  public enum Mode {
    /** The expression as written. */
    EXACT,
    /** Roots, norms and fractional powers get 1e-18 added, so derivatives at zero are finite. */
    SOLVER
  }

  /** Lowers expressions exactly, with each variable replaced by the node it is bound to. */
  public static int[] lower(Graph graph, List<Node> exprs, Map<Node, Integer> bindings) {
    return lower(graph, exprs, bindings, Mode.EXACT);
  }

  /** Lowers expressions, with each variable replaced by the node it is bound to. */
  public static int[] lower(Graph graph, List<Node> given, Map<Node, Integer> bindings, Mode mode) {
    List<Node> exprs = Nodes.withStandIns(given);
    var lowering = new Lowering(graph, bindings, mode);
    List<Integer> nodes =
        mode == Mode.EXACT && !Seams.variables(exprs).isEmpty()
            ? Seams.lower(graph, exprs, lowering::lowerNode)
            : Nodes.fold(exprs, lowering::lowerNode);
    return nodes.stream().mapToInt(Integer::intValue).toArray();
  }

  private Integer lowerNode(Node node, List<Integer> x) {
    return switch (node.operator()) {
      case CONSTANT -> graph.constant(node.value());
      case VARIABLE -> bound(node);
      case CALL -> graph.call(node.function(), x.get(0), x.size() > 1 ? x.get(1) : Graph.ZERO);
      case GAP -> throw new IllegalStateException("a gap is lowered as its stand-in");
      case ADD -> reduce(Op.ADD, x);
      case SUB -> reduce(Op.SUB, x);
      case MUL -> reduce(Op.MUL, x);
      case DIV -> reduce(Op.DIV, x);
      case MIN -> reduce(Op.MIN, x);
      case MAX -> reduce(Op.MAX, x);
      case ATAN2 -> reduce(Op.ATAN2, x);
      case POW -> power(x.get(0), x.get(1));
      case SQRT -> root(x.get(0));
      case HYPOT -> root(reduce(Op.ADD, x.stream().map(a -> graph.mul(a, a)).toList()));
      case SIGMOID -> sigmoid(x.get(0));
      case NEG, SIN, COS, TAN, ASIN, ACOS, ATAN, EXP, LOG, TANH, ABS ->
          graph.apply(Op.valueOf(node.operator().name()), x.get(0));
    };
  }

  private int bound(Node variable) {
    Integer node = bindings.get(variable);
    if (node == null) {
      throw new IllegalArgumentException("the variable " + variable.name() + " is not bound");
    }
    return node;
  }

  private int reduce(Op op, List<Integer> operands) {
    return operands.stream().reduce((a, b) -> graph.apply(op, a, b)).orElseThrow();
  }

  private int root(int a) {
    return graph.apply(Op.SQRT, guarded(a));
  }

  private int power(int base, int exponent) {
    boolean whole = graph.isConstant(exponent) && graph.value(exponent) % 1 == 0;
    return graph.apply(Op.POW, whole ? base : guarded(base), exponent);
  }

  private int guarded(int a) {
    return mode == Mode.EXACT || graph.isConstant(a) ? a : graph.add(a, graph.constant(ROOT_GUARD));
  }

  /** The form with exp is accurate in the far tail; only the form with tanh cannot overflow. */
  private int sigmoid(int a) {
    if (mode == Mode.EXACT) {
      return graph.div(Graph.ONE, graph.add(Graph.ONE, graph.apply(Op.EXP, graph.neg(a))));
    }
    int tanh = graph.apply(Op.TANH, graph.scale(0.5, a));
    return graph.add(graph.constant(0.5), graph.scale(0.5, tanh));
  }
}
