package foreguard.runtime.internal.measured;

import foreguard.runtime.InvalidInputException;
import java.util.BitSet;
import java.util.Locale;

/**
 * Which squares of a map are free.
 *
 * @param free bit {@code row * width + column}, with row 0 at the bottom; nobody may change it
 */
public record Cells(int width, int height, BitSet free) {
  private static final int LONGEST_SIDE = 1 << 14;
  private static final int MOST_CELLS = 1 << 24;

  /** Refuses a map on which there is no distance to measure. */
  public Cells {
    checkSize(width, height);
    if (free.isEmpty()) {
      throw new InvalidInputException(
          "no cell of the map is free; check which values mean free, and any negate, free_thresh"
              + " and mode");
    }
  }

  /** Refuses a size beyond the limits. Call it before allocating anything of that size. */
  public static void checkSize(long width, long height) {
    if (Math.min(width, height) < 1) {
      throw new InvalidInputException(
          "the map has %s x %s cells; give it at least one".formatted(width, height));
    }
    if (Math.max(width, height) > LONGEST_SIDE || width * height > MOST_CELLS) {
      throw new InvalidInputException(
          String.format(
              Locale.ROOT,
              "the map has %,d x %,d cells, over the limit of %,d a side and %,d in all; crop it,"
                  + " or use a coarser resolution",
              width,
              height,
              LONGEST_SIDE,
              MOST_CELLS));
    }
  }

  /** Returns whether a cell is free. None beyond the map is. */
  public boolean isFree(int column, int row) {
    return column >= 0
        && column < width
        && row >= 0
        && row < height
        && free.get(row * width + column);
  }
}
