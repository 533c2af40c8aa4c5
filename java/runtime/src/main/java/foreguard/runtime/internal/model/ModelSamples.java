package foreguard.runtime.internal.model;

import foreguard.runtime.Axis;
import foreguard.runtime.Dynamics;
import foreguard.runtime.internal.search.InputSpace;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Seeded states and inputs, at which a filter tries its dynamics to learn their pace. */
public final class ModelSamples {
  static final int COUNT = 32;
  private static final int GUESSED_STEPS = 40;
  private static final int GUESSED_SUBSTEPS = 4;

  final double[][] states;
  final double[][] inputs;
  final double[] widths;
  private final boolean[] periodic;

  /** Draws them within the axes and the bounds. */
  public ModelSamples(List<Axis> axes, InputSpace space) {
    widths = axes.stream().mapToDouble(axis -> axis.max() - axis.min()).toArray();
    periodic = new boolean[widths.length];
    for (int i = 0; i < periodic.length; i++) {
      periodic[i] = axes.get(i).isPeriodic();
    }
    states = new double[COUNT][widths.length];
    inputs = new double[COUNT][space.dimension()];
    var random = new Random(1);
    for (int k = 0; k < COUNT; k++) {
      Arrays.setAll(states[k], i -> axes.get(i).min() + widths[i] * random.nextDouble());
      Arrays.setAll(inputs[k], i -> space.min(i) + space.width(i) * random.nextDouble());
    }
  }

  /** Returns the largest difference along an axis, as a share of its width. */
  double distance(double[] one, double[] other) {
    double largest = 0;
    for (int i = 0; i < widths.length; i++) {
      double share = widths[i] > 0 ? (one[i] - other[i]) / widths[i] : 0;
      largest = Math.max(largest, Math.abs(periodic[i] ? share - Math.rint(share) : share));
    }
    return largest;
  }

  /**
   * For a table that does not say: the time that its slowest state usually takes to cross the grid.
   */
  public Horizon guessHorizon(Dynamics dynamics) {
    double[] rate = new double[widths.length];
    double[] mean = new double[widths.length];
    for (int k = 0; k < COUNT; k++) {
      dynamics.evaluate(states[k], inputs[k], rate);
      Arrays.setAll(
          mean, i -> mean[i] + (Double.isFinite(rate[i]) ? Math.abs(rate[i]) / COUNT : 0));
    }
    Arrays.setAll(rate, i -> widths[i] / mean[i]);
    double length = Arrays.stream(rate).filter(t -> t > 0 && Double.isFinite(t)).max().orElse(1);
    return new Horizon(length, GUESSED_STEPS, GUESSED_SUBSTEPS);
  }
}
