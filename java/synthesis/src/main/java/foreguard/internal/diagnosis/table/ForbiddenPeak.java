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
   * A box within one cell, flat on the axes that the part ignores, and the most that H is on it.
   */
  private record Box(Domain extent, double ceiling, int depth) {}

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
      Domain cell = Domain.of(grid);
      double[] corner = grid.state(highestSlice(grid.index(first)));
      for (int axis = 0; axis < corner.length; axis++) {
        cell = cell.with(axis, corner[axis], last[axis] > first[axis] ? high[axis] : corner[axis]);
      }
      offer(cell, 0);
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
      double[] state = Domain.middle(corner(box.extent, 0), corner(box.extent, -1));
      if (box.depth % DESCENT_PERIOD == DESCENT_PERIOD - 1) {
        state = RandomSearch.of(box.extent, state, value, DESCENT_TRIALS, random);
      }
      if (isForbidden(value.least(state))) {
        peak.offer(table.value(state), state);
      }
      if (axes.length > 0 && box.depth < DEEPEST) {
        int axis = axes[box.depth % axes.length];
        Domain.Range range = box.extent.range(axis);
        double middle = (range.min() + range.max()) / 2;
        offer(box.extent.with(axis, range.min(), middle), box.depth + 1);
        offer(box.extent.with(axis, middle, range.max()), box.depth + 1);
      }
    }
    return false;
  }

  private void offer(Domain box, int depth) {
    if (isForbidden(bounds.lowerBound(corner(box, 0), corner(box, -1)))) {
      double ceiling = Double.NEGATIVE_INFINITY;
      for (int bits = 0; bits < 1 << axes.length; bits++) {
        ceiling = Math.max(ceiling, table.value(corner(box, bits)));
      }
      if (couldRaisePeak(ceiling)) {
        open.add(new Box(box, ceiling, depth));
      }
    }
  }

  private boolean couldRaisePeak(double ceiling) {
    return ceiling > peak.value() + context.noise() / 4;
  }

  /** A face that is part of h gives 0 only to within rounding. */
  private boolean isForbidden(double h) {
    return h < -1e-12 * context.scale;
  }

  /** Returns the corner that is high on those of the part's axes whose bit is set. */
  private double[] corner(Domain box, int bits) {
    double[] corner = new double[grid.dimension()];
    Arrays.setAll(corner, axis -> box.range(axis).min());
    for (int i = 0; i < axes.length; i++) {
      corner[axes[i]] = (bits >> i & 1) == 0 ? corner[axes[i]] : box.range(axes[i]).max();
    }
    return corner;
  }
}
