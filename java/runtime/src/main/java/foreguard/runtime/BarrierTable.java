package foreguard.runtime;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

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
public interface BarrierTable {
  /**
   * Reads a table from a NumPy {@code .npz} file.
   *
   * @throws InvalidInputException if the file is cut off, corrupt, of a newer format, or too large
   *     for the heap
   * @throws IOException if the file is missing or cannot be read
   */
  static BarrierTable load(Path file) throws IOException {
    return Services.find(Loader.class).load(file);
  }

  /**
   * Writes the table as a NumPy {@code .npz} file. Equal tables give equal bytes.
   *
   * @throws IOException if it cannot be written; an older file of that name is then untouched
   */
  void save(Path file) throws IOException;

  /** Returns the grid. */
  Grid grid();

  /** Returns the text of the problem file that the table was made from. */
  String problem();

  /**
   * Returns H at a state. It is -infinity wherever {@link #status} is not {@code OK}: never NaN,
   * and never clamped or extrapolated. Periodic states are wrapped.
   */
  double value(double... state);

  /** Returns whether the table has a value at a state, and if not, why. */
  QueryStatus status(double... state);

  /**
   * Writes the gradient of H at a state. On a face between cells it is that of the upper cell, or
   * of the lower where only that has values. On a ridge, use {@link #directionalDerivative}.
   *
   * @return {@code OK}, or the reason why {@code gradient} holds NaN
   */
  QueryStatus gradient(double[] state, double[] gradient);

  /**
   * Returns the one-sided derivative dH(x; d), the limit of (H(x + e d) - H(x)) / e as e falls to
   * 0. It is -infinity where there is no value at the state, or just beyond it in that direction.
   */
  double directionalDerivative(double[] state, double[] direction);

  /** Returns the value stored at a node, numbered as in {@link Grid}; -infinity if it has none. */
  double nodeValue(long node);

  /** Returns where the value at a node came from, or why it has none. */
  NodeStatus nodeStatus(long node);

  /** Returns whether the values hold under disturbances. They then have no witnesses. */
  boolean isRobust();

  /** Returns a status's name in files and reports. */
  default String label(NodeStatus status) {
    return status.label();
  }

  /**
   * Returns Lambda, the largest shift that the table can bear. With a larger one the safe set would
   * reach nodes next to those without a value, or would hold every node. The first call scans the
   * table.
   */
  double largestShift();

  /**
   * Returns whether the table holds its system: the inputs, f, h and gamma. Every table that
   * Foreguard makes does. The methods that need the system throw {@link InvalidInputException} on
   * one that does not.
   */
  boolean hasSystem();

  /** Returns the names of the system's inputs, in order. */
  List<String> inputNames();

  /** Returns the lower bound of the input at this position. */
  double inputMin(int position);

  /** Returns the upper bound of the input at this position. */
  double inputMax(int position);

  /** Returns the problem's rate gamma, or 0 where it chose an alpha instead. */
  double gamma();

  /** Returns the system's dynamics, for use on one thread. Evaluating them allocates nothing. */
  Dynamics newDynamics();

  /** Returns the constraint h at any state, in the grid or not. This allocates working space. */
  double constraint(double... state);

  /** The service behind {@link #load}. Only Foreguard implements it, or a table. */
  interface Loader {
    /** See {@link BarrierTable#load}. */
    BarrierTable load(Path file) throws IOException;
  }
}
