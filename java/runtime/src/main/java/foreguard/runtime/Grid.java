package foreguard.runtime;

import java.math.BigInteger;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A rectangular grid of states, one named axis for each. Nodes are numbered in C order: the last
 * axis varies fastest.
 */
public final class Grid {
  private static final long MAX_NODES = 2_000_000_000L;

  /** The most dimensions that every version of NumPy opens. */
  private static final int MAX_STATES = 32;

  private final List<String> names;
  private final List<Axis> axes;
  private final long[] strides;
  private final long size;

  private Grid(List<String> names, List<Axis> axes) {
    this.names = names;
    this.axes = axes;
    strides = new long[axes.size()];
    long nodes = 1;
    for (int i = axes.size() - 1; i >= 0; i--) {
      strides[i] = nodes;
      nodes *= axes.get(i).points();
    }
    size = nodes;
  }

  /**
   * Returns the grid with these axes, in order.
   *
   * @throws InvalidInputException if names repeat, or there are more than 32 axes or 2 billion
   *     nodes
   */
  public static Grid of(List<String> names, List<Axis> axes) {
    checkNames(names, axes.size());
    checkSize(axes);
    return new Grid(List.copyOf(names), List.copyOf(axes));
  }

  private static void checkNames(List<String> names, int axisCount) {
    if (names.size() != axisCount) {
      throw new InvalidInputException(
          "the grid has %s names for %s axes; give one name for each axis"
              .formatted(names.size(), axisCount));
    }
    if (axisCount < 1 || axisCount > MAX_STATES) {
      throw new InvalidInputException(
          "the grid has %s states; give at least 1, and no more than the limit of %s"
              .formatted(axisCount, MAX_STATES));
    }
    var seen = new HashSet<String>();
    for (String name : names) {
      if (name.isBlank() || !seen.add(name)) {
        throw new InvalidInputException(
            "the state name '" + name + "' is blank or repeated; give each state its own name");
      }
    }
  }

  private static void checkSize(List<Axis> axes) {
    BigInteger nodes =
        axes.stream()
            .map(axis -> BigInteger.valueOf(axis.points()))
            .reduce(BigInteger.ONE, BigInteger::multiply);
    if (nodes.compareTo(BigInteger.valueOf(MAX_NODES)) > 0) {
      throw new InvalidInputException(
          String.format(
              Locale.ROOT,
              "the grid has %,d nodes (%s), over the limit of %,d; use fewer points",
              nodes,
              axes.stream().map(a -> String.valueOf(a.points())).collect(Collectors.joining(" x ")),
              MAX_NODES));
    }
  }

  /** Returns the number of states. */
  public int dimension() {
    return axes.size();
  }

  /** Returns the axis of the state at this position. */
  public Axis axis(int position) {
    return axes.get(position);
  }

  /** Returns the states' names, in order. */
  public List<String> names() {
    return names;
  }

  /** Returns the number of nodes. Both ends of a periodic axis count. */
  public long size() {
    return size;
  }

  /** Returns how much a node's number grows with one step along an axis. */
  public long stride(int position) {
    return strides[position];
  }

  /** Returns the number of the node that has these indices along the axes. */
  public long index(int... indices) {
    if (indices.length != strides.length) {
      throw new InvalidInputException(
          "%s indices were given; give one for each of %s".formatted(indices.length, names));
    }
    long node = 0;
    for (int i = 0; i < indices.length; i++) {
      node += strides[i] * Objects.checkIndex(indices[i], axes.get(i).points());
    }
    return node;
  }

  /** Returns a node's index along one axis. */
  public int indexAlong(long node, int position) {
    return (int) (Objects.checkIndex(node, size) / strides[position] % axes.get(position).points());
  }

  /** Returns the state at a node, as a new array. */
  public double[] state(long node) {
    double[] state = new double[strides.length];
    for (int i = 0; i < state.length; i++) {
      state[i] = axes.get(i).node(indexAlong(node, i));
    }
    return state;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Grid grid && names.equals(grid.names) && axes.equals(grid.axes);
  }

  @Override
  public int hashCode() {
    return Objects.hash(names, axes);
  }

  @Override
  public String toString() {
    return IntStream.range(0, dimension())
        .mapToObj(i -> names.get(i) + ": " + axes.get(i))
        .collect(Collectors.joining("; "));
  }
}
