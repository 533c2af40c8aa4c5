package foreguard.internal.fit;

import static foreguard.runtime.internal.search.Vectors.dot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** One step of the model, with its derivatives by the state and by each shock other than drift. */
final class Shocks {
  private static final double STEP = 1e-7;

  /** A random move of the step's end along a direction, with the variance at a position. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Shock(int variance, double[] direction) {}

  /** The state at the end. */
  final double[] end;

  /** Row j is the derivative of the end by state j. */
  final double[][] byState;

  final List<Shock> all = new ArrayList<>();
  private final Replay replay;
  private final Log log;
  private final int row;
  private final double[] unknowns;

  /** The step's span, in the times at which its inputs were sent. */
  private final double from;

  private final double until;

  Shocks(Replay replay, double[] start, int row, double[] unknowns, double[] variances) {
    this.replay = replay;
    this.row = row;
    this.unknowns = unknowns;
    log = replay.log;
    FreeModel model = replay.model;
    from = log.times[row - 1] - unknowns[model.delay];
    until = log.times[row] - unknowns[model.delay];
    end = start.clone();
    replay.advance(end, row, unknowns);
    byState = new double[start.length][];
    for (int j = 0; j < start.length; j++) {
      double[] moved = start.clone();
      moved[j] += STEP * model.scales[j];
      replay.advance(moved, row, unknowns);
      byState[j] = difference(moved, end, 1 / (STEP * model.scales[j]));
    }
    int jitter = 2 * start.length;
    addJitter(jitter, Math.sqrt(3 * variances[jitter]) + log.period / 4);
    addUnlogged(jitter + 1);
    for (int d = 0; d < model.disturbances.ranges().size(); d++) {
      double step = STEP * model.disturbances.range(d).scale();
      double[] others = unknowns.clone();
      others[model.constants.size() + d] += step;
      double[] moved = start.clone();
      replay.advance(moved, row, others);
      all.add(new Shock(jitter + 2 + d, difference(moved, end, 1 / step)));
    }
  }

  /** An input that is late leaves the one before it acting. Its variance is shared among steps. */
  private void addJitter(int variance, double reach) {
    for (int sent = log.rowAt(from - reach) + 1;
        sent < row && log.times[sent] < until + reach;
        sent++) {
      double share = overlap(log.times[sent] - reach, log.times[sent] + reach) / (2 * reach);
      all.add(
          new Shock(
              variance,
              difference(rates(log.values[sent - 1]), rates(log.values[sent]), Math.sqrt(share))));
    }
  }

  /** Where rows lie further apart than usual, some may be lost, with inputs of their own. */
  private void addUnlogged(int variance) {
    for (int sent = log.rowAt(from); sent < row && log.times[sent] < until; sent++) {
      double unlogged = overlap(log.times[sent] + log.period, log.times[sent + 1]);
      double[] known = log.values[sent];
      for (int j = end.length; j < known.length && unlogged > log.period / 100; j++) {
        double[] other = known.clone();
        double change = log.values[sent + 1][j] - known[j];
        other[j] += Math.copySign(Math.hypot(change, log.usualChange(j)), change);
        all.add(new Shock(variance, difference(rates(other), rates(known), unlogged)));
      }
    }
  }

  private double overlap(double start, double stop) {
    return Math.max(0, Math.min(until, stop) - Math.max(from, start));
  }

  private double[] rates(double[] values) {
    return replay.rates(end, values, unknowns);
  }

  boolean isFinite() {
    return Arrays.stream(byState).mapToDouble(column -> dot(column, column)).sum()
            + all.stream().mapToDouble(shock -> dot(shock.direction, shock.direction)).sum()
        < 1e100;
  }

  private static double[] difference(double[] a, double[] b, double factor) {
    double[] difference = new double[a.length];
    Arrays.setAll(difference, i -> factor * (a[i] - b[i]));
    return difference;
  }
}
