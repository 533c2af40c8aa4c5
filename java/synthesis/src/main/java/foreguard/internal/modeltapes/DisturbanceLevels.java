package foreguard.internal.modeltapes;

import foreguard.internal.domain.Domain;
import foreguard.internal.expr.Node;
import foreguard.internal.problem.ModelDefinition;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.model.Disturbances;
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Compiles a model's disturbances, and finds by trial how many levels of each f needs. */
public final class DisturbanceLevels {
  private static final int TRIALS = 48;
  private static final int FINEST_CELLS = 64;
  private static final int MOST_CELLS = 32;

  /**
   * Between levels, a rate may leave its chord by this share of the most that the disturbance does.
   */
  private static final double BEND = 0.02;

  private DisturbanceLevels() {}

  /** Returns the disturbances of a model, which may be none. */
  public static Disturbances all(ModelDefinition model) {
    List<Domain.Range> ranges = model.disturbanceBox().ranges();
    Domain box = model.stateBox().plus(model.inputBox().ranges()).plus(ranges);
    Tape dynamics =
        Tapes.compile(box.names().stream().map(Node::variable).toList(), model.disturbedRates());
    return new Disturbances(
        model.disturbanceBox().bounds(),
        IntStream.range(box.ranges().size() - ranges.size(), box.ranges().size())
            .mapToObj(i -> levels(new TapeFunction(dynamics), box, i))
            .toList(),
        dynamics);
  }

  private static int levels(TapeFunction f, Domain box, int position) {
    Domain.Range range = box.range(position);
    var random = new SplittableRandom(3);
    double[][][] rates = new double[TRIALS][FINEST_CELLS + 1][];
    for (double[][] trial : rates) {
      double[] point = box.sample(random);
      for (int k = 0; k < trial.length; k++) {
        point[position] = range.min() + range.width() * k / FINEST_CELLS;
        trial[k] = f.apply(point);
      }
    }
    int cells = 1;
    for (int state = 0; state < rates[0][0].length; state++) {
      List<double[]> curves = curves(rates, state);
      double effect = curves.stream().mapToDouble(DisturbanceLevels::spread).max().orElse(0);
      for (double[] curve : curves) {
        while (cells < MOST_CELLS && bends(curve, FINEST_CELLS / cells, BEND * effect)) {
          cells *= 2;
        }
      }
    }
    return range.width() > 0 ? cells + 1 : 1;
  }

  /** Returns one state's rate along the disturbance, in each trial in which it is defined. */
  private static List<double[]> curves(double[][][] rates, int state) {
    return Stream.of(rates)
        .map(trial -> Stream.of(trial).mapToDouble(rate -> rate[state]).toArray())
        .filter(RungeKutta::isFinite)
        .toList();
  }

  private static double spread(double[] curve) {
    var all = Arrays.stream(curve).summaryStatistics();
    return all.getMax() - all.getMin();
  }

  private static boolean bends(double[] curve, int stride, double allowed) {
    for (int k = 0; k < FINEST_CELLS; k++) {
      int below = k - k % stride;
      double chord = curve[below] + (curve[below + stride] - curve[below]) * (k - below) / stride;
      if (Math.abs(curve[k] - chord) > allowed + 1e-12 * Math.abs(chord)) {
        return true;
      }
    }
    return false;
  }
}
