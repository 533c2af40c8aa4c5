package foreguard.runtime.internal.measured;

import foreguard.runtime.InvalidInputException;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The straight walls between a map's free cells and its others. Each is held as the path of a point
 * from the time -1 to 1, so that the search of a moving cloud serves a map too.
 */
final class MapWalls {
  /** In cells. Longer walls would be fewer, but would widen the boxes of the tree. */
  private static final int LONGEST = 8;

  private final Cells cells;
  private final MapFrame frame;
  private final double cos;
  private final double sin;
  private double[] middles = new double[64];
  private double[] halves = new double[64];
  private int count;

  private MapWalls(Cells cells, MapFrame frame) {
    this.cells = cells;
    this.frame = frame;
    cos = StrictMath.cos(frame.yaw()) * frame.resolution();
    sin = StrictMath.sin(frame.yaw()) * frame.resolution();
  }

  /** Returns the walls, in the world's axes. */
  static BallTree of(Cells cells, MapFrame frame) {
    var walls = new MapWalls(cells, frame);
    walls.trace(1, 0, cells.height(), cells.width());
    walls.trace(0, 1, cells.width(), cells.height());
    int[] all = IntStream.range(0, walls.count).toArray();
    return new BallTree(2, walls.middles, new double[1], walls.halves, all, all.length);
  }

  /** Adds the walls that run in the direction (i, j). */
  private void trace(int i, int j, int lines, int length) {
    for (int line = 0; line <= lines; line++) {
      int run = 0;
      for (int along = 0; along <= length; along++) {
        int column = i * along + j * line;
        int row = j * along + i * line;
        boolean isWall = cells.isFree(column, row) != cells.isFree(column - j, row - i);
        if (run == LONGEST || (run > 0 && !isWall)) {
          add(column, row, i * run / 2.0, j * run / 2.0);
          run = 0;
        }
        run += isWall ? 1 : 0;
      }
    }
  }

  /** Adds the wall that ends at a corner, from half its length along each axis. */
  private void add(int column, int row, double u, double v) {
    if (count == BallTree.MOST_BALLS) {
      throw new InvalidInputException(
          "the map has over 4,000,000 pieces of wall, the limit for a gap to it; crop it, or clean"
              + " up its speckles");
    }
    int at = 2 * count++;
    if (at == middles.length) {
      middles = Arrays.copyOf(middles, 2 * at);
      halves = Arrays.copyOf(halves, 2 * at);
    }
    middles[at] = frame.x() + cos * (column - u) - sin * (row - v);
    middles[at + 1] = frame.y() + sin * (column - u) + cos * (row - v);
    halves[at] = cos * u - sin * v;
    halves[at + 1] = sin * u + cos * v;
  }
}
