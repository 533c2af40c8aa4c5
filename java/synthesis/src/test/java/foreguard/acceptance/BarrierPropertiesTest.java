package foreguard.acceptance;

import static foreguard.Expr.hypot;
import static org.assertj.core.api.Assertions.assertThat;

import foreguard.Expr;
import foreguard.Model;
import foreguard.Models;
import foreguard.Problem;
import foreguard.Reach;
import foreguard.TerminalSets;
import foreguard.runtime.Axis;
import foreguard.runtime.BarrierTable;
import java.util.Random;
import java.util.stream.LongStream;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;

/**
 * What the theory says of the optimum of the discrete problem, on random unicycles that meet its
 * assumptions.
 */
@PropertyDefaults(tries = 4, shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE)
class BarrierPropertiesTest {
  private static final double DELTA = 3;
  private static final double HORIZON = 10;
  private static final double LONGER_HORIZON = 14;
  private static final int STEPS = 20;
  private static final int LONGER_STEPS = 28;

  /** F is invariant, and gamma is below delta over the longer horizon. */
  private static Problem.Builder unicycle(long seed, double inputWidening) {
    Random random = new Random(seed);
    Axis side = Axis.of(-random.nextDouble(4, 6), random.nextDouble(4, 6), 7);
    Model model =
        Models.unicycle(
            side,
            side,
            Axis.angle(9),
            random.nextDouble(0.5, 1.2) / inputWidening,
            random.nextDouble(1.5, 2.5) * inputWidening,
            random.nextDouble(0.6, 1.2) * inputWidening);
    Expr x = model.state("x");
    Expr y = model.state("y");
    Expr h = hypot(x, y).minus(random.nextDouble(1, 3));
    return Problem.of(model)
        .constraint(h)
        .terminalSet(h.atLeast(DELTA), TerminalSets.headingAway(x, y, model.state("psi")))
        .reach(Reach.END)
        .horizon(HORIZON, STEPS)
        .checksPerStep(1)
        .delta(DELTA)
        .gamma(random.nextDouble(DELTA / LONGER_HORIZON));
  }

  @Property(seed = "1")
  void theBarrierIsFiniteAndNeverAboveTheConstraint(@ForAll long seed) {
    Problem problem = unicycle(seed, 1).build();
    BarrierTable table = Tables.of(problem);
    WitnessOracle oracle = new WitnessOracle(problem);

    Tables.assertAtLeast(table, node -> -Double.MAX_VALUE);
    Tables.assertAtMost(table, node -> oracle.constraint(table.grid().state(node)));
  }

  @Property(seed = "2")
  void theSafeSetDoesNotShrinkWithTheHorizon(@ForAll long seed) {
    BarrierTable shorter = Tables.of(unicycle(seed, 1).build());
    BarrierTable longer =
        Tables.of(unicycle(seed, 1).horizon(LONGER_HORIZON, LONGER_STEPS).build());

    assertThat(LongStream.range(0, shorter.grid().size())).anyMatch(n -> shorter.nodeValue(n) > 0);
    Tables.assertAtLeast(longer, node -> Math.min(Tables.TOLERANCE, shorter.nodeValue(node)));
  }

  @Property(seed = "3")
  void aSaturatedTableIsTheSaturationOfThePlainOne(@ForAll long seed, @ForAll boolean withAlpha) {
    Problem.Builder builder = unicycle(seed, 1);
    if (withAlpha) {
      builder.alpha(h -> h.times(0.5));
    }
    BarrierTable plain = Tables.of(builder.build());
    Problem saturated = builder.saturate(true).build();
    double level = withAlpha ? DELTA : DELTA - saturated.gamma() * HORIZON;

    Tables.assertSame(Tables.of(saturated), node -> Math.min(plain.nodeValue(node), level));
  }

  @Property(seed = "4")
  void reachingAtAnyTimeIsNeverBelowReachingAtTheEnd(@ForAll long seed) {
    Problem.Builder builder = unicycle(seed, 1).horizon(6, 15);
    BarrierTable end = Tables.of(builder.build());

    Tables.assertAtLeast(Tables.of(builder.reach(Reach.ANY).build()), end::nodeValue);
  }

  @Property(seed = "5")
  void widerInputBoundsNeverLowerTheBarrier(@ForAll long seed) {
    BarrierTable narrow = Tables.of(unicycle(seed, 1).build());

    Tables.assertAtLeast(Tables.of(unicycle(seed, 1.1).build()), narrow::nodeValue);
  }
}
