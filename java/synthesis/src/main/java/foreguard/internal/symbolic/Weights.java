package foreguard.internal.symbolic;

import java.util.Arrays;

/** A sparse row: a node of the graph for each of a few vertices, which are kept in order. */
final class Weights {
  int[] vertices = new int[4];
  int[] nodes = new int[4];
  int size;

  Weights copy() {
    var copy = new Weights();
    copy.vertices = Arrays.copyOf(vertices, vertices.length);
    copy.nodes = Arrays.copyOf(nodes, nodes.length);
    copy.size = size;
    return copy;
  }

  boolean has(int vertex) {
    return find(vertex) >= 0;
  }

  /** Returns a vertex's weight, which is 0 if it has none. */
  int get(int vertex) {
    int at = find(vertex);
    return at < 0 ? NodeTable.ZERO : nodes[at];
  }

  void put(int vertex, int node) {
    int at = find(vertex);
    if (at < 0) {
      at = ~at;
      if (size == vertices.length) {
        vertices = Arrays.copyOf(vertices, 2 * size);
        nodes = Arrays.copyOf(nodes, 2 * size);
      }
      shift(at, at + 1);
      vertices[at] = vertex;
    }
    nodes[at] = node;
  }

  /** Removes a vertex, and returns what {@link #get} did. */
  int remove(int vertex) {
    int at = find(vertex);
    if (at < 0) {
      return NodeTable.ZERO;
    }
    int node = nodes[at];
    shift(at + 1, at);
    return node;
  }

  private int find(int vertex) {
    return Arrays.binarySearch(vertices, 0, size, vertex);
  }

  private void shift(int from, int to) {
    System.arraycopy(vertices, from, vertices, to, size - from);
    System.arraycopy(nodes, from, nodes, to, size - from);
    size += to - from;
  }
}
