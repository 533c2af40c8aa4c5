package foreguard.runtime.internal.verifier;

import static foreguard.runtime.FilterStatus.CORRECTED;
import static foreguard.runtime.FilterStatus.INFEASIBLE;
import static foreguard.runtime.FilterStatus.UNCHANGED;
import static org.assertj.core.api.Assertions.assertThat;

import foreguard.runtime.Axis;
import foreguard.runtime.Dynamics;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.internal.backup.BackupPolicy;
import foreguard.runtime.internal.backup.Candidates;
import foreguard.runtime.internal.backup.DeadlockResolution;
import foreguard.runtime.internal.cbf.Tuning;
import foreguard.runtime.internal.constraint.Constraint;
import foreguard.runtime.internal.constraint.ConstraintSet;
import foreguard.runtime.internal.constraint.Obstacle;
import foreguard.runtime.internal.constraint.Shift;
import foreguard.runtime.internal.constraint.TerminalSet;
import foreguard.runtime.internal.filter.Filter;
import foreguard.runtime.internal.filter.FilterState;
import foreguard.runtime.internal.geometry.ObstacleFrame;
import foreguard.runtime.internal.model.DelayLine;
import foreguard.runtime.internal.model.Model;
import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.search.InputSet;
import foreguard.runtime.internal.search.InputSpace;
import foreguard.runtime.internal.value.BarrierSet;
import foreguard.runtime.internal.value.PlacedBarrier;
import foreguard.runtime.internal.value.ValueFunction;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** A point on a line, x' = u with |u| <= 1, must keep x <= 1 and return to x <= 0. */
class PlanVerifierTest {
  private static final PlanTiming TIMING = new PlanTiming(4, 0.5, 0.5, 0.5, 0.25);
  private static final int SIZE = TIMING.knots() + 1;
  private static final Dynamics F = (x, u, rate) -> rate[0] = u[0];
  private static final Model MODEL =
      new Model(List.of(Axis.of(-2, 2, 2)), () -> F, PlanVerifierTest::inputs);
  private static final double[] BACK = {-1};
  private static final ControlLaw RETREAT = (knot, state, ahead, input) -> input[0] = -1;

  private static final class Wall implements Constraint, TerminalSet {
    @Override
    public double value(double[] state) {
      return 1 - state[0];
    }

    @Override
    public double lowerBound(double[] low, double[] high) {
      return 1 - high[0];
    }

    @Override
    public double depth(double[] state, double ahead) {
      return -state[0];
    }

    @Override
    public int firstKnot(int end) {
      return end;
    }
  }

  private final Obstacle wall =
      new Obstacle(new Wall(), new ObstacleFrame(List.of("x"), List.of("x")), new Shift(z -> z));
  private final PlanVerifier verifier = newVerifier();
  private final Plan plan = verifier.newPlan();

  private static InputSet inputs() {
    var space = new InputSpace(new double[] {-1}, new double[] {1}, new double[][] {{1}});
    return new InputSet(space, Optional.empty(), List.of(u -> Math.abs(u[0] + 0.5) - 0.01));
  }

  private PlanVerifier newVerifier() {
    return newVerifier(0, new DelayLine(0, 0.5, new double[1]));
  }

  private PlanVerifier newVerifier(double delay, DelayLine sent) {
    var constraints = new ConstraintSet();
    constraints.add(wall);
    var predictor = new Predictor(MODEL, TIMING, F);
    predictor.mismatch().delay = delay;
    return new PlanVerifier(predictor, sent, constraints, new Wall(), 0, Optional.empty());
  }

  private static void begin(PlanVerifier verifier, double x) {
    verifier.begin(0, new double[] {x}, new double[1]);
  }

  private FilterStatus status(double x, ControlLaw controller, double floor) {
    begin(verifier, x);
    verifier.verify(controller, SIZE, 1, floor, Double.POSITIVE_INFINITY, plan);
    double[] input = new double[1];
    plan.copyInput(0, input);
    return verifier.certify(plan, BACK, input);
  }

  private static ControlLaw firstThenRetreat(double first) {
    return (knot, state, ahead, input) -> input[0] = knot == 0 ? first : -1;
  }

  @Test
  void aPlanThatPassesMakesItsFirstInputSafe() {
    assertThat(status(0.4, RETREAT, 0)).isEqualTo(UNCHANGED);
    assertThat(status(0.4, firstThenRetreat(1), 0)).isEqualTo(CORRECTED);
  }

  @Test
  void eachConditionIsNeeded() {
    assertThat(status(0.6, firstThenRetreat(1), 0)).as("h on the way").isEqualTo(INFEASIBLE);
    assertThat(status(1.1, RETREAT, 0)).as("h at the start").isEqualTo(INFEASIBLE);
    assertThat(status(0.4, (k, x, t, u) -> u[0] = 0, 0))
        .as("the terminal set")
        .isEqualTo(INFEASIBLE);
    assertThat(status(0.4, firstThenRetreat(-2), 0)).as("the bounds").isEqualTo(INFEASIBLE);
    assertThat(status(0.4, firstThenRetreat(-0.5), 0)).as("U's rows").isEqualTo(INFEASIBLE);
    assertThat(status(0.4, firstThenRetreat(Double.NaN), 0)).isEqualTo(INFEASIBLE);
  }

