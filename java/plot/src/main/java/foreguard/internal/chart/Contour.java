package foreguard.internal.chart;

import java.awt.Shape;
import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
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
  private final Path2D region = new Path2D.Double();
  private final Map<Crossing, Crossing> successors = new LinkedHashMap<>();

  /** The side of a cell that runs up, or else right, from a sample. */
  private record Crossing(int column, int row, boolean up) {}

  /** Traces {@code level}. Cells that touch a hole belong to no region. */
  public Contour(Field field, double level) {
    this.field = field;
    this.level = level;
    for (int row = 0; row < field.rows() - 1; row++) {
      int runStart = 0;
      for (int column = 0; column < field.columns() - 1; column++) {
        int inside = cornersInside(column, row);
        if (inside < 4) {
          addRun(runStart, column, row);
          runStart = column + 1;
          if (inside > 0) {
            addPartOfCell(column, row);
          }
        }
      }
      addRun(runStart, field.columns() - 1, row);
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
        append(curves, points);
      }
    }
    return curves;
  }

  private int cornersInside(int column, int row) {
    int inside = 0;
    for (int corner = 0; corner < 4; corner++) {
      double value = field.at(column + CORNER_COLUMN[corner], row + CORNER_ROW[corner]);
      if (!Double.isFinite(value)) {
        return 0;
      }
      inside += value >= level ? 1 : 0;
    }
    return inside;
  }

  private void addRun(int from, int to, int row) {
    if (to > from) {
      var run = new Rectangle2D.Double();
      run.setFrameFromDiagonal(field.x(from), field.y(row), field.x(to), field.y(row + 1));
      region.append(run, false);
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
      boolean inside = field.at(i, j) >= level;
      if (inside) {
        polygon.add(new Point2D.Double(field.x(i), field.y(j)));
      }
      if (inside != (field.at(nextI, nextJ) >= level)) {
        var crossing = new Crossing(Math.min(i, nextI), Math.min(j, nextJ), i == nextI);
        crossings.add(crossing);
        polygon.add(locate(crossing));
      }
    }
    for (int exit = field.at(column, row) >= level ? 0 : 1; exit < crossings.size(); exit += 2) {
      successors.put(crossings.get(exit), crossings.get((exit + 1) % crossings.size()));
    }
    append(region, polygon);
    region.closePath();
  }

  private Point2D locate(Crossing side) {
    double from = field.at(side.column, side.row);
    double to = side.up ? field.at(side.column, side.row + 1) : field.at(side.column + 1, side.row);
    double share = (level - from) / (to - from);
    return side.up
        ? new Point2D.Double(field.x(side.column), field.y(side.row + share))
        : new Point2D.Double(field.x(side.column + share), field.y(side.row));
  }

  static void append(Path2D path, List<Point2D> points) {
    path.moveTo(points.get(0).getX(), points.get(0).getY());
    for (Point2D point : points.subList(1, points.size())) {
      path.lineTo(point.getX(), point.getY());
    }
  }
}
