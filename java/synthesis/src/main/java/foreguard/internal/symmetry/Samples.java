package foreguard.internal.symmetry;

import foreguard.Model;
import foreguard.runtime.Axis;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** Seeded points at which maps are tried. The same model always gets the same ones. */
final class Samples {
  /** Trajectories leave the grid, so the later half of the states come from a wider box. */
  private static final double WIDENING = 3;

  private Samples() {}

  /** Returns points that each hold the states, then the inputs. */
  static List<double[]> points(Model model, int count) {
    var random = new SplittableRandom(count);
    int states = model.grid().dimension();
    List<double[]> points = new ArrayList<>();
    for (int n = 0; n < count; n++) {
      double[] point = new double[states + model.inputs().size()];
      for (int i = 0; i < states; i++) {
        point[i] = state(model.grid().axis(i), n < count / 2 ? 1 : WIDENING, random);
      }
      for (int i = states; i < point.length; i++) {
        double min = model.inputMin(i - states);
        point[i] = min + random.nextDouble() * (model.inputMax(i - states) - min);
      }
      points.add(point);
    }
    return points;
  }

  private static double state(Axis axis, double widening, SplittableRandom random) {
    double width = axis.points() > 1 ? axis.max() - axis.min() : Math.max(1, Math.abs(axis.min()));
    return (axis.min() + axis.max()) / 2 + (random.nextDouble() - 0.5) * width * widening;
  }
}
