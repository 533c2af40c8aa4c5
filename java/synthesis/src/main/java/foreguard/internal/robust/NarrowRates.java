package foreguard.internal.robust;

import static foreguard.internal.domain.ReportText.sentence;

import foreguard.internal.domain.Domain;
import foreguard.internal.domain.ReportText;
import foreguard.internal.modeltapes.ChordBounds;
import foreguard.runtime.Grid;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The cells in which f changes too sharply for the grid, as at a jet that is thinner than a cell.
 * Paths from the nodes could miss such a feature, so a {@code GameFlow} allows for it near them.
 */
final class NarrowRates {
  /** A rate is sharp if it may leave its chord over a cell by this share of its usual range. */
  private static final double BEND = 0.1;

  /** Or by a fifth of that, over this share of a cell. */
  private static final double FINE = 0.125;

  /** What moves a state by a smaller share of a cell in a step does not count. */
  private static final double NEGLIGIBLE = 0.01;

  private static final int SAMPLES = 256;

  /**
   * The states whose rates are sharp. A move ends with a choice for each, 0 for down or 1 for up.
   */
  final int[] rates;

  /** The states along which they are so. */
  final int[] axes;

  private final Subgrid subgrid;
  private final Domain domain;
  private final double[] limits;
  private final BitSet kinds = new BitSet();
  private final BitSet sharpAxes = new BitSet();
  private final BitSet sharpRates = new BitSet();

  /** Of the box that was last tested. */
  private final BitSet lastAxes = new BitSet();

  private final BitSet lastRates = new BitSet();

  /**
   * Finds the cells.
   *
   * @param domain the box of f's arguments
   * @param cellsPerStep by state, the rate that moves it by a cell in a step
   */
  NarrowRates(Subgrid subgrid, Tape f, Domain domain, double[] cellsPerStep) {
    this.subgrid = subgrid;
    this.domain = domain;
    var function = new TapeFunction(f);
    var random = new SplittableRandom(9);
    List<double[]> samples =
        IntStream.range(0, SAMPLES).mapToObj(k -> function.apply(domain.sample(random))).toList();
    limits = new double[cellsPerStep.length];
    Arrays.setAll(
        limits, i -> Math.max(BEND * range(samples, i), 5 * NEGLIGIBLE * cellsPerStep[i]));
    var bounds = new ChordBounds(f);
    subgrid.visitCells((low, high) -> mayBeSharp(bounds, low, high), this::mark);
    rates = sharpRates.stream().toArray();
    axes = sharpAxes.stream().toArray();
  }

  private static double range(List<double[]> samples, int rate) {
    DoubleSummaryStatistics all =
        samples.stream().mapToDouble(s -> s[rate]).filter(Double::isFinite).summaryStatistics();
    return all.getMax() - all.getMin();
  }

  private boolean mayBeSharp(ChordBounds bounds, double[] low, double[] high) {
    double[] from = domain.ranges().stream().mapToDouble(Domain.Range::min).toArray();
    double[] to = domain.ranges().stream().mapToDouble(Domain.Range::max).toArray();
    System.arraycopy(low, 0, from, 0, low.length);
    System.arraycopy(high, 0, to, 0, high.length);
    bounds.moveTo(from, to);
    lastAxes.clear();
    lastRates.clear();
    for (int axis : subgrid.axes) {
      for (double share : new double[] {1, FINE}) {
        bounds.follow(axis, share * subgrid.grid.axis(axis).spacing());
        for (int rate = 0; rate < limits.length; rate++) {
          if (bounds.bend(rate) > limits[rate] / (share < 1 ? 5 : 1)) {
            lastAxes.set(axis);
            lastRates.set(rate);
          }
        }
      }
    }
    return !lastRates.isEmpty();
  }

  private void mark(int[] cell) {
    Arrays.stream(subgrid.corners(cell)).mapToInt(subgrid::kind).forEach(kinds::set);
    sharpAxes.or(lastAxes);
    sharpRates.or(lastRates);
  }

  /** Returns whether a state is nearest to a corner of such a cell. */
  boolean isNear(double[] state) {
    return kinds.get(subgrid.nearest(state));
  }

  /** Returns whether all features lie across one axis, whose own rate is smooth. */
  boolean isStrip() {
    return axes.length == 1 && !sharpRates.get(axes[0]);
  }

  /** Says where the values are lower than they need be, and what to change. */
  Optional<String> warning() {
    Grid grid = subgrid.grid;
    return kinds.isEmpty()
        ? Optional.empty()
        : Optional.of(
            sentence(
                "the rate of %s changes too sharply for the grid, as near %s, so the values allow"
                    + " for its extremes within a cell; to raise them, use more points along %s",
                names(sharpRates),
                ReportText.state(
                    ReportText.named(grid.names(), subgrid.state(kinds.nextSetBit(0)))),
                names(sharpAxes)));
  }

  private String names(BitSet states) {
    return String.join(" and ", states.stream().mapToObj(subgrid.grid.names()::get).toList());
  }
}
