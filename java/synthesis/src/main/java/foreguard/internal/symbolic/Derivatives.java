package foreguard.internal.symbolic;

import static foreguard.internal.symbolic.NodeTable.isNegated;
import static foreguard.internal.symbolic.NodeTable.negateIf;
import static foreguard.internal.symbolic.NodeTable.unsigned;

import foreguard.internal.symbolic.EdgePushing.Policy;
import foreguard.runtime.internal.tape.Op;
import java.util.Arrays;
import java.util.List;

/**
 * Exact sparse derivatives, as new nodes of the same graph. Each is built in several ways, and the
 * one with the fewest operations is kept. Variables are distinct inputs of the graph.
 */
public final class Derivatives {
  /** A way is dropped once it has made this many nodes for each operation of the best so far. */
  private static final int PATIENCE = 4;

  private Derivatives() {}

  /** Returns the Jacobian: a row for each output, a column for each variable. */
  public static Sparse jacobian(Graph graph, int[] outputs, int[] variables) {
    int start = graph.table.size();
    var linear = new Linearization(graph, outputs, variables);
    var plain = new Tangents(linear);
    var reduced = new Tangents(linear, Elimination.of(linear, outputs));
    Sparse plainRows = gradients(linear, plain, outputs);
    Sparse reducedRows = gradients(linear, reduced, outputs);
    boolean usePlain = cost(graph, plainRows, start) < cost(graph, reducedRows, start);
    graph.tangents.put(key(variables), (usePlain ? plain : reduced).known());
    return usePlain ? plainRows : reducedRows;
  }

  /**
   * Returns the lower triangle (row at least column) of the Hessian. It shares the work of the last
   * Jacobian by the same variables, so ask for that first.
   */
  public static Sparse hessian(Graph graph, int scalar, int[] variables) {
    int start = graph.table.size();
    var linear = new Linearization(graph, new int[] {scalar}, variables);
    KnownTangents shared = graph.tangents.getOrDefault(key(variables), KnownTangents.NONE);
    var curvature = new EdgePushing(linear, scalar);
    Sparse best = Sparse.of(new int[0][]);
    long leastCost = Integer.MAX_VALUE;
    for (Policy policy : Policy.values()) {
      long sizeLimit = graph.table.size() + PATIENCE * leastCost;
      var candidate =
          new EdgePushing(curvature)
              .hessian(new Tangents(linear, shared), policy, sizeLimit)
              .map(Sparse::of);
      long cost = candidate.isPresent() ? cost(graph, candidate.get(), start) : Long.MAX_VALUE;
      if (cost < leastCost) {
        best = candidate.orElseThrow();
        leastCost = cost;
      }
    }
    return best;
  }

  private static Sparse gradients(Linearization linear, Tangents tangents, int[] outputs) {
    int[][] rows = new int[outputs.length][0];
    for (int row = 0; row < outputs.length; row++) {
      int output = outputs[row];
      if (linear.isActive(output)) {
        rows[row] = tangents.of(unsigned(output)).clone();
        for (int i = 0; i < rows[row].length; i++) {
          rows[row][i] = negateIf(isNegated(output), rows[row][i]);
        }
      }
    }
    return Sparse.of(rows);
  }

  /** Counts the operations from entry {@code start} on, taking a product and its sum as one. */
  private static long cost(Graph graph, Sparse matrix, int start) {
    NodeTable table = graph.table;
    int first = NodeTable.node(start);
    int[] nodes = table.belowFrom(start, matrix.nodes());
    int[] uses = new int[table.size()];
    long cost = 0;
    for (int node : nodes) {
      for (int i = table.arity(node) - 1; i >= 0; i--) {
        uses[NodeTable.entry(table.operand(node, i))]++;
      }
    }
    for (int node : nodes) {
      boolean fused = false;
      for (int i = 0; i < 2 && table.is(node, Op.ADD); i++) {
        int term = table.operand(node, i);
        fused |= term >= first && table.is(term, Op.MUL) && uses[NodeTable.entry(term)] == 1;
      }
      cost += table.isOperation(node) && !fused ? 1 : 0;
    }
    return cost;
  }

  private static List<Integer> key(int[] variables) {
    return Arrays.stream(variables).boxed().toList();
  }
}
