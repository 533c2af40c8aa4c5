package foreguard.plot;

import foreguard.internal.chart.Canvas;
import foreguard.internal.chart.Panel;
import foreguard.internal.chart.Style;
import foreguard.runtime.Axis;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.Grid;
import foreguard.runtime.NodeStatus;
import java.awt.Color;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import org.jfree.data.Range;

/** A block of colour for each node of a slice, by its status. */
final class StatusMap {
  private static final Axis STRIP = Axis.of(0, 1, 2);

  private StatusMap() {}

  static Canvas draw(BarrierTable table, Slice requested) {
    Slice slice = snapToNodes(table.grid(), requested);
    Axis across = slice.axis(0);
    Axis up = slice.isPlane() ? slice.axis(1) : STRIP;
    Map<NodeStatus, Path2D> regions = new EnumMap<>(NodeStatus.class);
    var row = new NodeStatus[across.points()];
    for (int j = 0; j < up.points(); j++) {
      double y = up.node(j);
      Arrays.setAll(row, i -> statusNear(table, slice.state(across.node(i), y)));
      for (int start = 0, end = 1; end <= row.length; end++) {
        if (end == row.length || row[end] != row[start]) {
          var run =
              new Rectangle2D.Double(
                  across.node(start) - across.spacing() / 2,
                  y - up.spacing() / 2,
                  (end - start) * across.spacing(),
                  up.spacing());
          regions.computeIfAbsent(row[start], status -> new Path2D.Double()).append(run, false);
          start = end;
        }
      }
    }
    var panel =
        slice.isPlane()
            ? new Panel(slice.name(0), slice.range(0), slice.name(1), slice.range(1))
            : new Panel(slice.name(0), slice.range(0), "", new Range(0, 1));
    regions.forEach(
        (status, region) -> {
          panel.fill(region, colour(status));
          panel.keyRegion(status.label(), colour(status));
        });
    return SlicePictures.page("Status of the nodes" + slice.where(-1), slice, panel, false);
  }

  private static Slice snapToNodes(Grid grid, Slice slice) {
    double[] origin = slice.state(0, 0);
    Slice snapped = slice;
    for (int position : slice.fixedPositions().toArray()) {
      Axis axis = grid.axis(position);
      snapped = snapped.with(position, axis.node(nearest(axis, origin[position])));
    }
    return snapped;
  }

  private static NodeStatus statusNear(BarrierTable table, double[] state) {
    int[] indices = new int[state.length];
    Arrays.setAll(indices, position -> nearest(table.grid().axis(position), state[position]));
    return table.nodeStatus(table.grid().index(indices));
  }

  private static int nearest(Axis axis, double value) {
    if (axis.points() == 1) {
      return 0;
    }
    long index = Math.round((value - axis.min()) / axis.spacing());
    return axis.isPeriodic() ? Math.floorMod(index, axis.points() - 1) : (int) index;
  }

  private static Color colour(NodeStatus status) {
    return switch (status) {
      case OPTIMAL -> Style.BLUE;
      case WITHIN_TOLERANCE -> Style.SKY;
      case SATURATED -> Style.GREEN;
      case FEASIBLE -> Style.YELLOW;
      case NOT_CONVERGED -> Style.VERMILION;
      case UNREACHABLE -> Style.GREY;
      case INVALID -> Style.INK;
      case IMPORTED -> Style.ORANGE;
      case UNCERTIFIED -> Style.PURPLE;
    };
  }
}
