package foreguard.runtime;

import foreguard.runtime.internal.Extent;
import foreguard.runtime.internal.Interpolator;
import foreguard.runtime.internal.Plant;
import foreguard.runtime.internal.Reducer;
import foreguard.runtime.internal.Reduction;
import foreguard.runtime.internal.ShiftLimit;
import foreguard.runtime.internal.TableData;
import foreguard.runtime.internal.TapeDynamics;
import foreguard.runtime.internal.TapeFunction;
import foreguard.runtime.internal.access.TableAccess;
import foreguard.runtime.internal.file.TableReader;
import foreguard.runtime.internal.file.TableWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * A barrier function H on a grid, interpolated multilinearly between the nodes. The states with
 * {@code H >= 0} are the safe set.
 *
 * <p>A table is immutable, and any number of threads may query it. {@link #value}, {@link #status},
 * {@link #gradient} and {@link #directionalDerivative} take no lock and allocate nothing. States
 * are in the order of the grid's axes.
 *
 * <p>A table whose problem has {@code reduce} takes any full state, and reads H at its image on the
 * grid. Each thread's first query of such a table allocates its working space.
 */
public final class BarrierTable {
  private final TableData data;
  private final List<String> statusNames;
  private final Interpolator interpolator;
  private final int dimension;
  private final Optional<ThreadLocal<Reducer>> reducer;
  private volatile double largestShift = Double.NaN;
  private volatile double height = Double.NaN;

  static {
    TableAccess.connect(table -> table.data, BarrierTable::new);
  }

  private BarrierTable(TableData data) {
    this.data = data;
    statusNames = data.statusNames();
    interpolator = new Interpolator(data);
    dimension = data.grid().dimension();
    reducer = data.geometry().reduction().map(map -> perThread(map, Extent.of(data.grid())));
  }

  private static ThreadLocal<Reducer> perThread(Reduction reduction, Extent grid) {
    return ThreadLocal.withInitial(() -> new Reducer(reduction, grid.axes()));
  }

  private double[] onGrid(double[] state) {
    return reducer.isPresent() ? reducer.get().get().reduce(state) : state;
  }

  /**
   * Reads a table from a NumPy {@code .npz} file.
   *
   * @throws InvalidInputException if the file is cut off, corrupt, of a newer format, or too large
   *     for the heap
   * @throws IOException if the file is missing or cannot be read
   */
  public static BarrierTable load(Path file) throws IOException {
    return new BarrierTable(TableReader.read(file));
  }

  /**
   * Writes the table as a NumPy {@code .npz} file. Equal tables give equal bytes.
   *
   * @throws IOException if it cannot be written; an older file of that name is then untouched
   */
  public void save(Path file) throws IOException {
    TableWriter.write(data, file);
  }

  /** Returns the grid. */
  public Grid grid() {
    return data.grid();
  }

  /** Returns the text of the problem file that the table was made from. */
  public String problem() {
    return data.problem();
  }

  /**
   * Returns H at a state. It is -infinity wherever {@link #status} is not {@code OK}: never NaN,
   * and never clamped or extrapolated. Periodic states are wrapped.
   */
  public double value(double... state) {
    checkLength(state);
    return interpolator.value(onGrid(state));
  }

  /** Returns whether the table has a value at a state, and if not, why. */
  public QueryStatus status(double... state) {
    checkLength(state);
    return interpolator.status(onGrid(state));
  }

  /**
   * Writes the gradient of H at a state. On a face between cells it is that of the upper cell, or
   * of the lower where only that has values. On a ridge, use {@link #directionalDerivative}.
   *
   * @return {@code OK}, or the reason why {@code gradient} holds NaN
   */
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

  /**
   * Returns the one-sided derivative dH(x; d), the limit of (H(x + e d) - H(x)) / e as e falls to
   * 0. It is -infinity where there is no value at the state, or just beyond it in that direction.
   */
  public double directionalDerivative(double[] state, double[] direction) {
    checkLength(state);
    checkLength(direction);
    return reducer.isPresent()
        ? reducer.get().get().directionalDerivative(interpolator, state, direction)
        : interpolator.directionalDerivative(state, direction);
  }

  /** Returns the value stored at a node, numbered as in {@link Grid}; -infinity if it has none. */
  public double nodeValue(long node) {
    return data.nodes().value(Objects.checkIndex(node, grid().size()));
  }

  /** Returns where the value at a node came from, or why it has none. */
  public NodeStatus nodeStatus(long node) {
    return NodeStatus.ofCode(data.nodes().code(Objects.checkIndex(node, grid().size())));
  }

  /** Returns whether the values hold under disturbances. They then have no witnesses. */
  public boolean isRobust() {
    return data.disturbances().isPresent();
  }

  /** Returns a status's name in this table: its label, or {@code robust} for a robust value. */
  public String label(NodeStatus status) {
    return statusNames.get(status.code());
  }

  /**
   * Returns Lambda, the largest shift that the table can bear. With a larger one the safe set would
   * reach nodes next to those without a value, or would hold every node. The first call scans the
   * table.
   */
  public double largestShift() {
    if (Double.isNaN(largestShift)) {
      largestShift = ShiftLimit.of(data);
    }
    return largestShift;
  }

  /**
   * Returns whether the table holds its system: the inputs, f, h and gamma. Every table that
   * Foreguard makes does. The methods that need the system throw {@link InvalidInputException} on
   * one that does not.
   */
  public boolean hasSystem() {
    return data.plant().isPresent();
  }

  /** Returns the names of the system's inputs, in order. */
  public List<String> inputNames() {
    return requireSystem().inputs().stream().map(Plant.Input::name).toList();
  }

  /** Returns the lower bound of the input at this position. */
  public double inputMin(int position) {
    return requireSystem().inputs().get(position).min();
  }

  /** Returns the upper bound of the input at this position. */
  public double inputMax(int position) {
    return requireSystem().inputs().get(position).max();
  }

  /** Returns the problem's rate gamma, or 0 where it chose an alpha instead. */
  public double gamma() {
    return requireSystem().gamma();
  }

  /** Returns the system's dynamics, for use on one thread. Evaluating them allocates nothing. */
  public Dynamics newDynamics() {
    return new TapeDynamics(requireSystem().dynamics());
  }

  /** Returns the constraint h at any state, in the grid or not. This allocates working space. */
  public double constraint(double... state) {
    checkLength(state);
    return new TapeFunction(requireSystem().constraint()).applyAsDouble(state);
  }

  /** Returns the size of the largest H. The first call scans the table. */
  double height() {
    if (Double.isNaN(height)) {
      height = data.height();
    }
    return height;
  }

  Plant requireSystem() {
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
