package foreguard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import foreguard.internal.expr.Nodes;
import foreguard.internal.expr.Parser;
import foreguard.internal.expr.Scope;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.tape.TapeFunction;
import foreguard.testing.Fixtures;
import foreguard.testing.Polygons;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ShapeTest {
  private static final double[] KITE = {1.5, 0, 0, 0.7, -0.5, 0, 0, -0.7};
  private static final double[] CLOCKWISE_WEDGE = {0.2, 0.1, 0.4, 1.3, 2, -0.3};
  private static final Expr ZERO = Expr.of(0);

  private final Random random = new Random(1);

  private double[] pose() {
    return random.doubles(3, -3, 3).toArray();
  }

  private static Shape shape(double[] pose, double[] corners) {
    Expr[] at = Arrays.stream(pose).mapToObj(Expr::of).toArray(Expr[]::new);
    return corners.length == 0
        ? Shape.rectangle(at[0], at[1], at[2], 2.4, 1)
        : Shape.polygon(at[0], at[1], at[2], corners);
  }

  private static double[][] corners(double[] pose, double[] corners) {
    return corners.length == 0
        ? Polygons.rectangle(pose[0], pose[1], pose[2], 2.4, 1)
        : Polygons.placed(pose[0], pose[1], pose[2], corners);
  }

  private static double gap(Shape one, Shape other) {
    return Nodes.evaluate(one.gap(other).node(), Map.of());
  }

  @Test
  void shapesWithEdgesHaveTheSignOfTheirDistanceAndNeverMore() {
    double[][] kinds = {{}, KITE, CLOCKWISE_WEDGE};
    int exact = 0;
    for (int n = 0; n < 900; n++) {
      double[] p = pose();
      double[] q = pose();
      double gap = gap(shape(p, kinds[n % 3]), shape(q, kinds[n / 3 % 3]));
      double truth = Polygons.distance(corners(p, kinds[n % 3]), corners(q, kinds[n / 3 % 3]));
      assertThat(gap < 0).isEqualTo(truth < 0);
      assertThat(gap).isLessThanOrEqualTo(Math.max(0, truth) + 1e-12);
      assertThat(Math.max(0, gap)).isGreaterThanOrEqualTo(0.965 * truth);
      exact += Math.abs(gap - truth) < 1e-12 ? 1 : 0;
    }
    assertThat(exact).isGreaterThan(200);
  }

  @Test
  void aDiscIsExactButRoundThePolygonsCorners() {
    for (int n = 0; n < 300; n++) {
      double[] p = pose();
      double[] q = pose();
      Shape disc = Shape.disc(Expr.of(p[0]), Expr.of(p[1]), 0.4);
      assertThat(gap(disc, Shape.disc(Expr.of(q[0]), Expr.of(q[1]), 1)))
          .isCloseTo(Math.hypot(p[0] - q[0], p[1] - q[1]) - 1.4, within(1e-12));
      assertThat(gap(disc, shape(q, new double[0])))
          .isCloseTo(Polygons.distance(p, corners(q, new double[0])) - 0.4, within(1e-12));
      double truth = Polygons.distance(p, corners(q, CLOCKWISE_WEDGE));
      assertThat(gap(shape(q, CLOCKWISE_WEDGE), disc) + 0.4)
          .isBetween(truth - 0.005 * Math.abs(truth), truth + 1e-12);
    }
  }

  @Test
  void aFileSpellsTheSameGapsAndTheShelfsOwn() {
    Problem shelf = Problem.load(Fixtures.example("world/shelf.yaml"));
    String line = "gap(rectangle(x, y, psi, 2*L, 2*W), rectangle(0, 0, 0, 2*A, 2*B))";
    Problem brief = Problem.load(Fixtures.example("world/shelf.yaml"), Map.of("let.gap", line));
    Problem rewritten = Problem.parse(brief.toBuilder().build().text());
    for (int n = 0; n < 100; n++) {
      double[] p = pose();
      var state = Map.of("x", p[0], "y", p[1], "psi", p[2], "v", 0.5);
      // The shelf's own formula tries only the edges' normals, which falls short between corners.
      double own = Nodes.evaluate(shelf.constraint().node(), state);
      assertThat(Nodes.evaluate(rewritten.constraint().node(), state))
          .isBetween(own - 1e-12, Math.max(own, Math.sqrt(2) * own) + 1e-12);
    }
    assertThat(
            Parser.number("gap(disc(4, 0, 1), polygon(0, 0, 0, 1, -1, 1, 1, -1, 0))", new Scope()))
        .isCloseTo(2, within(1e-12));
  }

  @Test
  void anOutlineOnAMapKeepsItsSymmetryItsHeadingAndItsText() {
    Problem cart = Problem.load(Fixtures.example("world/cart.yaml"));
    Expr[] at = cart.model().states().toArray(Expr[]::new);
    var room = OccupancyMap.of("room", new byte[80 * 80], 80, 0.125, -5, -5, 0);
    double[] fork = {-1, -0.5, 1, -0.5, 1, -0.2, 0, -0.2, 0, 0.2, 1, 0.2, 1, 0.5, -1, 0.5};
    for (Shape body :
        List.of(
            Shape.rectangle(at[0], at[1], at[2], 0.6, 0.45),
            Shape.polygon(at[0], at[1], at[2], fork))) {
      Expr h = Expr.min(body.gap(room), body.gap(Shape.disc(ZERO, ZERO, 1)));
      Problem problem = Problem.parse(cart.toBuilder().constraint(h).build().text());
      assertThat(problem.constraint().node()).isEqualTo(h.node());
      assertThat(problem.maps()).containsExactly(room);
      var tape =
          new TapeFunction(Tapes.compile(cart.model().definition().states(), List.of(h.node())));
      for (int n = 0; n < 200; n++) {
        double[] p = random.doubles(3, -5, 5).toArray();
        assertThat(tape.least(p[0], p[1], p[2], 0))
            .isCloseTo(tape.least(p[0], -p[1], -p[2], 0), within(1e-9));
      }
    }
  }

  @Test
  void aSolidKnowsItsDistanceToOthersAndToAFence() {
    Map.of(
            "gap(box(0, 0, 0, 2, 2, 2), box(5, 6, 1, 2, 2, 2))", 5.0,
            "gap(sphere(0, 0, 0.5, 1), box(0, 0, 0, 4, 4, 2))", -1.5,
            "gap(sphere(1, 2, 2, 1), sphere(0, 0, 0, 0.5))", 1.5,
            "gap(sphere(1, 2, 2, 1), outside(sphere(0, 0, 0, 5)))", 1.0,
            "gap(box(0, -1, 1, 2, 2, 2), outside(sphere(0, 0, 0, 5)))", 2.0,
            "gap(outside(box(0, 0, 0, 8, 8, 6)), sphere(1, 1, -1, 0.5))", 1.5)
        .forEach(
            (text, gap) ->
                assertThat(Parser.number(text, new Scope())).isCloseTo(gap, within(1e-12)));
  }

  @Test
  void aPolygonMayRepeatCornersAndHasNoSeamForAPoint() {
    String l = "polygon(0, 0, 0, 0, 0, 2, 0, 4, 0, 4, 2, 4, 2, 2, 2, 2, 4, 0, 4, 0, 0)";
    assertThat(Parser.number("gap(disc(1, 1, 0), " + l + ")", new Scope())).isBetween(-2.1, -1.0);
    assertThat(Parser.number("gap(disc(3, 3, 0), outside(" + l + "))", new Scope()))
        .isBetween(-2.1, -1.0);
  }

  @Test
  void badShapesAreExplained() {
    Map.of(
            "gap(disc(x, 0, 1))", "a , is missing; write gap(SHAPE, SHAPE)",
            "gap(x, disc(0, 0, 1))", "'x' is not a shape",
            "disc(x, 0, 1)", "a shape is not a number",
            "gap(disc(x, 0, 1), sphere(0, 0, 0, 1))", "in the plane and the other in space",
            "gap(outside(disc(x, 0, 1)), outside(disc(0, 0, 1)))", "neither side",
            "gap(disc(x, 0, 1), polygon(0, 0, 0, 0, 0, 2, 2, 1, 1))", "has no area",
            "gap(disc(x, 0), disc(0, 0, 1))", "disc has 2 arguments",
            "gap(disc(0, 0, x), disc(0, 0, 1))", "size depends on x",
            "gap(disc(x, 0, -1), disc(0, 0, 1))", "radius is negative",
            "gap(disc(x, 0, 1), polygon(0, 0, 0, 1, 2))", "3 to 32 corners")
        .forEach(
            (text, message) ->
                assertThatThrownBy(() -> Problem.parse(Fixtures.DISC, Map.of("constraint", text)))
                    .isInstanceOf(InvalidInputException.class)
                    .hasMessageContaining(message));
    assertThatThrownBy(() -> Shape.polygon(ZERO, ZERO, ZERO, 0, 0, 2, 0, 0, 2, 2, 2))
        .hasMessageContaining("crosses or touches itself");
  }
}
