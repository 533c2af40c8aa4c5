package foreguard.check;

import static foreguard.check.Cases.CART;
import static foreguard.check.Cases.DISC;
import static foreguard.check.Cases.complete;
import static foreguard.check.Cases.context;
import static foreguard.check.Cases.example;
import static foreguard.check.Cases.file;
import static foreguard.check.Cases.table;
import static foreguard.check.Verdict.FAIL;
import static foreguard.check.Verdict.PASS;
import static foreguard.check.Verdict.WARN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import foreguard.internal.diagnosis.CheckContext;
import foreguard.internal.diagnosis.problem.DomainCheck;
import foreguard.internal.diagnosis.table.CellCheck;
import foreguard.internal.diagnosis.table.FaceCheck;
import foreguard.internal.diagnosis.table.TableScan;
import foreguard.runtime.BarrierTable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whether a grid holds its safe set, and sees its obstacles. */
class GridCheckTest {
  private static final String[] COARSE = {
    "states.x.points=7", "states.y.points=7", "states.psi.points=5", "states.v.points=5"
  };

  @Test
  void theCartPoleFailsUntilBothSpeedsAreConfined() {
    Finding free = complete(new DomainCheck(context(file("cart-pole")), null).run());
    assertThat(free.verdict()).isEqualTo(FAIL);
    assertThat(free.advice()).contains("confined: true on v, spin,");
    CheckContext confined =
        context(file("cart-pole"), "states.v.confined=true", "states.spin.confined=true");
    assertThat(complete(new DomainCheck(confined, null).run()).verdict()).isEqualTo(PASS);
  }

  @Test
  void aTableFailsWhereDragCarriesItOffTheGridButNotWhereItCanHoldItsSpeed() {
    CheckContext dragged = context(CART, "dynamics.v=a + 2 - 0.1*v");
    Finding finding = complete(new DomainCheck(dragged, table(dragged)).run());
    assertThat(finding.verdict()).isEqualTo(FAIL);
    assertThat(finding.advice()).contains("confined: true on v,");
    CheckContext sound = context(CART);
    assertThat(complete(new DomainCheck(sound, table(sound)).run()).verdict()).isEqualTo(PASS);
  }

  @Test
  void aPositionMayBeLeftOnlyPastTheObstacle() {
    Finding early = complete(new DomainCheck(context(file("gate")), null).run());
    assertThat(early.verdict()).isEqualTo(FAIL);
    assertThat(early.advice()).contains("widen x").doesNotContain("confined");
    assertThat(
            complete(new DomainCheck(context(example("forward-integrator")), null).run()).verdict())
        .isEqualTo(PASS);
  }

  @ParameterizedTest
  @ValueSource(strings = {"cart-pole", "gate", "generator", "quadrotor"})
  void anExampleHoldsItsSafeSet(String name) {
    assertThat(complete(new DomainCheck(context(example(name)), null).run()).verdict())
        .isEqualTo(PASS);
  }

  @Test
  void facesDoNotWarnOfLimitsThatHHolds() {
    assertThat(faces(context(file("person"), COARSE)).verdict()).isEqualTo(PASS);
    assertThat(faces(context(CART, "states.v.confined=true")).verdict()).isEqualTo(PASS);
  }

  @Test
  void facesWarnOfAGridShorterThanTheBrakingDistance() {
    Finding finding =
        faces(context(CART, "states.v.confined=true", "states.p.max=1", "states.p.points=9"));
    assertThat(finding.verdict()).isEqualTo(WARN);
    assertThat(finding.advice()).contains("Widen p");
  }

  @Test
  void facesWarnOfAnObstacleBeyondTheGrid() {
    assertThat(faces(context(DISC, "states.x.max=-3", "states.x.points=5")).advice())
        .contains("toward states with h < 0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"name=hidden", "constraint.1=hypot(x - 12.5, y - 3.5) - 1e-4"})
  void aPostBetweenTheNodesFails(String setting) {
    Finding finding = cells(context(file("hidden"), setting));
    assertThat(finding.verdict()).isEqualTo(FAIL);
    assertThat(Math.hypot(finding.state().get("x") - 12.5, finding.state().get("y") - 3.5))
        .isLessThan(0.1);
    // The four nodes around it are sqrt(1/2) from its centre.
    assertThat(finding.figures().get("excess")).isCloseTo(Math.sqrt(0.5), within(0.1));
  }

  @Test
  void aFenceBetweenTheNodesFailsAndAResolvedDiscPasses() {
    assertThat(cells(context(file("fence"))).verdict()).isEqualTo(FAIL);
    Finding disc = cells(context(DISC));
    assertThat(disc.verdict()).isEqualTo(PASS);
    // A chord of 0.5 on a circle of radius 2 has a sagitta of 0.5^2 / 16.
    assertThat(disc.figures().get("highest_value")).isCloseTo(0.0156, within(0.005));
  }

  private static Finding faces(CheckContext context) {
    BarrierTable table = table(context);
    return complete(new FaceCheck(context, table).run(new TableScan(context, table)));
  }

  private static Finding cells(CheckContext context) {
    return complete(new CellCheck(context, table(context)).finding());
  }
}
