package foreguard.internal.chart;

import java.awt.Shape;
import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The region where a field is at least some level, and its edge, by marching squares. */
public final class Contour {
  private static final int[] CORNER_COLUMN = {0, 1, 1, 0};
  private static final int[] CORNER_ROW = {0, 0, 1, 1};

  private final Field field;
  private final double level;
  private final Projection projection;
  private final Path2D region = new Path2D.Double();
  private final Map<Crossing, Crossing> successors = new LinkedHashMap<>();

  /** Where a point of the field's graph is drawn. */
  interface Projection {
    Point2D of(double x, double y, double value);
  }

  /** The side of a cell that runs from a sample to the next one up or to the right. */
  private record Crossing(int column, int row, int nextColumn, int nextRow) {}

  /** Traces {@code level} as seen from above. Cells that touch a hole belong to no region. */
  public Contour(Field field, double level) {
    this(field, level, (x, y, value) -> new Point2D.Double(x, y));
  }

  Contour(Field field, double level, Projection projection) {
    this.field = field;
    this.level = level;
    this.projection = projection;
    for (int row = 0; row < field.ys.length - 1; row++) {
      int runStart = 0;
      for (int column = 0; column < field.xs.length - 1; column++) {
        int inside = cornersInside(column, row);
        if (inside < 4) {
          addRun(runStart, column, row);
          runStart = column + 1;
          if (inside > 0) {
            addPartOfCell(column, row);
          }
        }
      }
      addRun(runStart, field.xs.length - 1, row);
    }
  }

  /** Returns the region, for filling. */
  public Shape region() {
    return region;
  }

  /** Returns the level curves, each in one piece so that dashes run along it. */
  public Shape edge() {
    var remaining = new LinkedHashMap<>(successors);
    var ends = new HashSet<>(successors.values());
    var starts = new ArrayList<>(successors.keySet());
    starts.sort((a, b) -> Boolean.compare(ends.contains(a), ends.contains(b)));
    var curves = new Path2D.Double();
    for (Crossing start : starts) {
      if (remaining.containsKey(start)) {
        var points = new ArrayList<Point2D>();
        for (Crossing next = start; next != null; next = remaining.remove(next)) {
          points.add(locate(next));
        }
        curves.append(polyline(points), false);
      }
    }
    return curves;
  }

  /** Joins the points, with a gap wherever one is not finite. */
  public static Path2D polyline(List<? extends Point2D> points) {
    var path = new Path2D.Double();
    boolean penDown = false;
    for (Point2D point : points) {
      boolean finite = Double.isFinite(point.getX()) && Double.isFinite(point.getY());
      if (finite && penDown) {
        path.lineTo(point.getX(), point.getY());
      } else if (finite) {
        path.moveTo(point.getX(), point.getY());
      }
      penDown = finite;
    }
    return path;
  }

  private int cornersInside(int column, int row) {
    int inside = 0;
    for (int corner = 0; corner < 4; corner++) {
      double value = field.samples[column + CORNER_COLUMN[corner]][row + CORNER_ROW[corner]];
      if (!Double.isFinite(value)) {
        return 0;
      }
      inside += value >= level ? 1 : 0;
    }
    return inside;
  }

  private void addRun(int from, int to, int row) {
    if (to > from) {
      add(List.of(node(from, row), node(to, row), node(to, row + 1), node(from, row + 1)));
    }
  }

  /** Walks once round the cell; the level curve runs from where it leaves to where it returns. */
  private void addPartOfCell(int column, int row) {
    var polygon = new ArrayList<Point2D>();
    var crossings = new ArrayList<Crossing>();
    for (int corner = 0; corner < 4; corner++) {
      int i = column + CORNER_COLUMN[corner];
      int j = row + CORNER_ROW[corner];
      int nextI = column + CORNER_COLUMN[(corner + 1) % 4];
      int nextJ = row + CORNER_ROW[(corner + 1) % 4];
      boolean inside = field.samples[i][j] >= level;
      if (inside) {
        polygon.add(node(i, j));
      }
      if (inside != (field.samples[nextI][nextJ] >= level)) {
        var side = corner < 2 ? new Crossing(i, j, nextI, nextJ) : new Crossing(nextI, nextJ, i, j);
        crossings.add(side);
        polygon.add(locate(side));
      }
    }
    int firstExit = field.samples[column][row] >= level ? 0 : 1;
    for (int exit = firstExit; exit < crossings.size(); exit += 2) {
      successors.put(crossings.get(exit), crossings.get((exit + 1) % crossings.size()));
    }
    add(polygon);
  }

  private void add(List<Point2D> polygon) {
    region.append(polyline(polygon), false);
    region.closePath();
  }

  private Point2D node(int column, int row) {
    return projection.of(field.xs[column], field.ys[row], field.samples[column][row]);
  }

  private Point2D locate(Crossing side) {
    double from = field.samples[side.column][side.row];
    double share = (level - from) / (field.samples[side.nextColumn][side.nextRow] - from);
    double x = field.xs[side.column];
    double y = field.ys[side.row];
    return projection.of(
        x + share * (field.xs[side.nextColumn] - x),
        y + share * (field.ys[side.nextRow] - y),
        level);
  }
}
