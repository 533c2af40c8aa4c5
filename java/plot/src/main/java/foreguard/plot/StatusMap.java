package foreguard.plot;

import foreguard.internal.chart.Canvas;
import foreguard.internal.chart.Panel;
import foreguard.internal.chart.Style;
import foreguard.runtime.Axis;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.NodeStatus;
import foreguard.runtime.internal.geometry.Extent;
import foreguard.runtime.internal.geometry.Reducer;
import foreguard.runtime.internal.table.GridTable;
import java.awt.Color;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jfree.data.Range;

/** A block of colour for each node of a slice, by its status. */
final class StatusMap {
  private static final Axis STRIP = Axis.of(0, 1, 2);

  private StatusMap() {}

  static Canvas draw(BarrierTable table, Slice requested) {
    Slice slice = snapToNodes(requested);
    Optional<Reducer> reducer =
        GridTable.dataOf(table)
            .geometry()
            .reduction()
            .map(map -> new Reducer(map, Extent.of(table.grid()).axes()));
    Axis across = slice.axis(0);
    Axis up = slice.isPlane() ? slice.axis(1) : STRIP;
    Map<NodeStatus, Path2D> regions = new EnumMap<>(NodeStatus.class);
    for (int j = 0; j < up.points(); j++) {
      double y = up.node(j);
      List<Optional<NodeStatus>> row =
          IntStream.range(0, across.points())
              .mapToObj(i -> statusNear(table, reducer, slice.state(across.node(i), y)))
              .toList();
      for (int start = 0, end = 1; end <= row.size(); end++) {
        Optional<NodeStatus> status = row.get(start);
        if (end == row.size() || !row.get(end).equals(status)) {
          double left = across.node(start) - across.spacing() / 2;
          double width = (end - start) * across.spacing();
          var run = new Rectangle2D.Double(left, y - up.spacing() / 2, width, up.spacing());
          if (status.isPresent()) {
            regions.computeIfAbsent(status.get(), unused -> new Path2D.Double()).append(run, false);
          }
          start = end;
        }
      }
    }
    Panel panel = slice.isPlane() ? slice.panel() : slice.panel("", new Range(0, 1), 0.75);
    regions.forEach((status, region) -> panel.fill(region, colour(status), status.label()));
    return slice.page("Status of the nodes", panel);
  }

  private static Slice snapToNodes(Slice slice) {
    Slice snapped = slice;
    for (int position : slice.hidden) {
      Axis axis = slice.grid.axis(position);
      snapped = snapped.with(position, axis.node(nearest(axis, slice.state(0, 0)[position])));
    }
    return snapped;
  }

  /** A reduced table shows the node nearest to a state's image, if that is on the grid. */
  private static Optional<NodeStatus> statusNear(
      BarrierTable table, Optional<Reducer> reducer, double[] full) {
    if (reducer.isPresent() && !reducer.get().lands(full)) {
      return Optional.empty();
    }
    double[] state = reducer.map(map -> map.reduce(full)).orElse(full);
    int[] indices = new int[state.length];
    Arrays.setAll(indices, position -> nearest(table.grid().axis(position), state[position]));
    return Optional.of(table.nodeStatus(table.grid().index(indices)));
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
      case IMPORTED, ROBUST -> Style.ORANGE;
      case UNCERTIFIED -> Style.PURPLE;
    };
  }
}
