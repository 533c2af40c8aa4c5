package foreguard.internal.symbolic;

import static foreguard.Expr.abs;
import static foreguard.Expr.hypot;
import static foreguard.Expr.max;
import static foreguard.Expr.min;
import static foreguard.internal.symbolic.RandomExpressions.X;
import static foreguard.internal.symbolic.RandomExpressions.Y;
import static foreguard.internal.symbolic.RandomExpressions.Z;
import static foreguard.internal.symbolic.RandomExpressions.evaluate;
import static foreguard.internal.symbolic.RandomExpressions.interpret;
import static foreguard.internal.symbolic.RandomExpressions.lower;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import foreguard.Expr;
import foreguard.Shape;
import foreguard.internal.symbolic.Lowering.Mode;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class PiecesTest {
  private static final Expr ZERO = Expr.of(0);

  @Property(tries = 1500, seed = "4")
  void theLeastRowIsTheExpression(@ForAll long seed) {
    var random = new Random(seed);
    Expr expr = RandomExpressions.draw(random, 10, 1).get(0);
    double[] point = RandomExpressions.point(random);
    assertEquals(
        interpret(expr, point), Arrays.stream(rows(expr, point)).min().orElseThrow(), 0.02);
  }

  /** A concave kink at 0 would give a second difference of about minus the step. */
  @Property(tries = 1500, seed = "5")
  void noRowHasAConcaveKink(@ForAll long seed) {
    var random = new Random(seed);
    Expr expr = RandomExpressions.draw(random, 8, 1).get(0);
    double[] step = random.doubles(3, -1e-7, 1e-7).toArray();
    double[] here = rows(expr, 0, 0, 0);
    double[] ahead = rows(expr, step);
    double[] behind = rows(expr, -step[0], -step[1], -step[2]);
    for (int row = 0; row < here.length; row++) {
      assertTrue(ahead[row] + behind[row] - 2 * here[row] > -1e-9, expr::toString);
    }
  }

  @Test
  void concaveKinksAreSplitExactly() {
    assertExact(
        5, min(hypot(X, Y).minus(9), abs(X).negate().plus(2).times(20), max(Y, Z).negate()));
    assertExact(4, abs(X).plus(abs(Y)).dividedBy(-3));
    assertExact(2, Expr.exp(abs(X)).negate());
    assertExact(2, Expr.sqrt(min(X.plus(3), Y.plus(3))));
    assertExact(2, min(X, Y).times(Z.pow(2).plus(1)));
  }

  @Test
  void convexKinksStayAndAreDistributed() {
    assertExact(1, max(abs(X).minus(1), abs(Y).minus(2)));
    assertExact(2, max(min(X, Y), Z));
    assertExact(2, abs(abs(X).minus(1)));
  }

  @Test
  void aKinkThatRecursIsSplitOnce() {
    Expr c = abs(Expr.cos(Z));
    Expr s = abs(Expr.sin(Z));
    Expr alongX = abs(X).minus(c.times(0.5)).minus(s.times(0.3));
    Expr alongY = abs(Y).minus(s.times(0.5)).minus(c.times(0.3));
    Expr across = abs(X.plus(Y)).minus(c.times(1.2)).minus(s.times(0.7));
    assertExact(4, max(max(alongX, alongY), across));
    assertExact(2, max(min(X, Y).plus(Z), min(X, Y).times(2)));
  }

  @Test
  void theSignedDistanceToABoxIsExact() {
    Expr dx = abs(X).minus(1);
    Expr dy = abs(Y).minus(0.5);
    assertExact(2, hypot(max(dx, ZERO), max(dy, ZERO)).plus(min(max(dx, dy), ZERO)));
  }

  @Test
  void aListOfObstaclesIsNeverCapped() {
    Expr nearest = hypot(X, Y);
    for (int i = 1; i < 200; i++) {
      nearest = min(nearest, hypot(X.minus(i), Y));
    }
    assertExact(200, nearest.minus(1));
  }

  @Test
  void rowsPastTheCapAreRoundedDown() {
    Expr sum = ZERO;
    for (int i = 0; i < 12; i++) {
      sum = sum.minus(abs(X.minus(Y.times(i))));
    }
    double[] rows = rows(sum, 0, 0, 0);
    double least = Arrays.stream(rows).min().orElseThrow();
    assertTrue(rows.length <= 64 && least < 0 && least > -0.012);
  }

  private static void assertExact(int rowCount, Expr expr) {
    var random = new Random(6);
    for (int i = 0; i < 20; i++) {
      double[] point = i == 0 ? new double[3] : RandomExpressions.point(random);
      double[] rows = rows(expr, point);
      assertEquals(rowCount, rows.length);
      assertEquals(interpret(expr, point), Arrays.stream(rows).min().orElseThrow(), 1e-8);
    }
  }

  @Test
  void theGapBetweenTwoShapesWithCornersIsOneRow() {
    Shape cart = Shape.rectangle(X, ZERO, Y, 1, 0.6);
    Shape wedge = Shape.polygon(ZERO, ZERO, ZERO, -1, -0.7, 1.4, 0, -1, 0.7);
    for (Shape other : List.of(wedge, Shape.rectangle(ZERO, ZERO, ZERO, 2.8, 1))) {
      double[] rows = rows(cart.gap(other), 3, 0, 0);
      assertEquals(1, rows.length);
      assertEquals(1.0995, rows[0], 0.0005);
    }
  }

  private static double[] rows(Expr expr, double... point) {
    var graph = new Graph();
    int node = lower(graph, List.of(expr), Mode.SOLVER)[0];
    return evaluate(graph, Pieces.split(graph, node), point);
  }
}
