package foreguard.internal.symbolic;

import java.util.Arrays;

/** The entries of a matrix of nodes that are not identically zero, by row and then by column. */
@SuppressWarnings("ArrayRecordComponent") // Matrices are never compared or changed.
public record Sparse(int[] rows, int[] columns, int[] nodes) {
  static Sparse of(int[][] dense) {
    int[] nodes =
        Arrays.stream(dense).flatMapToInt(Arrays::stream).filter(n -> n != Graph.ZERO).toArray();
    int[] rows = new int[nodes.length];
    int[] columns = new int[nodes.length];
    int at = 0;
    for (int row = 0; row < dense.length; row++) {
      for (int column = 0; column < dense[row].length; column++) {
        if (dense[row][column] != Graph.ZERO) {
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
