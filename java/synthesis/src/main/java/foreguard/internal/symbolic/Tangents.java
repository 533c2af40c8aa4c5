package foreguard.internal.symbolic;

import static foreguard.internal.symbolic.NodeTable.entry;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/** The forward mode: gradients of vertices by the variables, built when first asked for. */
final class Tangents {
  private final Linearization linear;

  /** By entry, or null. */
  private final Weights[] edges;

  private final int[][] gradients;

  Tangents(Linearization linear) {
    this(linear, new Weights[linear.entries()]);
  }

  /** Uses the given edges where a vertex has some, and those to its operands elsewhere. */
  Tangents(Linearization linear, Weights[] edges) {
    this.linear = linear;
    this.edges = edges;
    gradients = new int[linear.entries()][];
  }

  /** Goes on from a copy of what was built for other roots. */
  Tangents(Linearization linear, KnownTangents known) {
    this.linear = linear;
    edges = Arrays.copyOf(known.edges(), linear.entries());
    gradients = Arrays.copyOf(known.gradients(), linear.entries());
  }

  KnownTangents known() {
    return new KnownTangents(edges, gradients);
  }

  boolean isBuilt(int vertex) {
    return gradients[entry(vertex)] != null;
  }

  /** Returns the weights with which a vertex's gradient is a sum of those of earlier vertices. */
  Weights edges(int vertex) {
    if (edges[entry(vertex)] == null) {
      edges[entry(vertex)] = linear.edges(vertex);
    }
    return edges[entry(vertex)];
  }

  /** Returns a node for each variable. The caller must not change the array. */
  int[] of(int vertex) {
    if (!isBuilt(vertex)) {
      build(vertex);
    }
    return gradients[entry(vertex)];
  }

  private void build(int vertex) {
    Deque<Integer> pending = new ArrayDeque<>();
    pending.push(vertex);
    while (!pending.isEmpty()) {
      int next = pending.element();
      int waiting = pending.size();
      Weights weights = edges(next);
      for (int k = 0; k < weights.size; k++) {
        if (!isBuilt(weights.vertices[k])) {
          pending.push(weights.vertices[k]);
        }
      }
      if (pending.size() == waiting && !isBuilt(pending.pop())) {
        gradients[entry(next)] = linear.isVariable(next) ? unit(next) : combine(weights);
      }
    }
  }

  /** Returns a weighted sum of gradients. Terms without a product go first, so all others fuse. */
  int[] combine(Weights weights) {
    Graph graph = linear.graph();
    int[] sum = new int[linear.variableCount()];
    for (int pass = 0; pass < 2; pass++) {
      for (int k = 0; k < weights.size; k++) {
        int weight = weights.nodes[k];
        int[] gradient = of(weights.vertices[k]);
        for (int i = 0; i < sum.length; i++) {
          if (gradient[i] != Graph.ZERO
              && (pass == 0) == (Graph.isUnit(weight) || Graph.isUnit(gradient[i]))) {
            sum[i] = graph.add(sum[i], graph.mul(weight, gradient[i]));
          }
        }
      }
    }
    return sum;
  }

  private int[] unit(int variable) {
    int[] gradient = new int[linear.variableCount()];
    gradient[linear.column(variable)] = Graph.ONE;
    return gradient;
  }
}
