package foreguard.plot;

import foreguard.internal.output.Numbers;
import foreguard.runtime.Axis;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.geometry.Extent;
import foreguard.runtime.internal.table.GridTable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Pictures of a slice through a table. The first two states that are not fixed span the picture.
 * Any others stand at 0, or mid-axis where 0 is outside the grid. A slice that leaves only one
 * state free is drawn as a curve. Instances are immutable.
 *
 * <pre>{@code
 * TablePlot.of(table).slice("psi", 0).heatMap().save(Path.of("barrier.png"));
 * }</pre>
 */
public final class TablePlot {
  private static final int MAX_SWEEP_FRAMES = 61;
  private static final int HUNDREDTHS_PER_FRAME = 15;

  private final BarrierTable table;
  private final Map<Integer, Double> fixed;

  private TablePlot(BarrierTable table, Map<Integer, Double> fixed) {
    this.table = table;
    this.fixed = fixed;
  }

  /** Starts with no state fixed. */
  public static TablePlot of(BarrierTable table) {
    return new TablePlot(table, Map.of());
  }

  /** Returns a copy in which a state is fixed. */
  public TablePlot slice(String state, double value) {
    List<String> names = extent().names();
    int position = names.indexOf(state);
    if (position < 0) {
      throw new InvalidInputException(
          "the slice names " + state + ", which is not a state. Choose from " + names + ".");
    }
    Axis axis = extent().axis(position);
    if (!Double.isFinite(value)
        || !(axis.isPeriodic() || (value >= axis.min() && value <= axis.max()))) {
      throw new InvalidInputException(
          "the slice %s=%s is outside the table. Choose a value from %s to %s."
              .formatted(
                  state,
                  Numbers.exact(value),
                  Numbers.exact(axis.min()),
                  Numbers.exact(axis.max())));
    }
    var more = new HashMap<>(fixed);
    more.put(position, value);
    return new TablePlot(table, more);
  }

  /** Draws H as a heat map, with its zero level and the constraint's edge. */
  public Figure heatMap() {
    return new Figure(pictures().heatMap());
  }

  /** Draws H as a surface, with its zero level. */
  public Figure surface() {
    return new Figure(pictures().surface());
  }

  /** Draws h - H, the room that the barrier gives up against the constraint. */
  public Figure gap() {
    return new Figure(pictures().gap());
  }

  /** Draws the zero level for several values of a third state, such as the heading. */
  public Figure zeroLevels() {
    return new Figure(pictures().zeroLevels(thirdState()));
  }

  /**
   * Draws the safe set of this table, made under disturbances, within that of the plain one.
   *
   * @param plain the table of {@code problem.withoutDisturbances()}
   */
  public Figure safeSets(BarrierTable plain) {
    if (!plain.grid().names().equals(table.grid().names())) {
      throw new InvalidInputException(
          "the two tables have different states. Make both from one problem.");
    }
    return new Figure(SafeSets.draw(table, plain, Slice.of(extent(), fixed)));
  }

  /** Draws the status of each node, in the layer of nodes nearest to the slice. */
  public Figure statusMap() {
    return new Figure(StatusMap.draw(table, Slice.of(extent(), fixed)));
  }

  /** Animates the heat map along a third state; a still picture where none is left. */
  public Figure sweep() {
    int third = thirdState();
    Slice slice = Slice.of(extent(), fixed);
    if (third < 0 || fixed.containsKey(third)) {
      return heatMap();
    }
    Axis axis = extent().axis(third);
    int stride = 1 + (axis.points() - 1) / MAX_SWEEP_FRAMES;
    int frames = 1 + (axis.points() - (axis.isPeriodic() ? 2 : 1)) / stride;
    var first = new SlicePictures(table, slice);
    var pictures = new SlicePictures[frames];
    for (int frame = 0; frame < frames; frame++) {
      pictures[frame] = first.with(third, axis.node(frame * stride));
    }
    var bands = SlicePictures.commonBands(List.of(pictures));
    return new Figure(
        frame -> pictures[frame].heatMap(bands), frames, HUNDREDTHS_PER_FRAME, List.of());
  }

  private Extent extent() {
    return GridTable.dataOf(table).extent();
  }

  private SlicePictures pictures() {
    return new SlicePictures(table, Slice.of(extent(), fixed));
  }

  /** The first state off the picture's axes, by preference one that the user left free; or -1. */
  private int thirdState() {
    Slice slice = Slice.of(extent(), fixed);
    return slice
        .fixedPositions()
        .filter(position -> !fixed.containsKey(position))
        .findFirst()
        .orElse(slice.fixedPositions().findFirst().orElse(-1));
  }
}
