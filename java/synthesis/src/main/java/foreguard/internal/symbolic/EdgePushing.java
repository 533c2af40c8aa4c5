package foreguard.internal.symbolic;

import static foreguard.internal.symbolic.Graph.ZERO;
import static foreguard.internal.symbolic.NodeTable.isNegated;
import static foreguard.internal.symbolic.NodeTable.negateIf;
import static foreguard.internal.symbolic.NodeTable.unsigned;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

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
  private final Tangents tangents;
  private final NavigableMap<Integer, SortedMap<Integer, Integer>> w = new TreeMap<>();

  EdgePushing(Linearization linear, Tangents tangents) {
    this.linear = linear;
    this.graph = linear.graph();
    this.tangents = tangents;
  }

  /** Returns the rows of the lower triangle, or nothing if the graph outgrows the size limit. */
  Optional<int[][]> hessian(int scalar, Policy policy, long sizeLimit) {
    createCurvature(scalar);
    for (Integer v = w.floorKey(Integer.MAX_VALUE); v != null; v = w.lowerKey(v)) {
      if (graph.table.size() > sizeLimit) {
        return Optional.empty();
      }
      if (!linear.isVariable(v) && isPushed(v, policy)) {
        push(v);
      }
    }
    return Optional.of(contract());
  }

  private void createCurvature(int scalar) {
    Map<Integer, Integer> adjoints = new HashMap<>();
    adjoints.put(unsigned(scalar), negateIf(isNegated(scalar), Graph.ONE));
    List<Integer> vertices = linear.operations();
    for (int at = vertices.size() - 1; at >= 0; at--) {
      int vertex = vertices.get(at);
      int adjoint = adjoints.getOrDefault(vertex, ZERO);
      for (var edge : linear.edges(vertex).entrySet()) {
        adjoints.merge(edge.getKey(), graph.mul(adjoint, edge.getValue()), graph::add);
      }
      addSecondPartials(vertex, adjoint);
    }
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

  private boolean isPushed(int vertex, Policy policy) {
    SortedMap<Integer, Integer> edges = tangents.edges(vertex);
    long newcomers = edges.keySet().stream().filter(operand -> !w.containsKey(operand)).count();
    return edges.size() == 1
        || switch (policy) {
          case CHAINS -> false;
          case UNBUILT -> !tangents.isBuilt(vertex);
          case SHRINKING -> !tangents.isBuilt(vertex) || newcomers == 0;
          case NOT_GROWING -> !tangents.isBuilt(vertex) || newcomers <= 1;
          case ALL -> true;
        };
  }

  private void push(int vertex) {
    SortedMap<Integer, Integer> row = row(vertex);
    w.remove(vertex);
    int diagonal = row.getOrDefault(vertex, ZERO);
    row.remove(vertex);
    row.keySet().forEach(other -> row(other).remove(vertex));
    SortedMap<Integer, Integer> edges = tangents.edges(vertex);
    for (var edge : edges.entrySet()) {
      int a = edge.getKey();
      row.forEach((other, weight) -> addBothWays(a, other, graph.mul(edge.getValue(), weight)));
      int scaled = graph.mul(diagonal, edge.getValue());
      edges.headMap(a + 1).forEach((b, weight) -> add(a, b, graph.mul(scaled, weight)));
    }
  }

  private int[][] contract() {
    int[][] lower = new int[linear.variableCount()][];
    for (int i = 0; i < lower.length; i++) {
      lower[i] = new int[i + 1];
    }
    for (var row : w.descendingMap().entrySet()) {
      int[] gradient = tangents.of(row.getKey());
      int[] weighted = tangents.combine(row.getValue());
      for (int i = 0; i < lower.length; i++) {
        for (int j = 0; j <= i; j++) {
          lower[i][j] = graph.add(lower[i][j], graph.mul(gradient[i], weighted[j]));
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
      int sum = graph.add(row(a).getOrDefault(b, ZERO), weight);
      row(a).put(b, sum);
      row(b).put(a, sum);
    }
  }

  private SortedMap<Integer, Integer> row(int vertex) {
    return w.computeIfAbsent(vertex, unused -> new TreeMap<>());
  }
}
