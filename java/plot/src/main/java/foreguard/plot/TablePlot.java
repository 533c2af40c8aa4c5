package foreguard.plot;

import foreguard.Problem;
import foreguard.Synthesis;
import foreguard.internal.output.Numbers;
import foreguard.runtime.Axis;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.table.GridTable;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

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
  private final Slice slice;

  private TablePlot(BarrierTable table, Slice slice) {
    this.table = table;
    this.slice = slice;
  }

  /** Starts with no state fixed. */
  public static TablePlot of(BarrierTable table) {
    return new TablePlot(table, new Slice(GridTable.dataOf(table).extent(), Map.of()));
  }

  /** Returns a copy in which a state is fixed. */
  public TablePlot slice(String state, double value) {
    List<String> names = slice.grid.names();
    int position = names.indexOf(state);
    if (position < 0) {
      throw new InvalidInputException(
          "the slice names " + state + ", which is not a state. Choose from " + names + ".");
    }
    Axis axis = slice.grid.axis(position);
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
    return new TablePlot(table, slice.with(position, value));
  }

  /**
   * Draws a picture by its name on the command line.
   *
   * @param synthesize runs the synthesis without disturbances, which only one kind needs
   */
  public Figure draw(String kind, Function<Synthesis, BarrierTable> synthesize) {
    Map<String, Supplier<Figure>> kinds =
        Map.of(
            "heatmap", this::heatMap,
            "surface", this::surface,
            "gap", this::gap,
            "levels", this::zeroLevels,
            "status", this::statusMap,
            "animation", this::sweep,
            "disturbance", () -> safeSets(synthesize.apply(Synthesis.of(undisturbed()))));
    return Figure.choose(kind, kinds).get();
  }

  private Problem undisturbed() {
    Problem problem = Problem.parse(table.problem());
    if (!problem.model().isDisturbed()) {
      throw new InvalidInputException(
          "the table has no disturbances. Choose another kind of plot.");
    }
    return problem.withoutDisturbances();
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
    return new Figure(pictures().zeroLevels());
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
    return new Figure(pictures().safeSets(plain));
  }

  /** Draws the status of each node, in the layer of nodes nearest to the slice. */
  public Figure statusMap() {
    return new Figure(StatusMap.draw(table, slice));
  }

  /** Animates the heat map along a third state; a still picture where none is left. */
  public Figure sweep() {
    int third = slice.third();
    if (third < 0 || slice.fixed.containsKey(third)) {
      return heatMap();
    }
    Axis axis = slice.grid.axis(third);
    int stride = 1 + (axis.points() - 1) / MAX_SWEEP_FRAMES;
    int count = 1 + (axis.points() - (axis.isPeriodic() ? 2 : 1)) / stride;
    SlicePictures first = pictures();
    List<SlicePictures> frames =
        IntStream.range(0, count).mapToObj(i -> first.with(third, axis.node(i * stride))).toList();
    var bands = SlicePictures.commonBands(frames);
    return new Figure(i -> frames.get(i).heatMap(bands), count, HUNDREDTHS_PER_FRAME, List.of());
  }

  private SlicePictures pictures() {
    return new SlicePictures(table, slice);
  }
}
