package foreguard.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/** Finds constants whose effect on f others can undo at every state, as when f has only m / J. */
final class Redundancy {
  private static final double STEP = 1e-5;
  private static final double ROUNDING = 1e-6;

  private Redundancy() {}

  /** Returns, for each constant that earlier ones can stand in for, those and then itself. */
  static List<List<String>> groups(FreeModel model) {
    List<List<String>> groups = new ArrayList<>();
    List<String> names = new ArrayList<>();
    List<double[]> effects = new ArrayList<>();
    for (int c = 0; c < model.constants.size(); c++) {
      RealVector effect = effect(model, c);
      if (effect.getNorm() == 0) {
        continue;
      }
      effect = effect.unitVector();
      if (!effects.isEmpty()) {
        RealMatrix earlier =
            MatrixUtils.createRealMatrix(effects.toArray(double[][]::new)).transpose();
        RealVector shares = new QRDecomposition(earlier).getSolver().solve(effect);
        if (earlier.operate(shares).getDistance(effect) < ROUNDING) {
          List<String> group = new ArrayList<>();
          IntStream.range(0, names.size())
              .filter(i -> Math.abs(shares.getEntry(i)) > 100 * ROUNDING)
              .forEach(i -> group.add(names.get(i)));
          group.add(model.constants.get(c));
          groups.add(group);
          continue;
        }
      }
      names.add(model.constants.get(c));
      effects.add(effect.toArray());
    }
    return groups;
  }

  private static RealVector effect(FreeModel model, int constant) {
    double step = STEP * model.size(constant);
    double[] up = model.changes(model.argument(constant), step);
    double[] down = model.changes(model.argument(constant), -step);
    Arrays.setAll(up, i -> Double.isFinite(up[i] - down[i]) ? up[i] - down[i] : 0);
    return MatrixUtils.createRealVector(up);
  }
}
