package foreguard.internal.symbolic;

import static foreguard.internal.symbolic.NodeTable.entry;
import static foreguard.internal.symbolic.NodeTable.isNegated;
import static foreguard.internal.symbolic.NodeTable.negateIf;
import static foreguard.internal.symbolic.NodeTable.unsigned;

import java.util.Arrays;
import java.util.BitSet;

/**
 * The linearised graph under some roots. Its vertices are the unsigned nodes that depend on the
 * variables, and the weight of an edge is the derivative of a vertex by one of its operands.
 */
final class Linearization {
  private final Graph graph;
  private final Partials partials;
  private final int variableCount;

  /** The vertices other than the variables, operands first. */
  final int[] operations;

  /** By entry: the variables on which it depends, or null; and its edges, once they are built. */
  private final BitSet[] supports;

  private final Weights[] edges;

  Linearization(Graph graph, int[] roots, int[] variables) {
    this.graph = graph;
    variableCount = variables.length;
    partials = new Partials(graph);
    NodeTable table = graph.table;
    supports = new BitSet[table.size()];
    edges = new Weights[table.size()];
    for (int column = 0; column < variables.length; column++) {
      int variable = variables[column];
      if (isNegated(variable) || !table.isInput(variable) || isActive(variable)) {
        throw new IllegalArgumentException("variables must be distinct inputs");
      }
      support(variable).set(column);
    }
    int[] nodes = table.below(roots);
    int count = 0;
    for (int node : nodes) {
      for (int i = table.arity(node) - 1; i >= 0; i--) {
        BitSet support = supports[entry(table.operand(node, i))];
        if (support != null) {
          support(node).or(support);
        }
      }
      if (table.isOperation(node) && isActive(node)) {
        nodes[count++] = node;
      }
    }
    operations = Arrays.copyOf(nodes, count);
  }

  private BitSet support(int vertex) {
    if (!isActive(vertex)) {
      supports[entry(vertex)] = new BitSet();
    }
    return supports[entry(vertex)];
  }

  Graph graph() {
    return graph;
  }

  /** Returns the length of an array that has a place for the entry of each vertex. */
  int entries() {
    return supports.length;
  }

  int variableCount() {
    return variableCount;
  }

  boolean isActive(int node) {
    return supports[entry(node)] != null;
  }

  boolean isVariable(int vertex) {
    return graph.table.isInput(vertex);
  }

  int column(int variable) {
    return supports[entry(variable)].nextSetBit(0);
  }

  /** Returns how many variables a vertex depends on. */
  int density(int vertex) {
    return supports[entry(vertex)].cardinality();
  }

  /** Returns the weight of the edge to each operand vertex. The caller must not change them. */
  Weights edges(int vertex) {
    if (edges[entry(vertex)] == null) {
      var weights = new Weights();
      for (int i = 0; i < graph.table.arity(vertex); i++) {
        int operand = graph.table.operand(vertex, i);
        if (isActive(operand)) {
          int weight = negateIf(isNegated(operand), partials.first(vertex, i));
          weights.put(unsigned(operand), graph.add(weights.get(unsigned(operand)), weight));
        }
      }
      edges[entry(vertex)] = weights;
    }
    return edges[entry(vertex)];
  }
}
