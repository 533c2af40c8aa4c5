package foreguard.internal.modeltapes;

import foreguard.internal.domain.Domain;
import foreguard.internal.expr.Node;
import foreguard.internal.modeltapes.BendSearch.Box;
import foreguard.internal.problem.ModelDefinition;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.model.Disturbances;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * Compiles a model's disturbances, and chooses the levels of each. Its range is first cut until
 * {@link ChordBounds} show that f is nearly straight between the cuts, at every state. The bounds
 * also lead to the <em>probes</em>, the states at which f bends most. The levels are the cuts that
 * some probe needs, and the values at which a rate is greatest and least.
 */
public final class DisturbanceLevels {
  /**
   * Between levels, a rate may leave its chord by this share of the most that the disturbance does.
   */
  private static final double BEND = 0.02;

  /** A smaller share of a rate's size is rounding. */
  private static final double ROUNDING = 1e-9;

  private static final int RANDOM_PROBES = 48;
  private static final int MOST_SEARCHES = 64;
  private static final int MOST_CUTS = 1024;
  private static final double NARROWEST = 1e-6;
  private static final int POLISHES = 40;

  private final TapeFunction f;
  private final int position;
  private final Domain.Range range;
  private final BendSearch search;
  private final List<double[]> probes = new ArrayList<>();
  private final TreeSet<Double> cuts = new TreeSet<>();

  /** By rate, half the bend that is allowed, as far as the probes show the disturbance's effect. */
  private final double[] tolerances;

  private DisturbanceLevels(Tape dynamics, Domain box, int position) {
    this.position = position;
    f = new TapeFunction(dynamics);
    range = box.range(position);
    tolerances = new double[dynamics.outputCount()];
    Arrays.fill(tolerances, ROUNDING * ROUNDING);
    search = new BendSearch(dynamics, box, position, tolerances);
    var random = new SplittableRandom(3);
    IntStream.range(0, RANDOM_PROBES).forEach(k -> probes.add(box.sample(random)));
    cuts.addAll(List.of(range.min(), range.max()));
  }

  /** Returns the disturbances of a model, which may be none. */
  public static Disturbances all(ModelDefinition model) {
    List<Domain.Range> ranges = model.disturbanceBox().ranges();
    Domain box = model.stateBox().plus(model.inputBox().ranges()).plus(ranges);
    Tape dynamics =
        Tapes.compile(box.names().stream().map(Node::variable).toList(), model.disturbedRates());
    return new Disturbances(
        model.disturbanceBox().bounds(),
        IntStream.range(box.ranges().size() - ranges.size(), box.ranges().size())
            .mapToObj(i -> new DisturbanceLevels(dynamics, box, i).choose())
            .toList(),
        dynamics);
  }

  private List<Double> choose() {
    cutUntilStraight();
    if (cuts.size() <= 2) {
      return List.copyOf(cuts);
    }
    var levels = new TreeSet<>(List.of(range.min(), range.max()));
    double[] at = cutArray();
    double[][][] rates = ratesAt(at);
    for (int rate = 0; rate < tolerances.length; rate++) {
      levels.add(extreme(at, rates, rate, 1));
      levels.add(extreme(at, rates, rate, -1));
    }
    cuts.addAll(levels);
    at = cutArray();
    rates = ratesAt(at);
    for (int last = 0, k = 1; k + 1 < at.length; k++) {
      if (levels.contains(at[k]) || !isStraight(at, rates, last, k + 1)) {
        levels.add(at[k]);
        last = k;
      }
    }
    return List.copyOf(levels);
  }

  private void cutUntilStraight() {
    var open = new PriorityQueue<>(Comparator.comparingDouble(Box::bend).reversed());
    open.add(search.between(range.min(), range.max()));
    probes.forEach(probe -> noteEffect(probe, range.max()));
    while (!open.isEmpty() && cuts.size() < MOST_CUTS) {
      double from = open.element().low()[position];
      double to = open.remove().high()[position];
      Box piece = search.between(from, to);
      if (piece.bend() > 1 && probes.size() < RANDOM_PROBES + MOST_SEARCHES) {
        piece = search.worstPart(piece);
        double[] probe = piece.middle();
        probes.add(probe);
        cuts.forEach(cut -> noteEffect(probe, cut));
      }
      if (piece.bend() > 1 && to - from > NARROWEST * range.width()) {
        double middle = (from + to) / 2;
        cuts.add(middle);
        probes.forEach(probe -> noteEffect(probe, middle));
        open.addAll(List.of(search.between(from, middle), search.between(middle, to)));
      }
    }
  }

  private void noteEffect(double[] probe, double value) {
    double[] first = rates(probe, range.min());
    double[] here = rates(probe, value);
    for (int i = 0; i < here.length; i++) {
      double allowed = BEND / 2 * Math.abs(here[i] - first[i]) + ROUNDING * Math.abs(here[i]);
      tolerances[i] = Double.isFinite(allowed) ? Math.max(tolerances[i], allowed) : tolerances[i];
    }
  }

  /** Returns the value at which a rate times a sign exceeds most what it is at both bounds. */
  private double extreme(double[] at, double[][][] rates, int rate, int sign) {
    double most = tolerances[rate] / 100;
    int bestProbe = 0;
    int best = 0;
    for (int probe = 0; probe < rates.length; probe++) {
      double[][] curve = rates[probe];
      double ends = Math.max(sign * curve[0][rate], sign * curve[at.length - 1][rate]);
      for (int k = 1; k + 1 < at.length; k++) {
        if (sign * curve[k][rate] - ends > most) {
          most = sign * curve[k][rate] - ends;
          bestProbe = probe;
          best = k;
        }
      }
    }
    double[] probe = probes.get(bestProbe);
    double value = at[best];
    double step = best == 0 ? 0 : Math.max(at[best + 1] - value, value - at[best - 1]);
    for (int k = 0; k < POLISHES && step > NARROWEST * range.width(); k++) {
      step /= 2;
      for (double near : new double[] {value - step, value + step}) {
        boolean between = near > at[best - 1] && near < at[best + 1];
        value =
            between && sign * (rates(probe, near)[rate] - rates(probe, value)[rate]) > 0
                ? near
                : value;
      }
    }
    return value;
  }

  private boolean isStraight(double[] at, double[][][] rates, int from, int to) {
    for (double[][] curve : rates) {
      for (int k = from + 1; k < to; k++) {
        double share = (at[k] - at[from]) / (at[to] - at[from]);
        for (int i = 0; i < tolerances.length; i++) {
          double chord = (1 - share) * curve[from][i] + share * curve[to][i];
          if (Math.abs(curve[k][i] - chord) > 2 * tolerances[i]) {
            return false;
          }
        }
      }
    }
    return true;
  }

  private double[] cutArray() {
    return cuts.stream().mapToDouble(Double::doubleValue).toArray();
  }

  /** Returns the rates by probe, and then by the disturbance's value. */
  private double[][][] ratesAt(double[] values) {
    return probes.stream()
        .map(probe -> Arrays.stream(values).mapToObj(d -> rates(probe, d)).toArray(double[][]::new))
        .toArray(double[][][]::new);
  }

  private double[] rates(double[] probe, double value) {
    probe[position] = value;
    return f.apply(probe);
  }
}
