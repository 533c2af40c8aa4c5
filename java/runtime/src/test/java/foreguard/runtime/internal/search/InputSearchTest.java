package foreguard.runtime.internal.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** Random sets that are not convex, against a dense search of the box. */
class InputSearchTest {
  /** Inside a ball (hard), outside a second, on either side of a ridge, and within a wedge. */
  private static final class Shapes implements Conditions {
    private final double[][] vectors = new double[5][];
    private final double[] offsets;

    Shapes(Random random, int inputs) {
      Arrays.setAll(vectors, i -> random.doubles(inputs, -1, 1).toArray());
      offsets = random.doubles(4).toArray();
    }

    @Override
    public int count() {
      return 4;
    }

    @Override
    public int hardCount() {
      return 1;
    }

    @Override
    public void evaluate(double[] u, double[] rows) {
      rows[0] = 0.5 + offsets[0] - Vectors.dot(u, u);
      rows[1] = Math.sqrt(squaredDistance(u, vectors[0])) - offsets[1];
      rows[2] = Math.max(Vectors.dot(vectors[1], u), Vectors.dot(vectors[2], u)) - offsets[2] / 2;
      rows[3] = Math.min(Vectors.dot(vectors[3], u), Vectors.dot(vectors[4], u)) + offsets[3];
    }
  }

  private static double squaredDistance(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += (a[i] - b[i]) * (a[i] - b[i]);
    }
    return sum;
  }

  private static boolean meets(Conditions conditions, double[] input, double[] rows) {
    conditions.evaluate(input, rows);
    return rows[0] >= 0 && rows[1] >= 0 && rows[2] >= 0 && rows[3] >= 0;
  }

  @Property(tries = 600, seed = "1")
  void isWithinOnePerCentOfADenseSearch(
      @ForAll @IntRange(min = 1, max = 4) int inputs, @ForAll long seed) {
    var random = new Random(seed);
    var shapes = new Shapes(random, inputs);
    double[] target = random.doubles(inputs, -1.5, 1.5).toArray();
    double[] low = new double[inputs];
    double[] high = new double[inputs];
    double[][] identity = new double[inputs][inputs];
    for (int i = 0; i < inputs; i++) {
      low[i] = -1;
      high[i] = 1;
      identity[i][i] = 1;
    }
    double[] found = new double[inputs];
    double[] rows = new double[4];
    boolean feasible =
        new InputSearch(new InputSpace(low, high, identity), shapes, 4)
            .solve(target, new double[inputs], found);
    assertThat(meets(shapes, found, rows)).isEqualTo(feasible);
    assertThat(rows[0]).isNotNegative();

    double dense = Double.POSITIVE_INFINITY;
    double[] sample = new double[inputs];
    for (int k = 0; k < 40_000; k++) {
      Arrays.setAll(sample, i -> 2 * random.nextDouble() - 1);
      if (squaredDistance(sample, target) < dense && meets(shapes, sample, rows)) {
        dense = squaredDistance(sample, target);
      }
    }
    assertThat(feasible ? squaredDistance(found, target) : Double.POSITIVE_INFINITY)
        .isLessThanOrEqualTo(1.01 * dense);
  }
}
