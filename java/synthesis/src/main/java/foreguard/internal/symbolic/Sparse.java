package foreguard.internal.symbolic;

import java.util.Arrays;

/** The entries of a matrix of nodes that are not identically zero, by row and then by column. */
public final class Sparse {
  private final int[] rows;
  private final int[] columns;
  private final int[] nodes;

  Sparse(int[][] dense) {
    nodes =
        Arrays.stream(dense).flatMapToInt(Arrays::stream).filter(n -> n != Graph.ZERO).toArray();
    rows = new int[nodes.length];
    columns = new int[nodes.length];
    int at = 0;
    for (int row = 0; row < dense.length; row++) {
      for (int column = 0; column < dense[row].length; column++) {
        if (dense[row][column] != Graph.ZERO) {
          rows[at] = row;
          columns[at++] = column;
        }
      }
    }
  }

  /** Returns the number of entries. */
  public int size() {
    return nodes.length;
  }

  /** Returns a copy of each entry's row. */
  public int[] rows() {
    return rows.clone();
  }

  /** Returns a copy of each entry's column. */
  public int[] columns() {
    return columns.clone();
  }

  /** Returns a copy of each entry's node. */
  public int[] nodes() {
    return nodes.clone();
  }
}
