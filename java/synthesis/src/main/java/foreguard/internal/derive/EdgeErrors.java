package foreguard.internal.derive;

import foreguard.internal.grid.TrialTable;
import foreguard.runtime.Grid;
import java.util.stream.IntStream;

/** Estimates a table's error of interpolation at the safe set's edge, by second differences. */
final class EdgeErrors {
  private final Grid grid;
  private final double[] values;

  private EdgeErrors(TrialTable table) {
    grid = table.grid();
    values = table.values();
  }

  /** Returns the mean error along each axis. Where no edge shows, all nodes stand for it. */
  static double[] of(TrialTable table) {
    var errors = new EdgeErrors(table);
    int[] finite =
        IntStream.range(0, table.values().length)
            .filter(n -> Double.isFinite(table.values()[n]))
            .toArray();
    int[] edge = IntStream.of(finite).filter(errors::isAtEdge).toArray();
    return IntStream.range(0, table.grid().dimension())
        .mapToDouble(
            axis ->
                IntStream.of(edge.length > 0 ? edge : finite)
                    .mapToDouble(node -> errors.error(node, axis))
                    .filter(Double::isFinite)
                    .average()
                    .orElse(0))
        .toArray();
  }

  private boolean isAtEdge(int node) {
    return IntStream.range(0, 2 * grid.dimension())
        .mapToDouble(n -> beside(node, n / 2, n % 2 == 0 ? -1 : 1))
        .anyMatch(other -> values[node] >= 0 ? other < 0 : other >= 0);
  }

  /** A safe node beside one without a value tells only that the edge is somewhere in the cell. */
  private double error(int node, int axis) {
    double bend = beside(node, axis, -1) - 2 * values[node] + beside(node, axis, 1);
    return Double.isInfinite(bend) ? Math.max(0, values[node]) / 8 : Math.abs(bend) / 8;
  }

  /** Returns a neighbour's value, or NaN beyond a face. */
  private double beside(int node, int axis, int side) {
    int points = grid.axis(axis).points();
    int at = grid.indexAlong(node, axis);
    int next = grid.axis(axis).isPeriodic() ? Math.floorMod(at + side, points - 1) : at + side;
    return next < 0 || next >= points
        ? Double.NaN
        : values[(int) (node + (next - at) * grid.stride(axis))];
  }
}