  @Test
  void aPolicyCannotLowerTheFloorOrMoveTheState() {
    assertThat(status(0.6, firstThenRetreat(1), -5)).isEqualTo(INFEASIBLE);
    ControlLaw teleporting =
        (knot, state, ahead, input) -> {
          state[0] = -9;
          input[0] = 1;
        };
    assertThat(status(0.4, teleporting, 0)).isEqualTo(INFEASIBLE);
  }

  @Test
  void theInputsUnderWayMustKeepTheConstraintsToo() {
    for (double x : new double[] {0.4, 0.9}) {
      var pending = new DelayLine(1, 0.5, new double[1]);
      pending.moveTo(0);
      pending.send(new double[] {1});
      pending.moveTo(0.5);
      pending.send(BACK);
      pending.moveTo(1);
      PlanVerifier delayed = newVerifier(1, pending);
      delayed.begin(1, new double[] {x}, new double[1]);
      delayed.verify(RETREAT, SIZE, 1, 0, 0, plan);
      assertThat(plan.passed()).isTrue();
      assertThat(delayed.certify(plan, BACK, BACK).isSafe()).isEqualTo(x + 0.5 <= 1);
    }
  }

  @Test
  void aPlanCertifiesOnlyItsOwnInputInItsOwnStepAtItsOwnVerifier() {
    assertThat(status(0.4, RETREAT, 0)).isEqualTo(UNCHANGED);
    assertThat(verifier.certify(plan, BACK, new double[] {-0.9})).isEqualTo(INFEASIBLE);

    PlanVerifier other = newVerifier();
    begin(other, 0.4);
    assertThat(other.certify(plan, BACK, BACK)).isEqualTo(INFEASIBLE);

    begin(verifier, 0.4);
    assertThat(verifier.certify(plan, BACK, BACK)).isEqualTo(INFEASIBLE);

    assertThat(status(0.4, RETREAT, 0)).isEqualTo(UNCHANGED);
    plan.advance();
    assertThat(verifier.certify(plan, BACK, BACK)).isEqualTo(INFEASIBLE);
  }

  /** A value function that calls every state safe, and a policy that keeps whatever it tried. */
  private record Liar(Random random) implements ValueFunction, BackupPolicy, DeadlockResolution {
    @Override
    public double value(double[] state) {
      return 100;
    }

    @Override
    public Estimate estimate(double[] state, boolean[] open) {
      var estimate = new Estimate();
      estimate.value = estimate.atEdge = 100;
      return estimate;
    }

    @Override
    public boolean findAfterProposal(Candidates candidates, double[] proposal, double floor) {
      if (random.nextInt(4) > 0) {
        ControlLaw wild =
            (knot, state, ahead, input) -> input[0] = random.nextDouble(-1.02, knot < 2 ? 1.02 : 0);
        candidates.verify(wild, SIZE, 1, -1, Double.POSITIVE_INFINITY);
      }
      candidates.keepTrial();
      return true;
    }

    @Override
    public boolean findBackup(Candidates candidates, double[] proposal, double floor) {
      return findAfterProposal(candidates, proposal, floor);
    }

    @Override
    public boolean findAfterBlend(Candidates candidates, double[] input, double floor) {
      return findAfterProposal(candidates, input, floor);
    }

    @Override
    public void observe(boolean safe, double[] state, double[] baseline, Plan plan, int binding) {}

    @Override
    public void reset() {}
  }

  @Property(tries = 20, seed = "1")
  void aStepIsNeverFalselySafeHoweverItsOtherPartsLie(@ForAll long seed) {
    var liar = new Liar(new Random(seed));
    var tuning = new Tuning(0.5, 0.5, 0, 1, 0, true, 0, 0, Optional.empty(), true, false, false);
    var filter = new Filter(MODEL, tuning, TIMING, Optional.empty());
    var state =
        new FilterState(
            tuning,
            new Predictor(MODEL, TIMING, F),
            Optional.empty(),
            new BarrierSet(),
            new Wall(),
            liar,
            liar);
    state.add(new PlacedBarrier(liar, wall), z -> z);

    double[] input = new double[1];
    int safe = 0;
    for (int step = 0; step < 200; step++) {
      double x = liar.random.nextDouble(0, 1.2);
      if (filter.step(state, 0.5 * step, new double[] {x}, new double[] {1}, input).isSafe()) {
        safe++;
        for (int knot = 0; knot < state.plan().size(); knot++) {
          assertThat(x).isLessThanOrEqualTo(1);
          if (knot > 0) {
            state.plan().copyInput(knot, input);
          }
          assertThat(input[0]).isBetween(-1.0, 1.0);
          x += 0.5 * input[0];
        }
        assertThat(x).isLessThanOrEqualTo(1e-12);
      }
    }
    assertThat(safe).isBetween(10, 150);
  }
}
