package foreguard.runtime.internal.filter;

import static foreguard.runtime.ClosedForms.DUBINS;
import static foreguard.runtime.ClosedForms.RADIUS;
import static java.util.Optional.empty;
import static org.assertj.core.api.Assertions.assertThat;

import foreguard.runtime.BarrierTable;
import foreguard.runtime.ClosedForms;
import foreguard.runtime.SafetyFilter;
import foreguard.runtime.internal.geometry.Geometry;
import foreguard.runtime.internal.model.ModelTapes;
import foreguard.runtime.internal.model.Uncertainty;
import foreguard.runtime.internal.table.GridTable;
import foreguard.runtime.internal.verifier.Plan;
import foreguard.runtime.internal.verifier.PlanVerifier;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/**
 * A car with a noisy sensor circles a pin. Its committed tube is clear as a lap, but the box around
 * that lap is not. So the tube may be resumed only until an obstacle changes.
 */
class CommittedLapTest {
  private static final BarrierTable CAR = noisyCar();
  private static final SafetyFilter MODEL = SafetyFilter.builder(CAR).build();

  private static BarrierTable noisyCar() {
    ModelTapes exact = GridTable.dataOf(DUBINS).plant().orElseThrow();
    var noise = new Uncertainty(List.of(), empty(), List.of(1e-3, 1e-3, 0.0), exact.dynamics());
    var system =
        new ModelTapes(
            exact.inputs(),
            exact.dynamics(),
            exact.inputConstraints(),
            exact.constraint(),
            empty(),
            exact.gamma(),
            empty(),
            empty(),
            empty(),
            Optional.of(noise));
    return ClosedForms.fill(DUBINS.grid(), DUBINS::value)
        .build("name: car\n", Optional.of(system), Geometry.PLAIN);
  }

  private static boolean resumesAfter(Consumer<SafetyFilter> change) {
    var filter = (TableFilter) MODEL.copy();
    // The tightest circles have a radius of 1.11, to either side.
    for (int side : new int[] {-1, 1}) {
      filter.add(CAR).shift(RADIUS - 0.05).at("y", 1.11 * side);
    }
    PlanVerifier verifier = filter.filterState.verifier();
    Plan plan = verifier.newPlan();
    verifier.begin(0, new double[3], new double[3]);
    verifier.verifyWithFallback((knot, state, ahead, input) -> input[0] = 1, 2, 1, 0, 0, plan);
    assertThat(plan.passed()).isTrue();
    verifier.commit(plan);

    change.accept(filter);
    verifier.begin(MODEL.period(), plan.state(1), new double[3]);
    return verifier.resume(verifier.newPlan());
  }

  @Test
  void aLapIsResumedWhileNothingChanges() {
    assertThat(resumesAfter(filter -> {})).isTrue();
  }

  @Test
  void anObstacleThatIsAddedMovedOrResizedVoidsIt() {
    assertThat(resumesAfter(filter -> filter.add(CAR).at("x", 50, 1))).isFalse();
    assertThat(resumesAfter(filter -> filter.barriers().get(0).at("x", 0.3))).isFalse();
    assertThat(resumesAfter(filter -> filter.barriers().get(0).shift(RADIUS - 0.1))).isFalse();
  }
}
