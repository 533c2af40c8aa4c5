package foreguard.internal.symbolic;

import static foreguard.internal.symbolic.NodeTable.unsigned;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;

/** The forward mode: gradients of vertices by the variables, built when first asked for. */
final class Tangents {
  private final Linearization linear;
  private final Map<Integer, SortedMap<Integer, Integer>> edges;
  private final Map<Integer, int[]> gradients = new HashMap<>();

  /** Uses the given edges where a vertex has some, and those to its operands elsewhere. */
  Tangents(Linearization linear, Map<Integer, SortedMap<Integer, Integer>> edges) {
    this.linear = linear;
    this.edges = new HashMap<>(edges);
  }

  /** Goes on from a copy of what was built for other roots. */
  Tangents(Linearization linear, KnownTangents known) {
    this(linear, known.edges());
    gradients.putAll(known.gradients());
  }

  KnownTangents known() {
    return new KnownTangents(edges, gradients);
  }

  boolean isBuilt(int vertex) {
    return gradients.containsKey(vertex);
  }

  /** Returns the weights with which a vertex's gradient is a sum of those of earlier vertices. */
  SortedMap<Integer, Integer> edges(int vertex) {
    return edges.computeIfAbsent(vertex, linear::edges);
  }

  /** Returns a node for each variable. The caller must not change the array. */
  int[] of(int vertex) {
    Deque<Integer> pending = new ArrayDeque<>();
    pending.push(vertex);
    while (!pending.isEmpty()) {
      int next = pending.element();
      if (isBuilt(next)) {
        pending.pop();
      } else if (edges(next).keySet().stream().allMatch(this::isBuilt)) {
        gradients.put(next, linear.isVariable(next) ? unit(next) : combine(edges(next)));
      } else {
        edges(next).keySet().forEach(pending::push);
      }
    }
    return Objects.requireNonNull(gradients.get(vertex));
  }

  /** Returns a weighted sum of gradients. Terms without a product go first, so all others fuse. */
  int[] combine(SortedMap<Integer, Integer> weights) {
    Graph graph = linear.graph();
    int[] sum = new int[linear.variableCount()];
    for (boolean plain : new boolean[] {true, false}) {
      for (var term : weights.entrySet()) {
        int weight = term.getValue();
        int[] gradient = isBuilt(term.getKey()) ? built(term.getKey()) : of(term.getKey());
        for (int i = 0; i < sum.length; i++) {
          if (plain == (unsigned(weight) == Graph.ONE || unsigned(gradient[i]) == Graph.ONE)) {
            sum[i] = graph.add(sum[i], graph.mul(weight, gradient[i]));
          }
        }
      }
    }
    return sum;
  }

  private int[] built(int vertex) {
    return Objects.requireNonNull(gradients.get(vertex));
  }

  private int[] unit(int variable) {
    int[] gradient = new int[linear.variableCount()];
    gradient[linear.column(variable)] = Graph.ONE;
    return gradient;
  }
}
