package foreguard.internal.symbolic;

import foreguard.runtime.internal.measured.DistanceMap;

/**
 * A map's distance with two continuous derivatives: the cubic B-spline on the distances at its
 * corners, which falls with slope 1 along each axis beyond the map. The native map_reading.cpp has
 * the fast copy; this one serves the scaling and the checks.
 */
final class MapSpline {
  private MapSpline() {}

  /** Returns a first or second derivative by the world's axes. */
  static double at(DistanceMap map, double x, double y, int byX, int byY) {
    double u = map.column(x, y);
    double v = map.row(x, y);
    return Double.isFinite(u + v)
        ? map.frame().resolution() * turned(map, u, v, byX, byY, 0, 0)
        : Double.NaN;
  }

  /** The chain rule, one derivative at a time. */
  private static double turned(
      DistanceMap map, double u, double v, int byX, int byY, int byU, int byV) {
    if (byX + byY == 0) {
      return inCells(map, u, v, byU, byV);
    }
    int x = Math.max(0, byX - 1);
    int y = byX > 0 ? byY : byY - 1;
    return (byX > 0 ? map.cos() : map.sin()) * turned(map, u, v, x, y, byU + 1, byV)
        + (byX > 0 ? -map.sin() : map.cos()) * turned(map, u, v, x, y, byU, byV + 1);
  }

  private static double inCells(DistanceMap map, double u, double v, int byU, int byV) {
    double edgeU = Math.max(0, Math.min(map.cells().width(), u));
    double edgeV = Math.max(0, Math.min(map.cells().height(), v));
    if ((byU > 0 && u != edgeU) || (byV > 0 && v != edgeV)) {
      return byU + byV > 1 ? 0 : Math.signum(byU > 0 ? edgeU - u : edgeV - v);
    }
    int column = Math.min((int) edgeU, map.cells().width() - 1);
    int row = Math.min((int) edgeV, map.cells().height() - 1);
    double[] across = weights(edgeU - column, byU);
    double[] up = weights(edgeV - row, byV);
    double sum = 0;
    for (int j = 0; j < 4; j++) {
      for (int i = 0; i < 4; i++) {
        sum += across[i] * up[j] * coefficient(map, column + i - 1, row + j - 1);
      }
    }
    return sum;
  }

  private static double coefficient(DistanceMap map, int column, int row) {
    int i = Math.max(0, Math.min(map.cells().width(), column));
    int j = Math.max(0, Math.min(map.cells().height(), row));
    int square = map.inCells().square(i, j);
    double distance = Math.copySign(Math.sqrt(Math.abs(square)), square);
    return distance - Math.abs(column - i) - Math.abs(row - j);
  }

  private static double[] weights(double s, int order) {
    double r = 1 - s;
    return switch (order) {
      case 0 ->
          new double[] {
            r * r * r / 6,
            2.0 / 3 - s * s * (1 - s / 2),
            2.0 / 3 - r * r * (1 - r / 2),
            s * s * s / 6
          };
      case 1 -> new double[] {-r * r / 2, s * (1.5 * s - 2), r * (2 - 1.5 * r), s * s / 2};
      default -> new double[] {r, 3 * s - 2, 3 * r - 2, s};
    };
  }
}
