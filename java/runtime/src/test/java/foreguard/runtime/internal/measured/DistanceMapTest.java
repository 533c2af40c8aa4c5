package foreguard.runtime.internal.measured;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.BitSet;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class DistanceMapTest {
  /** From nearly empty to nearly full, with lone cells of either kind. */
  private static DistanceMap randomMap(Random random) {
    int width = 1 + random.nextInt(30);
    int height = 1 + random.nextInt(30);
    double share = new double[] {0, 0.01, 0.1, 0.5, 0.9, 0.99}[random.nextInt(6)];
    var free = new BitSet();
    for (int at = 0; at < width * height; at++) {
      free.set(at, random.nextDouble() >= share);
    }
    free.set(random.nextInt(width * height));
    double yaw = random.nextBoolean() ? 0 : random.nextDouble(-4, 4);
    var frame =
        new MapFrame(random.nextDouble(0.01, 2), random.nextGaussian(), random.nextGaussian(), yaw);
    return new DistanceMap("m", new Cells(width, height, free), frame);
  }

  /** Often on a line between cells, or midway between two, and sometimes beyond the map. */
  private static double randomPlace(Random random, int cells) {
    double reach = random.nextInt(4) == 0 ? 20 : 0;
    double place = random.nextDouble(-reach, cells + reach);
    return random.nextInt(3) == 0 ? Math.rint(2 * place) / 2 : place;
  }

  private static double[] inWorld(MapFrame frame, double u, double v) {
    double cos = Math.cos(frame.yaw()) * frame.resolution();
    double sin = Math.sin(frame.yaw()) * frame.resolution();
    return new double[] {frame.x() + cos * u - sin * v, frame.y() + sin * u + cos * v};
  }

  private static double bruteForce(Cells cells, double u, double v) {
    double toFree = Double.POSITIVE_INFINITY;
    double toRest =
        Math.max(0, Math.min(Math.min(u, cells.width() - u), Math.min(v, cells.height() - v)));
    for (int at = 0; at < cells.width() * cells.height(); at++) {
      int row = at / cells.width();
      double across = Math.max(0, Math.abs(u - at % cells.width() - 0.5) - 0.5);
      double up = Math.max(0, Math.abs(v - row - 0.5) - 0.5);
      double distance = Math.sqrt(across * across + up * up);
      toFree = cells.free().get(at) ? Math.min(toFree, distance) : toFree;
      toRest = cells.free().get(at) ? toRest : Math.min(toRest, distance);
    }
    return toRest - toFree;
  }

  @Property(tries = 400, seed = "1")
  void isNeverAboveBruteForceAndLessThanACellBelow(@ForAll long seed) {
    var random = new Random(seed);
    DistanceMap map = randomMap(random);
    double side = map.frame().resolution();
    for (int i = 0; i < 150; i++) {
      double u = randomPlace(random, map.cells().width());
      double v = randomPlace(random, map.cells().height());
      double[] point = inWorld(map.frame(), u, v);
      double exact = bruteForce(map.cells(), u, v);
      double allowed = exact < 0 ? 0.95 : exact <= 1 ? 1e-6 : 0.71;
      assertThat(map.at(point[0], point[1])).isBetween((exact - allowed) * side, exact * side);
    }
  }

  @Property(tries = 400, seed = "2")
  void boundsHoldOnBoxesOfEverySize(@ForAll long seed) {
    var random = new Random(seed);
    DistanceMap map = randomMap(random);
    double[] range = new double[2];
    for (int i = 0; i < 40; i++) {
      double[] low =
          inWorld(
              map.frame(),
              randomPlace(random, map.cells().width()),
              randomPlace(random, map.cells().height()));
      double width = map.frame().resolution() * Math.pow(10, random.nextDouble(-3, 1.5));
      double height = random.nextInt(4) == 0 ? 0 : width * random.nextDouble(2);
      map.bound(low[0], low[0] + width, low[1], low[1] + height, range);
      double least = Double.POSITIVE_INFINITY;
      double most = Double.NEGATIVE_INFINITY;
      for (int k = 0; k < 81; k++) {
        int row = k / 9;
        double value = map.at(low[0] + width * (k % 9) / 8, low[1] + height * row / 8);
        least = Math.min(least, value);
        most = Math.max(most, value);
      }
      assertThat(least).isBetween(range[0] - 1e-11, range[0] + 2.2 * (width + height));
      assertThat(most).isLessThanOrEqualTo(range[1] + 1e-11);
    }
  }

  @Test
  void aLongBoxInAnAisleLosesNextToNothing() {
    var free = new BitSet();
    free.set(0, 200 * 20);
    var aisle = new DistanceMap("m", new Cells(200, 20, free), new MapFrame(0.05, 0, 0, 0));
    double[] range = new double[2];
    aisle.bound(3, 5, 0.31, 0.32, range);
    assertThat(range[0]).isBetween(0.3075, 0.31);
    aisle.bound(3, 3, 0.31, 0.31, range);
    assertThat(range[0]).isCloseTo(aisle.at(3, 0.31), within(1e-15));
    assertThat(aisle.at(Double.NaN, 0)).isNaN();
    assertThat(aisle.at(-1e12, 0.5)).isCloseTo(-1e12, within(1.0));
  }

  @Test
  void theLongestSideDoesNotOverflow() {
    var free = new BitSet();
    free.set(0);
    var strip = new DistanceMap("m", new Cells(16_384, 2, free), new MapFrame(1, 0, 0, 0));
    assertThat(strip.at(16_384, 1)).isBetween(-16_384.0, -16_383.0);
  }

  @Test
  void aCurveIsStraightBetweenItsPointsAndLevelBeyond() {
    var curve = new Curve("c", new double[] {-1, 0, 2}, new double[] {3, 5, 1});
    assertThat(new double[] {curve.at(-9, 0), curve.at(-0.0, 0), curve.at(1.5, 0), curve.at(9, 0)})
        .containsExactly(3, 5, 2, 1);
    assertThat(curve.at(Double.NaN, 0)).isNaN();
    double[] range = new double[2];
    curve.bound(-0.5, 1.5, 0, 0, range);
    assertThat(range).containsExactly(2, 5);
  }
}
