package foreguard.internal.robust;

import static foreguard.internal.domain.ReportText.sentence;

import foreguard.internal.domain.Domain;
import foreguard.internal.domain.ReportText;
import foreguard.internal.modeltapes.ChordBounds;
import foreguard.runtime.Dynamics;
import foreguard.runtime.Grid;
import foreguard.runtime.internal.tape.IntervalTape;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeDynamics;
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
 * Paths from the nodes could miss such a feature. So near it, each sharp rate is replaced by its
 * lower or its upper bound within one cell of the state, and the disturbances choose which.
 */
final class NarrowRates {
  /** A rate is sharp if it may leave its chord over a cell by this share of its usual range. */
  private static final double BEND = 0.1;

  /** Or by a fifth of that, over this share of a cell. */
  private static final double FINE = 0.125;

  /** What moves a state by a smaller share of a cell in a step does not count. */
  private static final double NEGLIGIBLE = 0.01;

  private static final int SAMPLES = 256;

  private final Subgrid subgrid;
  private final Tape f;
  private final Domain domain;
  private final double[] limits;
  private final BitSet kinds = new BitSet();
  private final BitSet axes = new BitSet();
  private final BitSet rates = new BitSet();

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
    this.f = f;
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
    axes.or(lastAxes);
    rates.or(lastRates);
  }

  /** Returns the number of sharp rates. A move ends with a choice for each, 0 or 1. */
  int count() {
    return rates.cardinality();
  }

  /** Returns f of a move, for one thread. */
  Dynamics newDynamics() {
    var exact = new TapeDynamics(f);
    if (rates.isEmpty()) {
      return exact;
    }
    var bounds = new IntervalTape(f);
    double[] low = new double[f.inputCount()];
    double[] high = new double[low.length];
    return (state, move, rate) -> {
      exact.evaluate(state, move, rate);
      if (kinds.get(subgrid.nearest(state))) {
        for (int i = 0; i < low.length; i++) {
          double reach = axes.get(i) ? subgrid.grid.axis(i).spacing() : 0;
          low[i] = i < state.length ? state[i] - reach : move[i - state.length];
          high[i] = i < state.length ? state[i] + reach : low[i];
        }
        bounds.bound(low, high);
        int choice = low.length - state.length;
        for (int i = rates.nextSetBit(0); i >= 0; i = rates.nextSetBit(i + 1)) {
          rate[i] = move[choice++] > 0 ? bounds.high(i) : bounds.low(i);
        }
      }
    };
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
                names(rates),
                ReportText.state(
                    ReportText.named(grid.names(), subgrid.state(kinds.nextSetBit(0)))),
                names(axes)));
  }

  private String names(BitSet states) {
    return String.join(" and ", states.stream().mapToObj(subgrid.grid.names()::get).toList());
  }
}
