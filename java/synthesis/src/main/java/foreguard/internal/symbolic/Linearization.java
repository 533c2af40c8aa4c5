package foreguard.internal.symbolic;

import static foreguard.internal.symbolic.NodeTable.isNegated;
import static foreguard.internal.symbolic.NodeTable.negateIf;
import static foreguard.internal.symbolic.NodeTable.unsigned;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The linearised graph under some roots. Its vertices are the unsigned nodes that depend on the
 * variables, and the weight of an edge is the derivative of a vertex by one of its operands.
 */
final class Linearization {
  private final Graph graph;
  private final Partials partials;
  private final Map<Integer, Integer> columns = new HashMap<>();
  private final Map<Integer, BitSet> supports = new HashMap<>();
  private final List<Integer> operations = new ArrayList<>();

  Linearization(Graph graph, int[] roots, int[] variables) {
    this.graph = graph;
    this.partials = new Partials(graph);
    for (int column = 0; column < variables.length; column++) {
      int variable = variables[column];
      if (isNegated(variable)
          || !graph.table.isInput(variable)
          || columns.put(variable, column) != null) {
        throw new IllegalArgumentException("variables must be distinct inputs");
      }
      supports.computeIfAbsent(variable, unused -> new BitSet()).set(column);
    }
    for (int node : graph.table.below(roots)) {
      for (int i = 0; i < graph.table.arity(node); i++) {
        BitSet support = supports.get(unsigned(graph.table.operand(node, i)));
        if (support != null) {
          supports.computeIfAbsent(node, unused -> new BitSet()).or(support);
        }
      }
      if (graph.table.isOperation(node) && isActive(node)) {
        operations.add(node);
      }
    }
  }

  Graph graph() {
    return graph;
  }

  int variableCount() {
    return columns.size();
  }

  /** Returns the vertices other than the variables, operands first. */
  List<Integer> operations() {
    return operations;
  }

  boolean isActive(int node) {
    return supports.containsKey(unsigned(node));
  }

  boolean isVariable(int vertex) {
    return columns.containsKey(vertex);
  }

  int column(int variable) {
    return Objects.requireNonNull(columns.get(variable));
  }

  /** Returns how many variables a vertex depends on. */
  int density(int vertex) {
    return Objects.requireNonNull(supports.get(vertex)).cardinality();
  }

  /** Returns a new map from each operand vertex to the weight of its edge. */
  SortedMap<Integer, Integer> edges(int vertex) {
    SortedMap<Integer, Integer> edges = new TreeMap<>();
    for (int i = 0; i < graph.table.arity(vertex); i++) {
      int operand = graph.table.operand(vertex, i);
      if (isActive(operand)) {
        int weight = negateIf(isNegated(operand), partials.first(vertex, i));
        edges.merge(unsigned(operand), weight, graph::add);
      }
    }
    return edges;
  }
}
