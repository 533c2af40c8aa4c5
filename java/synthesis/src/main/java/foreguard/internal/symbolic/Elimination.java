package foreguard.internal.symbolic;

import static foreguard.internal.symbolic.Graph.isUnit;
import static foreguard.internal.symbolic.NodeTable.entry;

/**
 * Greedy vertex elimination before a forward sweep. An edge costs the sweep one operation for each
 * variable behind it, whereas joining two edges costs one operation in all. So a vertex is bypassed
 * wherever that saves work; for a lone output this ends in the reverse mode.
 */
final class Elimination {
  private static final int MOST_JOINS = 256;

  private final Linearization linear;
  private final Graph graph;

  /** By entry: its edges to its operands, and a row whose vertices are its users. */
  private final Weights[] edges;

  private final Weights[] users;
  private final boolean[] settled;

  private Elimination(Linearization linear, int[] outputs) {
    this.linear = linear;
    this.graph = linear.graph();
    edges = new Weights[linear.entries()];
    users = new Weights[linear.entries()];
    settled = new boolean[linear.entries()];
    for (int vertex : linear.operations) {
      Weights operands = linear.edges(vertex).copy();
      edges[entry(vertex)] = operands;
      for (int k = 0; k < operands.size; k++) {
        usersOf(operands.vertices[k]).put(vertex, Graph.ONE);
      }
    }
    for (int output : outputs) {
      settled[entry(output)] = true;
    }
  }

  /** Returns the edges of every vertex, by entry. A bypassed one keeps those that it had last. */
  static Weights[] of(Linearization linear, int[] outputs) {
    var elimination = new Elimination(linear, outputs);
    for (int joins = 1; joins <= MOST_JOINS; joins *= 2) {
      elimination.sweep(joins);
    }
    return elimination.edges;
  }

  private void sweep(int mostJoins) {
    for (int i = linear.operations.length - 1; i >= 0; i--) {
      int vertex = linear.operations[i];
      int entry = entry(vertex);
      if (!settled[entry]
          && (long) edges[entry].size * usersOf(vertex).size <= mostJoins
          && saving(vertex) >= 0) {
        bypass(vertex);
      }
    }
  }

  private int saving(int vertex) {
    Weights operands = edges[entry(vertex)];
    Weights readers = usersOf(vertex);
    int own = linear.density(vertex);
    int saving = readers.size * own;
    int free = 0;
    for (int k = 0; k < operands.size; k++) {
      int operand = operands.vertices[k];
      int density = linear.density(operand);
      saving += density;
      if (isUnit(operands.nodes[k]) || linear.isVariable(operand)) {
        free = Math.min(free + density, own);
      }
      for (int n = 0; n < readers.size; n++) {
        Weights user = edges[entry(readers.vertices[n])];
        if (user.has(operand)) {
          saving--;
        } else {
          saving -= density + (isFreeProduct(user.get(vertex), operands.nodes[k]) ? 0 : 1);
        }
      }
    }
    return saving - free;
  }

  private void bypass(int vertex) {
    Weights operands = edges[entry(vertex)];
    Weights readers = usersOf(vertex);
    for (int n = 0; n < readers.size; n++) {
      Weights user = edges[entry(readers.vertices[n])];
      int onward = user.remove(vertex);
      for (int k = 0; k < operands.size; k++) {
        int operand = operands.vertices[k];
        user.put(operand, graph.add(user.get(operand), graph.mul(onward, operands.nodes[k])));
        usersOf(operand).put(readers.vertices[n], Graph.ONE);
      }
    }
    for (int k = 0; k < operands.size; k++) {
      usersOf(operands.vertices[k]).remove(vertex);
    }
    settled[entry(vertex)] = true;
  }

  private boolean isFreeProduct(int a, int b) {
    return isUnit(a) || isUnit(b) || (graph.isConstant(a) && graph.isConstant(b));
  }

  private Weights usersOf(int vertex) {
    if (users[entry(vertex)] == null) {
      users[entry(vertex)] = new Weights();
    }
    return users[entry(vertex)];
  }
}
