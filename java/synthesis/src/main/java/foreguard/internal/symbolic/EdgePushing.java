package foreguard.internal.symbolic;

import static foreguard.internal.symbolic.Graph.ZERO;
import static foreguard.internal.symbolic.NodeTable.entry;
import static foreguard.internal.symbolic.NodeTable.isNegated;
import static foreguard.internal.symbolic.NodeTable.negateIf;
import static foreguard.internal.symbolic.NodeTable.node;
import static foreguard.internal.symbolic.NodeTable.unsigned;

import foreguard.runtime.internal.tape.Op;
import java.util.BitSet;
import java.util.Optional;

/**
 * A Hessian as T' W T. The symmetric matrix W over the vertices holds each operation's second
 * derivatives times its adjoint, and row v of T is the gradient of vertex v.
 *
 * <p>A vertex leaves W either by being pushed to its operands, as in Gower and Mello's edge
 * pushing, or at the end through its gradient. The {@link Policy} says which.
 */
final class EdgePushing {
  /** Which vertices are pushed. None of these is the cheapest for every system. */
  enum Policy {
    /** Those with one operand. */
    CHAINS,
    /** Also those whose gradient the Jacobian did not need. */
    UNBUILT,
    /** Also those whose operands are all in W already. */
    SHRINKING,
    /** Also those with at most one operand that is not. */
    NOT_GROWING,
    ALL
  }

  private final Linearization linear;
  private final Graph graph;

  /** The rows of W by entry, and the entries that are in it. */
  private final Weights[] w;

  private final BitSet present = new BitSet();

  /** Starts W from the second derivatives of the operations under a scalar. */
  EdgePushing(Linearization linear, int scalar) {
    this.linear = linear;
    graph = linear.graph();
    w = new Weights[linear.entries()];
    int[] adjoints = new int[linear.entries()];
    adjoints[entry(scalar)] = negateIf(isNegated(scalar), Graph.ONE);
    for (int at = linear.operations.length - 1; at >= 0; at--) {
      int vertex = linear.operations[at];
      int adjoint = adjoints[entry(vertex)];
      Weights edges = linear.edges(vertex);
      for (int k = 0; k < edges.size; k++) {
        int operand = entry(edges.vertices[k]);
        adjoints[operand] = graph.add(adjoints[operand], graph.mul(adjoint, edges.nodes[k]));
      }
      if (!graph.table.is(vertex, Op.ADD)) {
        addSecondPartials(vertex, adjoint);
      }
    }
  }

  /** Copies another's W, so that each policy can start from it. */
  EdgePushing(EdgePushing start) {
    linear = start.linear;
    graph = start.graph;
    w = new Weights[start.w.length];
    present.or(start.present);
    for (int at = present.nextSetBit(0); at >= 0; at = present.nextSetBit(at + 1)) {
      w[at] = start.w[at].copy();
    }
  }

  /** Returns the rows of the lower triangle, or nothing if the graph outgrows the size limit. */
  Optional<int[][]> hessian(Tangents tangents, Policy policy, long sizeLimit) {
    for (int at = present.length() - 1; at >= 0; at = present.previousSetBit(at - 1)) {
      if (graph.table.size() > sizeLimit) {
        return Optional.empty();
      }
      if (!linear.isVariable(node(at)) && isPushed(node(at), tangents, policy)) {
        push(node(at), tangents.edges(node(at)));
      }
    }
    return Optional.of(contract(tangents));
  }

  private void addSecondPartials(int vertex, int adjoint) {
    var partials = new Partials(graph);
    for (int i = 0; i < graph.table.arity(vertex); i++) {
      for (int j = 0; j <= i; j++) {
        int a = graph.table.operand(vertex, i);
        int b = graph.table.operand(vertex, j);
        if (linear.isActive(a) && linear.isActive(b)) {
          int weight =
              negateIf(isNegated(a ^ b), graph.mul(adjoint, partials.second(vertex, i, j)));
          if (i == j) {
            add(unsigned(a), unsigned(a), weight);
          } else {
            addBothWays(unsigned(a), unsigned(b), weight);
          }
        }
      }
    }
  }

  private boolean isPushed(int vertex, Tangents tangents, Policy policy) {
    Weights edges = tangents.edges(vertex);
    int newcomers = 0;
    for (int k = 0; k < edges.size; k++) {
      newcomers += present.get(entry(edges.vertices[k])) ? 0 : 1;
    }
    return edges.size == 1
        || switch (policy) {
          case CHAINS -> false;
          case UNBUILT -> !tangents.isBuilt(vertex);
          case SHRINKING -> !tangents.isBuilt(vertex) || newcomers == 0;
          case NOT_GROWING -> !tangents.isBuilt(vertex) || newcomers <= 1;
          case ALL -> true;
        };
  }

  private void push(int vertex, Weights edges) {
    Weights row = row(vertex);
    present.clear(entry(vertex));
    int diagonal = row.remove(vertex);
    for (int n = 0; n < row.size; n++) {
      row(row.vertices[n]).remove(vertex);
    }
    for (int k = 0; k < edges.size; k++) {
      int a = edges.vertices[k];
      for (int n = 0; n < row.size; n++) {
        addBothWays(a, row.vertices[n], graph.mul(edges.nodes[k], row.nodes[n]));
      }
      int scaled = graph.mul(diagonal, edges.nodes[k]);
      for (int n = 0; n <= k && scaled != ZERO; n++) {
        add(a, edges.vertices[n], graph.mul(scaled, edges.nodes[n]));
      }
    }
  }

  private int[][] contract(Tangents tangents) {
    int[][] lower = new int[linear.variableCount()][];
    for (int i = 0; i < lower.length; i++) {
      lower[i] = new int[i + 1];
    }
    for (int at = present.length() - 1; at >= 0; at = present.previousSetBit(at - 1)) {
      int[] gradient = tangents.of(node(at));
      int[] weighted = tangents.combine(w[at]);
      for (int i = 0; i < lower.length; i++) {
        for (int j = 0; j <= i && gradient[i] != ZERO; j++) {
          if (weighted[j] != ZERO) {
            lower[i][j] = graph.add(lower[i][j], graph.mul(gradient[i], weighted[j]));
          }
        }
      }
    }
    return lower;
  }

  /** Adds to W[a][b] and to W[b][a], and so twice on the diagonal. */
  private void addBothWays(int a, int b, int weight) {
    add(a, b, a == b ? graph.scale(2, weight) : weight);
  }

  private void add(int a, int b, int weight) {
    if (weight != ZERO) {
      int sum = graph.add(row(a).get(b), weight);
      row(a).put(b, sum);
      row(b).put(a, sum);
    }
  }

  private Weights row(int vertex) {
    if (w[entry(vertex)] == null) {
      w[entry(vertex)] = new Weights();
      present.set(entry(vertex));
    }
    return w[entry(vertex)];
  }
}
