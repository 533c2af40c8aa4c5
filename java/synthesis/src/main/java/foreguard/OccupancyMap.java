package foreguard;

import foreguard.internal.expr.Names;
import foreguard.internal.expr.Node;
import foreguard.internal.map.MapFile;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.measured.Cells;
import foreguard.runtime.internal.measured.DistanceMap;
import foreguard.runtime.internal.measured.MapFrame;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;

/**
 * An immutable, named floor plan of square cells, and the signed distance to the nearest that is
 * not free. Unknown cells and everything beyond the map are not free. The distance is never above
 * the true one, and less than one cell below it.
 *
 * <p>A map has at most 16,384 cells a side and 16,777,216 in all, and at least one free cell.
 */
public final class OccupancyMap {
  final DistanceMap distances;

  OccupancyMap(DistanceMap distances) {
    this.distances = distances;
  }

  /**
   * Reads a ROS map from its YAML file. Expressions call it {@code name}. A cell is free only if it
   * is for every release of map_server, and is not map_saver's unknown grey. A file whose origin
   * has a yaw must say {@code origin_yaw: apply} or {@code origin_yaw: ignore}.
   */
  public static OccupancyMap load(String name, Path file) {
    return new OccupancyMap(MapFile.read(Names.checkFunction(name), file));
  }

  /**
   * Makes a map from {@code free[row][column]}, where row 0 is the bottom one.
   *
   * @param resolution the side of a cell
   * @param x with y, the outer corner of {@code free[0][0]}
   * @param yaw the angle of the rows, anticlockwise about that corner
   */
  public static OccupancyMap of(
      String name, boolean[][] free, double resolution, double x, double y, double yaw) {
    int width = free.length == 0 ? 0 : free[0].length;
    Cells.checkSize(width, free.length);
    var bits = new BitSet();
    for (int row = 0; row < free.length; row++) {
      if (free[row].length != width) {
        throw new InvalidInputException(
            "row %s of the map has %s cells and row 0 has %s; give a rectangle"
                .formatted(row, free[row].length, width));
      }
      for (int column = 0; column < width; column++) {
        bits.set(row * width + column, free[row][column]);
      }
    }
    return of(name, new Cells(width, free.length, bits), new MapFrame(resolution, x, y, yaw));
  }

  /**
   * Makes a map from the data of a ROS OccupancyGrid message: rows of {@code width} cells from the
   * bottom, in which only 0 is free. The other arguments are those of the method above.
   */
  public static OccupancyMap of(
      String name, byte[] data, int width, double resolution, double x, double y, double yaw) {
    if (width < 1 || data.length % width != 0) {
      throw new InvalidInputException(
          "%s cells do not make rows of %s; give the map's width".formatted(data.length, width));
    }
    Cells.checkSize(width, data.length / width);
    var bits = new BitSet();
    for (int at = 0; at < data.length; at++) {
      bits.set(at, data[at] == 0);
    }
    var cells = new Cells(width, data.length / width, bits);
    return of(name, cells, new MapFrame(resolution, x, y, yaw));
  }

  private static OccupancyMap of(String name, Cells cells, MapFrame frame) {
    return new OccupancyMap(new DistanceMap(Names.checkFunction(name), cells, frame));
  }

  /** Returns the name by which a problem's text calls this map. */
  public String name() {
    return distances.name();
  }

  /** Returns the signed distance at a point, as a part of a problem. */
  public Expr distance(Expr x, Expr y) {
    return new Expr(Node.call(distances, List.of(x.node(), y.node())));
  }

  /** Returns the signed distance at a point, which is negative in a cell that is not free. */
  public double distance(double x, double y) {
    return distances.at(x, y);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof OccupancyMap that && distances.equals(that.distances);
  }

  @Override
  public int hashCode() {
    return distances.hashCode();
  }

  @Override
  public String toString() {
    return "OccupancyMap " + name();
  }
}
