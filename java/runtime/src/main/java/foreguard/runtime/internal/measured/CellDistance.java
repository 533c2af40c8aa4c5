package foreguard.runtime.internal.measured;

import java.util.Arrays;

/**
 * A continuous function f with d - 1 &lt; f &lt;= d, where d is the signed distance to the cells
 * that are not free. Lengths are in cells. The native class MapDistance computes the same bits.
 *
 * <p>Take a point p at (s, t) in its cell, let B be bilinear interpolation from the corners c, and
 * r^2 = B |c - p|^2 = s(1 - s) + t(1 - t) &lt;= 1/2. The near distance m = min(|d|, 1) is exact,
 * from the eight cells around.
 *
 * <p><b>In a free cell</b> f = max(m, sqrt g), with g = B d^2 - r^2. For any set, d^2 - |p|^2 is a
 * minimum of affine functions, so it is concave and lies above its interpolant: g &lt;= d^2. Since
 * d has slope 1, g &gt;= (d - r)^2 - r^2, which is above (d - 1)^2 from d = 1.71 on. Below that, m
 * is close enough. Beside one corner g is exact, and along a wall f is at most 1/(7 d) too low.
 *
 * <p><b>In another cell</b>, with the depth e = -d, f = -max(m, B e + m sqrt(1/2)). Either e = m,
 * or m = 1 and e &lt;= B e + r. By the same concavity B e &lt;= sqrt(e^2 + 1/2), so f is at most
 * 0.932 too low.
 */
public final class CellDistance {
  private static final double ROOT_HALF = Math.sqrt(0.5);

  /** Above the error in a cell that is not free, so that f has no jump at the map's edge. */
  private static final double RIM_ERROR = 0.94;

  private final Cells cells;
  private final int width;
  private final int height;
  private final int[] squares;
  private final Rim rim;

  CellDistance(Cells cells) {
    this.cells = cells;
    width = cells.width();
    height = cells.height();
    squares = CornerSquares.of(cells);
    rim = new Rim(cells);
  }

  /** Returns d |d| at a corner. */
  public int square(int column, int row) {
    return squares[row * (width + 1) + column];
  }

  /**
   * Returns all that f is computed from: for each corner twice its {@link #square}, plus 1 if the
   * cell above it and to its right is free; then the gaps of the rim.
   */
  public int[] words() {
    int[] words = Arrays.copyOf(squares, squares.length + rim.gaps.length);
    for (int row = 0, at = 0; row <= height; row++) {
      for (int column = 0; column <= width; column++, at++) {
        words[at] = 2 * words[at] + (cells.isFree(column, row) ? 1 : 0);
      }
    }
    System.arraycopy(rim.gaps, 0, words, squares.length, rim.gaps.length);
    return words;
  }

  boolean covers(double u, double v) {
    return u >= 0 && u <= width && v >= 0 && v <= height;
  }

  /** Returns f, or NaN unless the point is finite. */
  double at(double u, double v) {
    if (covers(u, v)) {
      double g = squared(u, v);
      return g >= 1 ? Math.sqrt(g) : close(u, v, g);
    }
    if (!Double.isFinite(u + v)) {
      return Double.NaN;
    }
    double edgeU = Math.max(0, Math.min(width, u));
    double edgeV = Math.max(0, Math.min(height, v));
    double beyond = Math.sqrt((u - edgeU) * (u - edgeU) + (v - edgeV) * (v - edgeV));
    return Math.max(at(edgeU, edgeV) - beyond, -rim.depth(u, v) - RIM_ERROR);
  }

  /** Returns g at a point on the map. It is at most 0 in a cell that is not free. */
  double squared(double u, double v) {
    int column = Math.min((int) u, width - 1);
    int row = Math.min((int) v, height - 1);
    double s = u - column;
    double t = v - row;
    int at = row * (width + 1) + column;
    int above = at + width + 1;
    return blend(squares[at], squares[at + 1], squares[above], squares[above + 1], s, t)
        - (s * (1 - s) + t * (1 - t));
  }

  private double close(double u, double v, double g) {
    int column = Math.min((int) u, width - 1);
    int row = Math.min((int) v, height - 1);
    double s = u - column;
    double t = v - row;
    boolean free = cells.isFree(column, row);
    double near = 1;
    for (int j = -1; j <= 1; j++) {
      for (int i = -1; i <= 1; i++) {
        if (cells.isFree(column + i, row + j) != free) {
          double across = i == 0 ? 0 : i < 0 ? s : 1 - s;
          double up = j == 0 ? 0 : j < 0 ? t : 1 - t;
          near = Math.min(near, across * across + up * up);
        }
      }
    }
    if (free) {
      return Math.sqrt(Math.max(near, g));
    }
    double m = Math.sqrt(near);
    double depth =
        blend(
            Math.sqrt(-square(column, row)),
            Math.sqrt(-square(column + 1, row)),
            Math.sqrt(-square(column, row + 1)),
            Math.sqrt(-square(column + 1, row + 1)),
            s,
            t);
    return -Math.max(m, depth + m * ROOT_HALF);
  }

  private static double blend(double a, double b, double c, double d, double s, double t) {
    double below = a + s * (b - a);
    return below + t * (c + s * (d - c) - below);
  }
}
