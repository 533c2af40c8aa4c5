package foreguard.internal.diagnosis.table;

import foreguard.internal.diagnosis.CheckContext;
import foreguard.internal.diagnosis.ConstraintPart;
import foreguard.internal.diagnosis.Maximum;
import foreguard.internal.domain.Domain;
import foreguard.internal.domain.RandomSearch;
import foreguard.internal.symbolic.Tapes;
import foreguard.internal.threads.Cancellation;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.Grid;
import foreguard.runtime.internal.tape.IntervalTape;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.SplittableRandom;

/**
 * Finds the highest that a table rises where one part of h is below 0, by branch and bound.
 * Interval bounds rule out boxes in which the part is at least 0, and a box's corners bound the
 * interpolated H, so an obstacle is found however small it is beside a cell.
 */
final class ForbiddenPeak {
  private static final int MOST_EVALUATIONS = 2_000_000;
  private static final int DESCENT_PERIOD = 8;
  private static final int DESCENT_TRIALS = 60;
  private static final int DEEPEST = 120;

  /**
   * A box within one cell, flat on the axes that the part ignores.
   *
   * @param heights H at each corner; bit i of a corner's number is set if it is high on axes[i]
   * @param ceiling the greatest of them, and so the most that H is on the box
   */
  @SuppressWarnings("ArrayRecordComponent")
  private record Box(double[] low, double[] high, double[] heights, double ceiling, int depth) {}

  private final CheckContext context;
  private final BarrierTable table;
  private final Grid grid;
  private final int[] axes;
  private final IntervalTape bounds;
  private final TapeFunction value;
  private final Maximum peak;
  private final SplittableRandom random = new SplittableRandom(11);
  private final PriorityQueue<Box> open =
      new PriorityQueue<>(Comparator.comparingDouble(box -> -box.ceiling));

  private ForbiddenPeak(
      CheckContext context, BarrierTable table, ConstraintPart part, Maximum peak) {
    this.context = context;
    this.table = table;
    this.peak = peak;
    grid = table.grid();
    axes = part.axes().stream().mapToInt(i -> i).filter(i -> grid.axis(i).points() > 1).toArray();
    var tape = Tapes.compile(context.problem.model().states(), List.of(part.least()));
    bounds = new IntervalTape(tape);
    value = new TapeFunction(tape);
  }

  /** Offers what it finds to a peak, to within the noise. Returns false if it ran out of work. */
  static boolean search(
      CheckContext context, BarrierTable table, ConstraintPart part, Maximum peak) {
    var search = new ForbiddenPeak(context, table, part, peak);
    int[] last = new int[search.grid.dimension()];
    for (int axis : search.axes) {
      last[axis] = search.grid.axis(axis).points() - 1;
    }
    search.collect(new int[last.length], last);
    return search.refine();
  }

  /** Halves a block of nodes down to the cells that may hold a forbidden state. */
  private void collect(int[] first, int[] last) {
    Cancellation.check(() -> false);
    double[] low = grid.state(grid.index(first));
    double[] high = grid.state(grid.index(last));
    if (!isForbidden(bounds.lowerBound(low, high))) {
      return;
    }
    int longest = Maximum.indexAmong(first.length, axis -> last[axis] - first[axis]);
    if (last[longest] - first[longest] > 1) {
      int[] middleLast = last.clone();
      int[] middleFirst = first.clone();
      middleLast[longest] = (first[longest] + last[longest]) / 2;
      middleFirst[longest] = middleLast[longest];
      collect(first, middleLast);
      collect(middleFirst, last);
    } else {
      double[] cellLow = grid.state(highestSlice(grid.index(first)));
      double[] cellHigh = cellLow.clone();
      Arrays.stream(axes).forEach(axis -> cellHigh[axis] = high[axis]);
      double[] heights = new double[1 << axes.length];
      Arrays.setAll(heights, bits -> table.value(corner(cellLow, cellHigh, bits)));
      offer(cellLow, cellHigh, heights, 0);
    }
  }

