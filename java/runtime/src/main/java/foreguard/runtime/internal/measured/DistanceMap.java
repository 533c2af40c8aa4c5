package foreguard.runtime.internal.measured;

import java.util.Objects;
import java.util.Optional;

/**
 * The signed distance to the nearest cell of a map that is not free, in the world's units. It is
 * never above the true distance, and less than one cell below it.
 */
public final class DistanceMap implements Measured {
  /** Covers the rounding, in cells. */
  private static final double SLACK = 1e-9;

  private final String name;
  private final Cells cells;
  private final MapFrame frame;
  private final CellDistance distance;
  private final double cos;
  private final double sin;
  private final int hash;
  private volatile Optional<BallTree> walls = Optional.empty();

  /** Measures the distances, in time linear in the number of cells. */
  public DistanceMap(String name, Cells cells, MapFrame frame) {
    this.name = name;
    this.cells = cells;
    this.frame = frame;
    distance = new CellDistance(cells);
    cos = StrictMath.cos(frame.yaw()) / frame.resolution();
    sin = StrictMath.sin(frame.yaw()) / frame.resolution();
    hash = Objects.hash(name, cells, frame);
  }

  /** Returns which cells are free. */
  public Cells cells() {
    return cells;
  }

  /** Returns where the map lies. */
  public MapFrame frame() {
    return frame;
  }

  /** Returns the walls between free cells and others. The first call traces and indexes them. */
  public BallTree walls() {
    if (walls.isEmpty()) {
      walls = Optional.of(MapWalls.of(cells, frame));
    }
    return walls.orElseThrow();
  }

  /** Returns the distance in the map's own axes and units. */
  public CellDistance inCells() {
    return distance;
  }

  /** Returns the derivative of {@link #column} by x, which is that of {@link #row} by y. */
  public double cos() {
    return cos;
  }

  /** Returns the derivative of {@link #column} by y, which is minus that of {@link #row} by x. */
  public double sin() {
    return sin;
  }

  /** Returns how many cells a point is from the map's left edge. */
  public double column(double x, double y) {
    return cos * (x - frame.x()) + sin * (y - frame.y());
  }

  /** Returns how many cells a point is from the map's bottom edge. */
  public double row(double x, double y) {
    return cos * (y - frame.y()) - sin * (x - frame.x());
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public int arity() {
    return 2;
  }

  @Override
  public double at(double x, double y) {
    return inWorld(distance.at(column(x, y), row(x, y)));
  }

  @Override
  public void bound(double xLow, double xHigh, double yLow, double yHigh, double[] range) {
    double a = (xHigh - xLow) / 2;
    double b = (yHigh - yLow) / 2;
    BoxBound.of(
        distance,
        column(xLow + a, yLow + b),
        row(xLow + a, yLow + b),
        Math.abs(cos) * a + Math.abs(sin) * b,
        Math.abs(sin) * a + Math.abs(cos) * b,
        range);
    range[0] = inWorld(range[0]);
    range[1] = inWorld(range[1]);
  }

  /** A map has no feature that is narrower than a cell. */
  @Override
  public double roughness(double xLow, double xHigh, double yLow, double yHigh, double pairs) {
    boolean resolved = Math.max(xHigh - xLow, yHigh - yLow) <= pairs * frame.resolution();
    return resolved ? 0 : Double.POSITIVE_INFINITY;
  }

  private double inWorld(double length) {
    return (length - SLACK) * frame.resolution();
  }

  @Override
  public boolean equals(Object other) {
    return this == other
        || (other instanceof DistanceMap that
            && name.equals(that.name)
            && frame.equals(that.frame)
            && cells.equals(that.cells));
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
