package foreguard.internal.symbolic;

import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.runtime.internal.tape.Op;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/** Translates a user's expressions into the operations of a tape, as often as is wanted. */
public final class Lowering {
  /** Moves a norm by at most 1e-9. */
  static final double ROOT_GUARD = 1e-18;

  /** How expressions are lowered. */
  public enum Mode {
    /** The expression as written. */
    EXACT,
    /** Roots, norms and fractional powers get 1e-18 added, so derivatives at zero are finite. */
    SOLVER
  }

  private final Graph graph;
  private final Mode mode;
  private final List<Node> exprs;
  private final boolean hasSeams;

  /** Operands first, with the positions of each one's operands, and then those of the roots. */
  private final Node[] order;

  private final int[][] operands;
  private final int[] roots;

  /** Prepares to lower some expressions. */
  public Lowering(Graph graph, List<Node> given, Mode mode) {
    this.graph = graph;
    this.mode = mode;
    exprs = Nodes.withStandIns(given);
    order = Nodes.postOrder(exprs).toArray(new Node[0]);
    operands = new int[order.length][];
    IdentityHashMap<Node, Integer> positions = new IdentityHashMap<>();
    boolean wraps = false;
    for (int at = 0; at < order.length; at++) {
      positions.put(order[at], at);
      operands[at] = lookUp(positions, order[at].operands());
      wraps |= Seams.isWrap(order[at]);
    }
    roots = lookUp(positions, exprs);
    hasSeams = wraps && mode == Mode.EXACT && !Seams.variables(exprs).isEmpty();
  }

  /** Lowers expressions exactly, with each variable replaced by the node it is bound to. */
  public static int[] lower(Graph graph, List<Node> exprs, Map<Node, Integer> bindings) {
    return lower(graph, exprs, bindings, Mode.EXACT);
  }

  /** Lowers expressions, with each variable replaced by the node it is bound to. */
  public static int[] lower(Graph graph, List<Node> exprs, Map<Node, Integer> bindings, Mode mode) {
    return new Lowering(graph, exprs, mode).with(bindings);
  }

  /** Lowers the expressions, with each variable replaced by the node it is bound to. */
  public int[] with(Map<Node, Integer> bindings) {
    if (hasSeams) {
      return Seams.lower(graph, exprs, (node, x) -> lowerNode(node, x, bindings));
    }
    int[] nodes = new int[order.length];
    for (int at = 0; at < order.length; at++) {
      nodes[at] = lowerNode(order[at], pick(nodes, operands[at]), bindings);
    }
    return pick(nodes, roots);
  }

  private static int[] lookUp(Map<Node, Integer> numbers, List<Node> keys) {
    int[] found = new int[keys.size()];
    for (int i = 0; i < found.length; i++) {
      found[i] = bound(numbers, keys.get(i));
    }
    return found;
  }

  private static int[] pick(int[] nodes, int[] positions) {
    int[] picked = new int[positions.length];
    for (int i = 0; i < picked.length; i++) {
      picked[i] = nodes[positions[i]];
    }
    return picked;
  }

  private int lowerNode(Node node, int[] x, Map<Node, Integer> bindings) {
    return switch (node.operator()) {
      case CONSTANT -> graph.constant(node.value());
      case VARIABLE -> bound(bindings, node);
      case CALL -> graph.call(node.function(), x[0], x.length > 1 ? x[1] : Graph.ZERO);
      case GAP -> throw new IllegalStateException("a gap is lowered as its stand-in");
      case ADD -> reduce(Op.ADD, x);
      case SUB -> reduce(Op.SUB, x);
      case MUL -> reduce(Op.MUL, x);
      case DIV -> reduce(Op.DIV, x);
      case MIN -> reduce(Op.MIN, x);
      case MAX -> reduce(Op.MAX, x);
      case ATAN2 -> reduce(Op.ATAN2, x);
      case POW -> power(x[0], x[1]);
      case SQRT -> root(x[0]);
      case HYPOT -> norm(x);
      case SIGMOID -> sigmoid(x[0]);
      case NEG, SIN, COS, TAN, ASIN, ACOS, ATAN, EXP, LOG, TANH, ABS ->
          graph.apply(Op.valueOf(node.operator().name()), x[0]);
    };
  }

  private static int bound(Map<Node, Integer> bindings, Node variable) {
    Integer node = bindings.get(variable);
    if (node == null) {
      throw new IllegalArgumentException("the variable " + variable.name() + " is not bound");
    }
    return node;
  }

  private int reduce(Op op, int[] x) {
    int result = x[0];
    for (int i = 1; i < x.length; i++) {
      result = graph.apply(op, result, x[i]);
    }
    return result;
  }

  private int norm(int[] x) {
    int[] squares = new int[x.length];
    for (int i = 0; i < x.length; i++) {
      squares[i] = graph.mul(x[i], x[i]);
    }
    return root(reduce(Op.ADD, squares));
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
