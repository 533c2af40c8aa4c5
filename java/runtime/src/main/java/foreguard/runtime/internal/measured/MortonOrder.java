package foreguard.runtime.internal.measured;

/** Orders points along a Z curve by counting, and halves ranges of them where the curve jumps. */
final class MortonOrder {
  private static final int MOST_BITS = 16;

  /** Cells are taller than wide, since a body in the plane must visit them at every height. */
  private static final double HEIGHT_WEIGHT = 1.0 / 64;

  /** A cell is crowded if it holds the middle half of a range of more points than this. */
  private static final int CROWD = 1000;

  /** Each coordinate of a cell, with its bits moved apart to leave room for the others. */
  private static final int[] IN_PLANE = spread(2), IN_SPACE = spread(3);

  private final double[] points;
  private final int dimensions;

  /** A point's key, and in the lower half its number. */
  private final long[] entries;

  private final long[] keyed;

  /** Starts from the points with the first {@code count} of some numbers. */
  MortonOrder(double[] points, int dimensions, int[] numbers, int count) {
    this.points = points;
    this.dimensions = dimensions;
    entries = new long[count];
    keyed = new long[count];
    for (int i = 0; i < count; i++) {
      entries[i] = numbers[i];
    }
  }

  private static int[] spread(int axes) {
    int[] spread = new int[1 << (MOST_BITS / axes)];
    for (int cell = 1; cell < spread.length; cell++) {
      spread[cell] = (spread[cell >> 1] << axes) | (cell & 1);
    }
    return spread;
  }

  /** Returns the number of the point at a place in the order. */
  int number(int place) {
    return (int) entries[place];
  }

  /**
   * Returns where the second part of a range starts. A range within one cell is sorted anew in its
   * own box, so a far outlier costs only one more pass. A crowded cell is cut out in two steps, so
   * that outliers of every size do not use up the depth of the tree.
   */
  int split(int from, int to) {
    if (key(from) == key(to - 1) && key(from) >= 0) {
      sort(from, to);
    }
    if (key(from) == key(to - 1)) {
      return (from + to) >>> 1;
    }
    int rim = (to - from) / 4;
    if (to - from > CROWD && key(from + rim) == key(to - rim)) {
      int crowded = key(from + rim);
      return firstOf(key(from) < crowded ? crowded : crowded + 1, from, to);
    }
    return firstOf(key(to - 1) & -Integer.highestOneBit(key(from) ^ key(to - 1)), from, to);
  }

  /** Returns the first place of a range whose key is not below this one. */
  private int firstOf(int key, int from, int to) {
    int low = from;
    int high = to - 1;
    while (high - low > 1) {
      int middle = (low + high) >>> 1;
      if (key(middle) < key) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }

  private int key(int place) {
    return (int) (entries[place] >> 32);
  }

  /** Points that all coincide get the key -1, and are not sorted again. */
  private void sort(int from, int to) {
    double[] corner = new double[3];
    double[] sides = enclose(from, to, corner);
    double height = sides[2] * HEIGHT_WEIGHT;
    double scale = 1 / Math.max(height, Math.max(sides[0], sides[1]));
    if (!(scale < 1e100)) {
      for (int i = from; i < to; i++) {
        entries[i] |= -1L << 32;
      }
      return;
    }
    int bits = Math.min(MOST_BITS, 33 - Integer.numberOfLeadingZeros(to - from));
    // Points that would all be in one layer of cells leave its bits to the other axes.
    int axes = height * scale * (1 << (bits / 3)) < 1 ? 2 : 3;
    int[] spread = axes == 2 ? IN_PLANE : IN_SPACE;
    scale *= (1 << (bits / axes)) - 1e-6;
    int[] starts = new int[(1 << (bits / axes * axes)) + 1];
    for (int i = from; i < to; i++) {
      int at = number(i) * dimensions;
      int key = spread[(int) ((points[at] - corner[0]) * scale)];
      key |= spread[(int) ((points[at + 1] - corner[1]) * scale)] << 1;
      if (axes == 3) {
        key |= spread[(int) ((points[at + 2] - corner[2]) * scale * HEIGHT_WEIGHT)] << 2;
      }
      keyed[i] = ((long) key << 32) | number(i);
      starts[key + 1]++;
    }
    starts[0] = from;
    for (int key = 1; key < starts.length; key++) {
      starts[key] += starts[key - 1];
    }
    for (int i = from; i < to; i++) {
      entries[starts[(int) (keyed[i] >> 32)]++] = keyed[i];
    }
  }

  /** Writes the lowest corner of the box round a range, and returns its sides. */
  private double[] enclose(int from, int to, double[] corner) {
    double[] sides = new double[3];
    for (int axis = 0; axis < dimensions; axis++) {
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      for (int i = from; i < to; i++) {
        double x = points[number(i) * dimensions + axis];
        low = x < low ? x : low;
        high = x > high ? x : high;
      }
      corner[axis] = low;
      sides[axis] = high - low;
    }
    return sides;
  }
}
