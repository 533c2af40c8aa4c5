package foreguard.internal.symbolic;

/** The entries of a matrix of nodes that are not identically zero, by row and then by column. */
@SuppressWarnings("ArrayRecordComponent") // Matrices are never compared or changed.
public record Sparse(int[] rows, int[] columns, int[] nodes) {
  static Sparse of(int[][] dense) {
    int size = 0;
    for (int[] row : dense) {
      for (int node : row) {
        size += node == Graph.ZERO ? 0 : 1;
      }
    }
    int[] nodes = new int[size];
    int[] rows = new int[size];
    int[] columns = new int[size];
    int at = 0;
    for (int row = 0; row < dense.length; row++) {
      for (int column = 0; column < dense[row].length; column++) {
        if (dense[row][column] != Graph.ZERO) {
          nodes[at] = dense[row][column];
          rows[at] = row;
          columns[at++] = column;
        }
      }
    }
    return new Sparse(rows, columns, nodes);
  }

  /** Returns the number of entries. */
  public int size() {
    return nodes.length;
  }
}
