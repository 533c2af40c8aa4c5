package foreguard.runtime.internal.measured;

/**
 * The exact squared distances at the corners of a map's cells. The point of a square that is
 * nearest to a corner is itself a corner, so a distance transform of the corners is exact. It takes
 * a sweep along the columns, then the lower envelope of parabolas along each row (Felzenszwalb and
 * Huttenlocher).
 */
final class CornerSquares {
  /** Beyond any distance on a map, and its square fits an int. */
  private static final int FAR = 1 << 15;

  private CornerSquares() {}

  /**
   * Returns, by rows of width + 1, the squared distance to the nearest cell that is not free, or
   * minus that to the nearest free cell.
   */
  static int[] of(Cells cells) {
    int[] squares = toNearest(cells, false);
    int[] depths = toNearest(cells, true);
    for (int i = 0; i < squares.length; i++) {
      squares[i] -= depths[i];
    }
    return squares;
  }

  private static int[] toNearest(Cells cells, boolean free) {
    int stride = cells.width() + 1;
    int[] squares = new int[stride * (cells.height() + 1)];
    for (int row = 0, at = 0; row <= cells.height(); row++) {
      boolean left = !free;
      for (int column = 0; column < stride; column++, at++) {
        boolean right = cells.isFree(column, row) == free || cells.isFree(column, row - 1) == free;
        squares[at] = left || right ? 0 : row == 0 ? FAR : Math.min(FAR, squares[at - stride] + 1);
        left = right;
      }
    }
    for (int at = squares.length - stride - 1; at >= 0; at--) {
      squares[at] = Math.min(squares[at], squares[at + stride] + 1);
    }
    int[] sites = new int[stride];
    long[] heights = new long[stride];
    for (int start = 0; start < squares.length; start += stride) {
      envelope(squares, start, sites, heights);
    }
    return squares;
  }

  /** Parabola k is x^2 - 2 x sites[k] + heights[k]. All the arithmetic is exact. */
  private static void envelope(int[] row, int start, int[] sites, long[] heights) {
    int top = -1;
    for (int x = 0; x < sites.length; x++) {
      long height = (long) row[start + x] * row[start + x] + (long) x * x;
      while (top > 0
          && (height - heights[top]) * (sites[top] - sites[top - 1])
              <= (heights[top] - heights[top - 1]) * (x - sites[top])) {
        top--;
      }
      sites[++top] = x;
      heights[top] = height;
    }
    for (int x = 0, k = 0; x < sites.length; x++) {
      while (k < top && heights[k + 1] - heights[k] <= 2L * x * (sites[k + 1] - sites[k])) {
        k++;
      }
      row[start + x] = (int) ((long) x * (x - 2 * sites[k]) + heights[k]);
    }
  }
}
