package foreguard.internal.symbolic;

import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.expr.Operator;
import foreguard.runtime.internal.tape.Op;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToIntBiFunction;
import java.util.stream.IntStream;

/**
 * Lowers formulas that hold a wrapped angle, atan(tan y), so that their interval bounds stay tight.
 *
 * <p>On a box across its seam the angle takes both ends of its range, so its interval is the whole
 * range, however small the box. A formula is therefore written once for each half of the circle,
 * with an angle that is continuous there, and a select between the two comes last.
 */
public final class Seams {
  /** Each angle doubles the formula. Beyond this many, operands select for themselves. */
  private static final int MOST_ANGLES = 3;

  /** A node for each choice of halves. Bit i of the index is set where condition i is below 0. */
  private record Branches(List<Integer> conditions, List<Integer> nodes) {
    static Branches of(int node) {
      return new Branches(List.of(), List.of(node));
    }

    /** Returns the node for a choice among conditions that include these. */
    int at(List<Integer> all, int choice) {
      int index = 0;
      for (int i = 0; i < conditions.size(); i++) {
        index |= (choice >> all.indexOf(conditions.get(i)) & 1) << i;
      }
      return nodes.get(index);
    }
  }

  private final Graph graph;
  private final ToIntBiFunction<Node, int[]> lowering;
  private final IdentityHashMap<Node, Branches> lowered = new IdentityHashMap<>();

  private Seams(Graph graph, ToIntBiFunction<Node, int[]> lowering) {
    this.graph = graph;
    this.lowering = lowering;
  }

  /** Returns the names of the variables that some expressions wrap. */
  public static Set<String> variables(List<Node> exprs) {
    return Nodes.variables(Nodes.postOrder(exprs).stream().filter(Seams::isWrap).toList());
  }

  /** Lowers expressions, given how to lower one node on its lowered operands. */
  static int[] lower(Graph graph, List<Node> exprs, ToIntBiFunction<Node, int[]> lowering) {
    var seams = new Seams(graph, lowering);
    for (Node node : Nodes.postOrder(exprs)) {
      seams.lowered.put(node, isWrap(node) ? seams.halves(node) : seams.combine(node));
    }
    return exprs.stream().mapToInt(expr -> seams.select(seams.of(expr))).toArray();
  }

  static boolean isWrap(Node node) {
    return node.operator() == Operator.ATAN && node.operand(0).operator() == Operator.TAN;
  }

  private Branches of(Node node) {
    return Objects.requireNonNull(lowered.get(node));
  }

  private Branches halves(Node wrap) {
    int y = select(of(wrap.operand(0).operand(0)));
    return new Branches(
        List.of(graph.apply(Op.SIN, graph.scale(2, y))),
        List.of(wrapAbout(y, Math.PI / 4), wrapAbout(y, -Math.PI / 4)));
  }

  private int wrapAbout(int y, double centre) {
    int tangent = graph.apply(Op.TAN, graph.sub(y, graph.constant(centre)));
    return graph.add(graph.constant(centre), graph.apply(Op.ATAN, tangent));
  }

  private Branches combine(Node node) {
    List<Branches> operands = node.operands().stream().map(this::of).toList();
    List<Integer> all = operands.stream().flatMap(x -> x.conditions.stream()).distinct().toList();
    if (all.size() > MOST_ANGLES) {
      return Branches.of(
          lowering.applyAsInt(node, operands.stream().mapToInt(this::select).toArray()));
    }
    return new Branches(
        all,
        IntStream.range(0, 1 << all.size())
            .mapToObj(
                n ->
                    lowering.applyAsInt(
                        node, operands.stream().mapToInt(x -> x.at(all, n)).toArray()))
            .toList());
  }

  private int select(Branches branches) {
    int[] nodes = branches.nodes.stream().mapToInt(node -> node).toArray();
    for (int i = branches.conditions.size() - 1; i >= 0; i--) {
      for (int n = 0; n < 1 << i; n++) {
        nodes[n] = graph.select(branches.conditions.get(i), nodes[n], nodes[n + (1 << i)]);
      }
    }
    return nodes[0];
  }
}
