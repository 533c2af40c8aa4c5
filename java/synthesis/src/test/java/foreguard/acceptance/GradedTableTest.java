package foreguard.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import foreguard.Expr;
import foreguard.Model;
import foreguard.OccupancyMap;
import foreguard.Problem;
import foreguard.internal.solver.Grading;
import foreguard.runtime.Axis;
import foreguard.runtime.BarrierTable;
import java.util.function.LongToDoubleFunction;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** What a large table on a map gives up, against a closed form. */
class GradedTableTest {
  /** A clip lets it brake at 1 before the map's rim at x = 10, so H = 7.5 - x - v^2 / 2. */
  private static Problem.Builder braking() {
    Model.Builder model = Model.builder();
    Expr x = model.state("x", Axis.of(5.5, 7.9, 200));
    Expr v = model.state("v", Axis.of(0, 2, 51));
    Expr a = model.input("a", -3, 3);
    model.rate(x, v);
    model.rate(v, Expr.max(Expr.of(-1), Expr.min(Expr.of(1), a)));
    OccupancyMap room = OccupancyMap.of("room", new byte[100 * 200], 100, 0.1, 0, 0, 0);
    return Problem.of(model.build())
        .constraint(room.distance(x, Expr.of(10)).minus(2.5))
        .terminalSet(v.atMost(0))
        .horizon(3, 10)
        .gamma(0);
  }

  @Test
  void noValueIsTooHighAndOnlyThoseFarFromTheEdgeAreLower() {
    BarrierTable table = Tables.of(braking().build());
    LongToDoubleFunction exact =
        node -> {
          double[] state = table.grid().state(node);
          return 7.5 - state[0] - state[1] * state[1] / 2;
        };

    Tables.assertAtMost(table, node -> exact.applyAsDouble(node) + 2e-5);
    Tables.assertAtLeast(
        table,
        node -> {
          double value = exact.applyAsDouble(node);
          return value - (value > 0 ? 0.15 : 0.5) * Math.max(0, Math.abs(value) - 0.1);
        });
    assertThat(LongStream.range(0, table.grid().size()).mapToDouble(exact).boxed())
        .as("the grid covers the edge, and both sides of it")
        .anyMatch(value -> Math.abs(value) < 0.01)
        .anyMatch(value -> value > 1)
        .anyMatch(value -> value < -1);
  }

  @Test
  void effortAndAFinerToleranceTakeTheGradeBack() {
    double usual = Grading.of(braking().build().definition(), 20_000).grade();

    assertThat(usual).isPositive();
    assertThat(Grading.of(braking().effort(4).build().definition(), 20_000).grade())
        .isEqualTo(usual / 4);
    assertThat(Grading.of(braking().tolerance(0).build().definition(), 20_000))
        .isEqualTo(Grading.NONE);
  }
}
