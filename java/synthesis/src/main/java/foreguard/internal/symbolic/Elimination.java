package foreguard.internal.symbolic;

import static foreguard.internal.symbolic.NodeTable.unsigned;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeSet;

/**
 * Greedy vertex elimination before a forward sweep. An edge costs the sweep one operation for each
 * variable behind it, whereas joining two edges costs one operation in all. So a vertex is bypassed
 * wherever that saves work; for a lone output this ends in the reverse mode.
 */
final class Elimination {
  private static final int MOST_JOINS = 256;

  private final Linearization linear;
  private final Graph graph;
  private final Map<Integer, SortedMap<Integer, Integer>> edges = new HashMap<>();
  private final Map<Integer, Set<Integer>> users = new HashMap<>();
  private final Set<Integer> settled = new HashSet<>();

  private Elimination(Linearization linear, int[] outputs) {
    this.linear = linear;
    this.graph = linear.graph();
    for (int vertex : linear.operations()) {
      edges.put(vertex, linear.edges(vertex));
      edgesOf(vertex).keySet().forEach(operand -> usersOf(operand).add(vertex));
    }
    for (int output : outputs) {
      settled.add(unsigned(output));
    }
  }

  /** Returns the edges of every vertex. A bypassed vertex keeps those that it had last. */
  static Map<Integer, SortedMap<Integer, Integer>> of(Linearization linear, int[] outputs) {
    var elimination = new Elimination(linear, outputs);
    for (int joins = 1; joins <= MOST_JOINS; joins *= 2) {
      elimination.sweep(joins);
    }
    return elimination.edges;
  }

  private void sweep(int mostJoins) {
    List<Integer> vertices = linear.operations();
    for (int i = vertices.size() - 1; i >= 0; i--) {
      int vertex = vertices.get(i);
      long joins = (long) edgesOf(vertex).size() * usersOf(vertex).size();
      if (!settled.contains(vertex) && joins <= mostJoins && saving(vertex) >= 0) {
        bypass(vertex);
      }
    }
  }

  private int saving(int vertex) {
    int saving = usersOf(vertex).size() * linear.density(vertex);
    int free = 0;
    for (var edge : edgesOf(vertex).entrySet()) {
      int density = linear.density(edge.getKey());
      saving += density;
      if (isUnit(edge.getValue()) || linear.isVariable(edge.getKey())) {
        free = Math.min(free + density, linear.density(vertex));
      }
      for (int user : usersOf(vertex)) {
        int onward = Objects.requireNonNull(edgesOf(user).get(vertex));
        if (edgesOf(user).containsKey(edge.getKey())) {
          saving--;
        } else {
          saving -= density + (isFreeProduct(onward, edge.getValue()) ? 0 : 1);
        }
      }
    }
    return saving - free;
  }

  private void bypass(int vertex) {
    for (int user : usersOf(vertex)) {
      int onward = Objects.requireNonNull(edgesOf(user).remove(vertex));
      for (var edge : edgesOf(vertex).entrySet()) {
        edgesOf(user).merge(edge.getKey(), graph.mul(onward, edge.getValue()), graph::add);
        usersOf(edge.getKey()).add(user);
      }
    }
    edgesOf(vertex).keySet().forEach(operand -> usersOf(operand).remove(vertex));
    settled.add(vertex);
  }

  private boolean isFreeProduct(int a, int b) {
    return isUnit(a) || isUnit(b) || (graph.isConstant(a) && graph.isConstant(b));
  }

  private static boolean isUnit(int weight) {
    return unsigned(weight) == Graph.ONE;
  }

  private SortedMap<Integer, Integer> edgesOf(int vertex) {
    return Objects.requireNonNull(edges.get(vertex));
  }

  private Set<Integer> usersOf(int vertex) {
    return users.computeIfAbsent(vertex, unused -> new TreeSet<>());
  }
}
