package foreguard.runtime.internal.filter;

import static foreguard.runtime.ClosedForms.DISC;
import static org.assertj.core.api.Assertions.assertThat;

import foreguard.runtime.Alpha;
import foreguard.runtime.Barrier;
import foreguard.runtime.SafetyFilter;
import foreguard.runtime.internal.constraint.Constraint;
import foreguard.runtime.internal.constraint.Obstacle;
import foreguard.runtime.internal.constraint.Shift;
import foreguard.runtime.internal.geometry.ObstacleFrame;
import foreguard.runtime.internal.value.PlacedBarrier;
import foreguard.runtime.internal.value.ValueFunction;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

/** The example in docs/internals/filter-step.md: a constraint that only the filter knows of. */
class NewConstraintTest {
  private static final List<String> STATES = List.of("x", "y");
  private static final double RADIUS = 0.3;

  /** Stay a radius away from every point. With no barrier of its own, h also serves as H. */
  private record Points(List<double[]> points) implements Constraint, ValueFunction {
    @Override
    public double value(double[] state) {
      return lowerBound(state, state);
    }

    @Override
    public double lowerBound(double[] low, double[] high) {
      double least = 1e3; // Large and finite, if there are no points.
      for (double[] point : points) {
        double x = Math.max(0, Math.max(low[0] - point[0], point[0] - high[0]));
        double y = Math.max(0, Math.max(low[1] - point[1], point[1] - high[1]));
        least = Math.min(least, Math.hypot(x, y) - RADIUS);
      }
      return least;
    }

    @Override
    public Estimate estimate(double[] state, boolean[] open) {
      var estimate = new Estimate(); // The product would keep one, as a step may not allocate.
      estimate.value = estimate.atEdge = value(state);
      return estimate;
    }
  }

  private final TableFilter filter = (TableFilter) SafetyFilter.builder(DISC).build();
  private final Points points =
      new Points(List.of(new double[] {-8, 0.1}, new double[] {-8, -0.1}));

  private void addPoints() {
    DoubleUnaryOperator alpha = Alpha.linear(filter.slope());
    var obstacle = new Obstacle(points, new ObstacleFrame(STATES, STATES), new Shift(alpha));
    filter.filterState.add(new PlacedBarrier(points, obstacle), alpha);
  }

  /** Drives east through the points' place, and returns the least distance beyond the radius. */
  private double leastClearance() {
    double[] state = {-10, 0};
    double[] input = new double[2];
    double least = Double.POSITIVE_INFINITY;
    filter.reset();
    for (int k = 0; k < 150; k++) {
      assertThat(filter.step(0.02 * k, state, new double[] {2, 0}, input).isSafe()).isTrue();
      state[0] += 0.02 * input[0];
      state[1] += 0.02 * input[1];
      least = Math.min(least, points.value(state));
    }
    return least;
  }

  @Test
  void theStepKeepsItWithoutAnyChange() {
    filter.add(DISC).at("x", 0).at("y", 0);
    assertThat(leastClearance()).isNegative();
    addPoints();
    assertThat(leastClearance()).isBetween(0.0, 0.5);
  }

  @Test
  void aTablesBarrierIsNotMistakenForIt() {
    addPoints();
    Barrier disc = filter.add(DISC).at("x", 0).at("y", 0);
    filter.step(0, new double[] {-4.2, 0}, new double[] {2, 0}, new double[2]);
    assertThat(filter.bindingBarrier()).contains(disc);

    filter.remove(disc);
    assertThat(leastClearance()).isNotNegative();
    assertThat(filter.bindingBarrier()).isEmpty();
  }
}
