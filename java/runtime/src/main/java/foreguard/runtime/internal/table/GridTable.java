package foreguard.runtime.internal.table;

import foreguard.runtime.BarrierTable;
import foreguard.runtime.Dynamics;
import foreguard.runtime.Grid;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.NodeStatus;
import foreguard.runtime.QueryStatus;
import foreguard.runtime.internal.geometry.Extent;
import foreguard.runtime.internal.geometry.Reducer;
import foreguard.runtime.internal.geometry.Reduction;
import foreguard.runtime.internal.grid.Interpolator;
import foreguard.runtime.internal.grid.ShiftLimit;
import foreguard.runtime.internal.model.InputBounds;
import foreguard.runtime.internal.model.ModelTapes;
import foreguard.runtime.internal.storage.TableData;
import foreguard.runtime.internal.storage.TableReader;
import foreguard.runtime.internal.storage.TableWriter;
import foreguard.runtime.internal.tape.TapeDynamics;
import foreguard.runtime.internal.tape.TapeFunction;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * The one implementation of {@link BarrierTable}. Foreguard's own modules also see its contents.
 */
public final class GridTable implements BarrierTable {
  private final TableData data;

  private final Interpolator interpolator;
  private final int dimension;
  private final Optional<ThreadLocal<Reducer>> reducer;
  private volatile double largestShift = Double.NaN;
  private volatile double largestValue = Double.NaN;

  /** Makes a table over these contents, which must not change afterwards. */
  public GridTable(TableData data) {
    this.data = data;
    interpolator = new Interpolator(data.grid(), data.nodes());
    dimension = data.grid().dimension();
    reducer = data.geometry().reduction().map(map -> perThread(map, Extent.of(data.grid())));
  }

  /** Returns a table as what it is. */
  public static GridTable of(BarrierTable table) {
    if (Objects.requireNonNull(table) instanceof GridTable own) {
      return own;
    }
    throw new InvalidInputException(
        "this table is not Foreguard's own; get one from BarrierTable.load or a synthesis");
  }

  /** Returns the contents of a table. */
  public static TableData dataOf(BarrierTable table) {
    return of(table).data;
  }

  /** Returns the contents. */
  public TableData data() {
    return data;
  }

  /** Provides {@link BarrierTable#load}. */
  public static final class Provider implements BarrierTable.Loader {
    @Override
    public BarrierTable load(Path file) throws IOException {
      return new GridTable(TableReader.read(file));
    }
  }

  private static ThreadLocal<Reducer> perThread(Reduction reduction, Extent grid) {
    return ThreadLocal.withInitial(() -> new Reducer(reduction, grid.axes()));
  }

  private double[] onGrid(double[] state) {
    return reducer.isPresent() ? reducer.get().get().reduce(state) : state;
  }

  @Override
  public void save(Path file) throws IOException {
    TableWriter.write(data, file);
  }

  @Override
  public Grid grid() {
    return data.grid();
  }

  @Override
  public String problem() {
    return data.problem();
  }

  @Override
  public double value(double... state) {
    checkLength(state);
    return interpolator.value(onGrid(state));
  }

  @Override
  public QueryStatus status(double... state) {
    checkLength(state);
    return interpolator.status(onGrid(state));
  }

  @Override
  public QueryStatus gradient(double[] state, double[] gradient) {
    checkLength(gradient);
    QueryStatus status = status(state);
    boolean complete = true;
    for (int axis = 0; axis < dimension; axis++) {
      gradient[axis] = status == QueryStatus.OK ? partialDerivative(state, axis) : Double.NaN;
      complete &= !Double.isNaN(gradient[axis]);
    }
    return status == QueryStatus.OK && !complete ? QueryStatus.UNCERTIFIED : status;
  }

  private double partialDerivative(double[] state, int axis) {
    if (reducer.isPresent()) {
      return reducer.get().get().partialDerivative(interpolator, state, axis);
    }
    if (interpolator.scale(axis).cells() == 0) {
      return 0;
    }
    double above = interpolator.slope(state, axis, true);
    return Double.isNaN(above) ? interpolator.slope(state, axis, false) : above;
  }

  @Override
  public double directionalDerivative(double[] state, double[] direction) {
    checkLength(state);
    checkLength(direction);
    return reducer.isPresent()
        ? reducer.get().get().directionalDerivative(interpolator, state, direction)
        : interpolator.directionalDerivative(state, direction);
  }

  @Override
  public double nodeValue(long node) {
    return data.nodes().value(Objects.checkIndex(node, grid().size()));
  }

  @Override
  public NodeStatus nodeStatus(long node) {
    return NodeStatus.ofCode(data.nodes().code(Objects.checkIndex(node, grid().size())));
  }

  @Override
  public boolean isRobust() {
    return data.disturbances().isPresent();
  }

  @Override
  public double largestShift() {
    if (Double.isNaN(largestShift)) {
      largestShift = ShiftLimit.of(data.grid(), data.nodes());
    }
    return largestShift;
  }

  @Override
  public boolean hasSystem() {
    return data.plant().isPresent();
  }

  @Override
  public List<String> inputNames() {
    return requireSystem().inputs().stream().map(InputBounds::name).toList();
  }

  @Override
  public double inputMin(int position) {
    return requireSystem().inputs().get(position).min();
  }

  @Override
  public double inputMax(int position) {
    return requireSystem().inputs().get(position).max();
  }

  @Override
  public double gamma() {
    return requireSystem().gamma();
  }

  @Override
  public Dynamics newDynamics() {
    return new TapeDynamics(requireSystem().dynamics());
  }

  @Override
  public double constraint(double... state) {
    checkLength(state);
    return new TapeFunction(requireSystem().constraint()).applyAsDouble(state);
  }

  /** Returns the size of the largest H. The first call scans the table. */
  public double largestValue() {
    if (Double.isNaN(largestValue)) {
      largestValue = data.largestValue();
    }
    return largestValue;
  }

  /** Returns the system, or explains that the table has none. */
  public ModelTapes requireSystem() {
    return data.plant()
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "the table holds values but not its system; synthesize it again, or give the"
                        + " filter the dynamics, the input bounds and alpha"));
  }

  private void checkLength(double[] vector) {
    if (vector.length != dimension) {
      throw new InvalidInputException(
          "%s numbers were given; give one for each of the table's states, %s"
              .formatted(vector.length, grid().names()));
    }
  }

  @Override
  public String toString() {
    return "BarrierTable(" + grid() + ")";
  }
}
