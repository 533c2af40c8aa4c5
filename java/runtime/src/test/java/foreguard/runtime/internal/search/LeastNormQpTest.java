package foreguard.runtime.internal.search;

import static foreguard.runtime.internal.search.Vectors.dot;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class LeastNormQpTest {
  /** Hildreth's method: slow, and unrelated to an active set. */
  private static double[] byCoordinateAscent(double[][] normals, double[] bounds) {
    double[] z = new double[normals[0].length];
    double[] multipliers = new double[bounds.length];
    for (int sweep = 0; sweep < 20_000; sweep++) {
      for (int row = 0; row < bounds.length; row++) {
        double step = (bounds[row] - dot(normals[row], z)) / dot(normals[row], normals[row]);
        step = Math.max(step, -multipliers[row]);
        multipliers[row] += step;
        Vectors.addMultiple(z, step, normals[row]);
      }
    }
    return z;
  }

  @Property(tries = 200, seed = "1")
  void agreesWithCoordinateAscent(
      @ForAll @IntRange(min = 1, max = 5) int dimension, @ForAll long seed) {
    var random = new Random(seed);
    double[] feasible = random.doubles(dimension, -3, 3).toArray();
    double[][] normals = new double[12][];
    double[] bounds = new double[12];
    var qp = new LeastNormQp(dimension, 12);
    for (int row = 0; row < 12; row++) {
      normals[row] = row % 4 == 3 ? normals[0] : random.doubles(dimension, -1, 1).toArray();
      bounds[row] = dot(normals[row], feasible) - random.nextDouble();
      qp.add(normals[row], bounds[row], true);
    }
    assertThat(qp.solve(0, 0)).isTrue();
    assertThat(qp.relaxation()).isZero();
    assertThat(qp.solution()).containsExactly(byCoordinateAscent(normals, bounds), within(1e-6));
  }

  @Test
  void relaxesSoftRowsEquallyAndHardRowsNever() {
    var qp = new LeastNormQp(2, 4);
    qp.add(new double[] {2, 0}, 4, true);
    qp.add(new double[] {-1, 0}, 1, true);
    qp.add(new double[] {0, 1}, 3, false);
    assertThat(qp.solve(0, 0)).isTrue();
    assertThat(qp.relaxation()).isCloseTo(2, within(1e-6));
    assertThat(qp.solution()).containsExactly(new double[] {1, 3}, within(1e-6));

    qp.add(new double[] {0, -1}, 0, false);
    assertThat(qp.solve(0, 0)).isFalse();
  }
}
