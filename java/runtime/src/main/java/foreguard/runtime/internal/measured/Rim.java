package foreguard.runtime.internal.measured;

import java.util.Arrays;

/** The first free cell of each row and column, as seen from beyond each side of a map. */
final class Rim {
  private final int width;
  private final int height;

  /** The cells before the first free one: from the left, the right, the bottom and the top. */
  final int[] gaps;

  Rim(Cells cells) {
    width = cells.width();
    height = cells.height();
    gaps = new int[2 * (width + height)];
    Arrays.fill(gaps, Integer.MAX_VALUE);
    for (int at = cells.free().nextSetBit(0); at >= 0; at = cells.free().nextSetBit(at + 1)) {
      int column = at % width;
      int row = at / width;
      lower(row, column);
      lower(height + row, width - 1 - column);
      lower(2 * height + column, row);
      lower(2 * height + width + column, height - 1 - row);
    }
  }

  private void lower(int at, int gap) {
    gaps[at] = Math.min(gaps[at], gap);
  }

  /** Returns the exact distance from a point beyond the map to the nearest free cell. */
  double depth(double u, double v) {
    if (u < 0 || u > width) {
      return u < 0 ? search(0, height, -u, v) : search(height, height, u - width, v);
    }
    return v < 0
        ? search(2 * height, width, -v, u)
        : search(2 * height + width, width, v - height, u);
  }

  private double search(int first, int count, double away, double along) {
    double best = Double.POSITIVE_INFINITY;
    int nearest = (int) Math.max(0, Math.min(count - 1, along));
    for (int step = -1; step <= 1; step += 2) {
      for (int k = nearest; k >= 0 && k < count; k += step) {
        double aside = Math.max(0, Math.max(k - along, along - k - 1));
        if (aside * aside + away * away >= best) {
          break;
        }
        double ahead = away + gaps[first + k];
        best = Math.min(best, aside * aside + ahead * ahead);
      }
    }
    return Math.sqrt(best);
  }
}