  /**
   * Returns the first corner of the cell, at the nodes of the other axes where H is highest on it.
   */
  private long highestSlice(long corner) {
    long[] offsets = {0};
    long[] slices = {corner};
    for (int axis = 0; axis < grid.dimension(); axis++) {
      if (Arrays.binarySearch(axes, axis) >= 0) {
        offsets = spread(offsets, grid.stride(axis), 2);
      } else {
        slices = spread(slices, grid.stride(axis), grid.axis(axis).points());
      }
    }
    long best = corner;
    double highest = Double.NEGATIVE_INFINITY;
    for (long slice : slices) {
      double sum = 0;
      for (long offset : offsets) {
        sum += table.nodeValue(slice + offset);
      }
      best = sum > highest ? slice : best;
      highest = Math.max(highest, sum);
    }
    return best;
  }

  private static long[] spread(long[] nodes, long stride, int count) {
    long[] spread = new long[nodes.length * count];
    Arrays.setAll(spread, i -> nodes[i / count] + i % count * stride);
    return spread;
  }

  private boolean refine() {
    for (long work = 0; work < MOST_EVALUATIONS; work += 2L << axes.length) {
      Box box = open.poll();
      if (box == null || !couldRaisePeak(box.ceiling)) {
        return true;
      }
      double[] state = Domain.middle(box.low, box.high);
      if (box.depth % DESCENT_PERIOD == DESCENT_PERIOD - 1) {
        state = RandomSearch.of(extent(box), state, value, DESCENT_TRIALS, random);
      }
      if (isForbidden(value.least(state))) {
        peak.offer(table.value(state), state);
      }
      if (axes.length > 0 && box.depth < DEEPEST) {
        split(box, box.depth % axes.length);
      }
    }
    return false;
  }

  /** H is linear along each edge within a cell, so the new corners need no reading of the table. */
  private void split(Box box, int position) {
    int axis = axes[position];
    int bit = 1 << position;
    double[] lower = box.heights.clone();
    double[] upper = box.heights.clone();
    for (int bits = 0; bits < lower.length; bits++) {
      double mean = (box.heights[bits] + box.heights[bits ^ bit]) / 2;
      ((bits & bit) == 0 ? upper : lower)[bits] = mean;
    }
    double[] middleHigh = box.high.clone();
    double[] middleLow = box.low.clone();
    middleHigh[axis] = (box.low[axis] + box.high[axis]) / 2;
    middleLow[axis] = middleHigh[axis];
    offer(box.low, middleHigh, lower, box.depth + 1);
    offer(middleLow, box.high, upper, box.depth + 1);
  }

  private void offer(double[] low, double[] high, double[] heights, int depth) {
    double ceiling = Double.NEGATIVE_INFINITY;
    for (double height : heights) {
      ceiling = Math.max(ceiling, height);
    }
    if (couldRaisePeak(ceiling) && isForbidden(bounds.lowerBound(low, high))) {
      open.add(new Box(low, high, heights, ceiling, depth));
    }
  }

  private Domain extent(Box box) {
    Domain extent = Domain.of(grid);
    for (int axis = 0; axis < box.low.length; axis++) {
      extent = extent.with(axis, box.low[axis], box.high[axis]);
    }
    return extent;
  }

  private boolean couldRaisePeak(double ceiling) {
    return ceiling > peak.value() + context.noise() / 4;
  }

  /** A face that is part of h gives 0 only to within rounding. */
  private boolean isForbidden(double h) {
    return h < -1e-12 * context.scale;
  }

  /** Returns the corner that is high on those of the part's axes whose bit is set. */
  private double[] corner(double[] low, double[] high, int bits) {
    double[] corner = low.clone();
    for (int i = 0; i < axes.length; i++) {
      corner[axes[i]] = ((bits >> i & 1) == 0 ? low : high)[axes[i]];
    }
    return corner;
  }
}
