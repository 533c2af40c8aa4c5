package foreguard.internal.chart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.geom.PathIterator;
import java.util.function.DoubleBinaryOperator;
import org.jfree.data.Range;
import org.junit.jupiter.api.Test;

class ContourTest {
  private static Contour contour(DoubleBinaryOperator function) {
    return new Contour(
        new Field(
            Field.linspace(new Range(-2, 2), 41), Field.linspace(new Range(-3, 3), 51), function),
        0);
  }

  @Test
  void aCircleIsOneCurveOfTheRightRadius() {
    int curves = 0;
    double[] point = new double[6];
    PathIterator path = contour((x, y) -> Math.hypot(x, y) - 1.3).edge().getPathIterator(null);
    for (; !path.isDone(); path.next()) {
      curves += path.currentSegment(point) == PathIterator.SEG_MOVETO ? 1 : 0;
      assertThat(Math.hypot(point[0], point[1])).isCloseTo(1.3, within(0.005));
    }
    assertThat(curves).isEqualTo(1);
  }

  @Test
  void theRegionHoldsTheHighSideButNoHole() {
    var region = contour((x, y) -> y > 2 ? Double.NEGATIVE_INFINITY : x - 0.25).region();
    assertThat(region.contains(0.27, 0.01)).isTrue();
    assertThat(region.contains(0.23, 0.01)).isFalse();
    assertThat(region.contains(1, 2.5)).isFalse();
  }
}
