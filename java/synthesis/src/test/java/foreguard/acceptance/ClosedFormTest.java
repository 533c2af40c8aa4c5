package foreguard.acceptance;

import static foreguard.Expr.abs;
import static foreguard.Expr.hypot;
import static foreguard.Expr.max;

import foreguard.Expr;
import foreguard.Model;
import foreguard.Models;
import foreguard.Problem;
import foreguard.Reach;
import foreguard.runtime.Axis;
import foreguard.runtime.BarrierTable;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Barriers known in continuous time. Where an example counts h only at its time nodes, that can
 * raise a value by as much as the score dips between two of them; each test states that bound.
 */
class ClosedFormTest {
  private static final Axis SIDE = Axis.of(-4, 4, 9);

  private static void assertMatches(Problem problem, double dip, ToDoubleFunction<double[]> exact) {
    BarrierTable table = Tables.of(problem);
    Tables.assertAtLeast(table, node -> exact.applyAsDouble(table.grid().state(node)));
    Tables.assertAtMost(table, node -> exact.applyAsDouble(table.grid().state(node)) + dip);
  }

  private static Problem.Builder avoid(Model model, Expr h, double clearance) {
    return Problem.of(model).constraint(h).terminalSet(h.atLeast(clearance)).reach(Reach.END);
  }

  @Test
  void aSingleIntegratorThatOutrunsGammaHasItsDistance() {
    Model model = Models.singleIntegrator(SIDE, SIDE, 2);
    Expr h = hypot(model.state("x"), model.state("y")).minus(3);

    assertMatches(
        avoid(model, h, 1).horizon(5, 10).gamma(2).build(), 0, p -> Math.hypot(p[0], p[1]) - 3);
  }

  @Test
  void aSingleIntegratorOutsideASquareHasItsConstraint() {
    Model model = Models.singleIntegrator(SIDE, SIDE, 1);
    Expr h = max(abs(model.state("x")), abs(model.state("y"))).minus(2);

    assertMatches(
        avoid(model, h, 1).horizon(5, 10).gamma(1).build(),
        0,
        p -> Math.max(Math.abs(p[0]), Math.abs(p[1])) - 2);
  }

  @ParameterizedTest
  @CsvSource({"0, 8", "0.7, 8", "0.7, 2.5"})
  void aDoubleIntegratorBrakesBeforeAWall(double gamma, double horizon) {
    double a = 1.5;
    Model.Builder model = Model.builder();
    Expr p = model.state("p", SIDE);
    Expr v = model.state("v", Axis.of(-3, 3, 13));
    model.rate(p, v).rate(v, model.input("u", -a, a));
    double step = horizon / 40;

    assertMatches(
        avoid(model.build(), p, -100)
            .terminalSet(v.atLeast(0))
            .horizon(horizon, 40)
            .gamma(gamma)
            .build(),
        a * step * step / 8,
        x -> {
          double t = Math.max(0, Math.min(horizon, (gamma - x[1]) / a));
          return x[0] + (x[1] - gamma) * t + a * t * t / 2;
        });
  }

  /** Near its closest approach d the car dips by at most (1 / d + 1 / rho) step² / 8. */
  @Test
  void aDubinsCarTurnsAway() {
    double rho = 1.25;
    Model model = Models.unicycle(Axis.of(2, 6, 5), SIDE, Axis.angle(13), 1, 1, 1 / rho);
    Expr h = hypot(model.state("x"), model.state("y")).minus(2);

    assertMatches(
        avoid(model, h, 1.1).horizon(8, 40).gamma(0).build(),
        (1 + 1 / rho) * 0.2 * 0.2 / 8,
        s -> {
          double distance = Math.hypot(s[0], s[1]);
          double along = s[0] * Math.cos(s[2]) + s[1] * Math.sin(s[2]);
          double across = Math.abs(s[0] * Math.sin(s[2]) - s[1] * Math.cos(s[2]));
          double toCentre = Math.sqrt(distance * distance + 2 * rho * across + rho * rho);
          return (along >= 0 ? distance : toCentre - rho) - 2;
        });
  }

  /** With x' = 1 at best and h = x below 0, the score (x0 + t)(1 + t) is least at -(x0 + 1) / 2. */
  @Test
  void aLinearAlphaWeighsLateViolationsMore() {
    Model.Builder model = Model.builder();
    Expr x = model.state("x", Axis.of(-5, 2, 15));
    model.rate(x, model.input("u", -1, 1));

    assertMatches(
        avoid(model.build(), x, 2).horizon(8, 32).alpha(h -> h).build(),
        0,
        s -> s[0] >= -1 ? s[0] : -(s[0] - 1) * (s[0] - 1) / 4);
  }
}
