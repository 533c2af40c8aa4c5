package foreguard.internal.diagnosis.table;

import foreguard.internal.diagnosis.CheckContext;
import foreguard.internal.diagnosis.Maximum;
import foreguard.internal.threads.Cancellation;
import foreguard.runtime.Axis;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.Grid;
import foreguard.runtime.NodeStatus;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.Stream;

/** One pass over every node of a table. */
public final class TableScan {
  private static final int SUSPECTS = 8;

  private static final int INTERRUPT_PERIOD = 1 << 16;

  /** An edge may be a jump if it is this many times as steep as the edges before and after it. */
  private static final double ABRUPT = 3;

  final Grid grid;
  final long[] counts = new long[NodeStatus.values().length];
  final Maximum firstWithoutValue = new Maximum(0);
  final Maximum excessOverConstraint = new Maximum(Double.NEGATIVE_INFINITY);

  /** By axis, the largest difference of neighbouring values over their distance. */
  final double[] slopes;

  final Maximum steepest = new Maximum(0);
  final TopScores jumps = new TopScores(SUSPECTS);

  /** The nodes that stand highest above, and lowest below, the mean of two opposite neighbours. */
  private final TopScores peaks = new TopScores(SUSPECTS);

  private final TopScores dents = new TopScores(SUSPECTS);

  /** Nodes with a value that have a neighbour without one, the highest first. */
  private final TopScores cliffs = new TopScores(SUSPECTS);

  /** The negative of the least H on the faces. */
  final Maximum faceDepth = new Maximum(Double.NEGATIVE_INFINITY);

  long safe;

  private final BarrierTable table;
  private final CheckContext context;

  public TableScan(CheckContext context, BarrierTable table) {
    this.context = context;
    this.table = table;
    grid = table.grid();
    slopes = new double[grid.dimension()];
    int[] indices = new int[grid.dimension()];
    double[] state = grid.state(0);
    for (long node = 0; node < grid.size(); node++) {
      if (node % INTERRUPT_PERIOD == 0) {
        Cancellation.check(() -> false);
      }
      visit(node, indices, state);
      for (int axis = indices.length - 1; axis >= 0; axis--) {
        indices[axis] = (indices[axis] + 1) % grid.axis(axis).points();
        state[axis] = grid.axis(axis).node(indices[axis]);
        if (indices[axis] > 0) {
          break;
        }
      }
    }
  }

  /** Returns the nodes that stand out from their neighbours, where a wrong value is likeliest. */
  List<double[]> suspects() {
    Stream<Long> upperEnds =
        jumps.entries().stream().map(edge -> edge.node() + grid.stride(edge.axis()));
    Stream<Long> others =
        Stream.of(peaks, dents, cliffs, jumps)
            .flatMap(top -> top.entries().stream())
            .map(TopScores.Entry::node);
    return Stream.concat(others, upperEnds).distinct().map(grid::state).toList();
  }

  long count(NodeStatus status) {
    return counts[status.code()];
  }

  private void visit(long node, int[] indices, double[] state) {
    double value = table.nodeValue(node);
    counts[table.nodeStatus(node).code()]++;
    if (value == Double.NEGATIVE_INFINITY) {
      firstWithoutValue.offer(1, state);
      return;
    }
    safe += value >= 0 ? 1 : 0;
    double h = context.motion().constraint(state);
    excessOverConstraint.offer(Double.isNaN(h) ? Double.POSITIVE_INFINITY : value - h, state);
    double peak = Double.POSITIVE_INFINITY;
    double dent = Double.POSITIVE_INFINITY;
    for (int axis = 0; axis < indices.length; axis++) {
      double below = neighbour(node, indices, axis, -1);
      double above = neighbour(node, indices, axis, 1);
      if (grid.axis(axis).points() > 1 && Double.isNaN(below + above)) {
        faceDepth.offer(-value, state);
      }
      if (below == Double.NEGATIVE_INFINITY || above == Double.NEGATIVE_INFINITY) {
        cliffs.offer(Math.exp(value / context.scale), node, axis);
      }
      double bulge = value - (below + above) / 2;
      if (!Double.isFinite(bulge)) {
        bulge = bulgeAtEnd(node, indices, axis, Double.isFinite(above) ? 1 : -1);
      }
      if (Double.isFinite(bulge)) {
        peak = Math.min(peak, bulge);
        dent = Math.min(dent, -bulge);
      }
      if (Double.isFinite(above)) {
        visitEdge(node, indices, axis, state);
      }
    }
    peaks.offer(peak, node, 0);
    dents.offer(dent, node, 0);
  }

  /** Returns the height above the line through the next two nodes on one side. */
  private double bulgeAtEnd(long node, int[] indices, int axis, int side) {
    return table.nodeValue(node)
        - 2 * neighbour(node, indices, axis, side)
        + neighbour(node, indices, axis, 2 * side);
  }

  private void visitEdge(long node, int[] indices, int axis, double[] state) {
    if (indices[axis] == grid.axis(axis).points() - 1) {
      return;
    }
    double value = table.nodeValue(node);
    double above = neighbour(node, indices, axis, 1);
    double rise = Math.abs(above - value);
    double slope = rise / grid.axis(axis).spacing();
    slopes[axis] = Math.max(slopes[axis], slope);
    steepest.offer(slope, state);
    double before = Math.abs(value - neighbour(node, indices, axis, -1));
    double after = Math.abs(neighbour(node, indices, axis, 2) - above);
    double around =
        Math.max(Double.isFinite(before) ? before : after, Double.isFinite(after) ? after : before);
    jumps.offer(rise - ABRUPT * around, node, axis);
  }

  /** Returns the value some nodes away along an axis, or NaN beyond a face. */
  private double neighbour(long node, int[] indices, int position, int offset) {
    Axis axis = grid.axis(position);
    int index = indices[position] + offset;
    if (axis.isPeriodic()) {
      index = Math.floorMod(index, axis.points() - 1);
    }
    return index < 0 || index >= axis.points()
        ? Double.NaN
        : table.nodeValue(node + (index - indices[position]) * grid.stride(position));
  }

  /** The few nodes, or edges from a node along an axis, with the highest positive scores. */
  static final class TopScores {
    record Entry(double score, long node, int axis) {}

    private static final Comparator<Entry> BY_SCORE = Comparator.comparingDouble(Entry::score);

    private final int capacity;
    private final PriorityQueue<Entry> entries = new PriorityQueue<>(BY_SCORE);

    TopScores(int capacity) {
      this.capacity = capacity;
    }

    void offer(double score, long node, int axis) {
      if (score > (entries.size() < capacity ? 0 : entries.element().score())) {
        entries.add(new Entry(score, node, axis));
        if (entries.size() > capacity) {
          entries.remove();
        }
      }
    }

    /** Returns the highest first. */
    List<Entry> entries() {
      return entries.stream().sorted(BY_SCORE.reversed()).toList();
    }
  }
}
