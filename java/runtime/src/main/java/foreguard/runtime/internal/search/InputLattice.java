package foreguard.runtime.internal.search;

import java.util.Random;

/** Fixed points in the unit box: a lattice, or for many inputs a part of one. */
final class InputLattice {
  private InputLattice() {}

  /** Returns points with {@code side} values along each input whose bounds differ. */
  static double[][] lattice(InputSpace space, int side, int most) {
    int count = (int) Math.min(most + 1, Math.pow(side, freeInputs(space)));
    boolean complete = count <= most;
    var random = new Random(0);
    double[][] points = new double[Math.min(count, most)][space.dimension()];
    for (int p = 0; p < points.length; p++) {
      int digits = p;
      for (int i = 0; i < space.dimension(); i++) {
        if (space.width(i) > 0) {
          points[p][i] = (complete ? digits % side : random.nextInt(side)) / (side - 1.0);
          digits /= side;
        }
      }
    }
    return points;
  }

  static int freeInputs(InputSpace space) {
    int free = 0;
    for (int i = 0; i < space.dimension(); i++) {
      free += space.width(i) > 0 ? 1 : 0;
    }
    return free;
  }
}
