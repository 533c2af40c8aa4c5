package foreguard.check;

import static foreguard.check.Cases.CART;
import static foreguard.check.Cases.DISC;
import static foreguard.check.Cases.example;
import static foreguard.check.Cases.file;
import static foreguard.check.Cases.survey;
import static foreguard.check.Cases.table;
import static foreguard.check.Verdict.FAIL;
import static foreguard.check.Verdict.PASS;
import static foreguard.check.Verdict.WARN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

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
    Finding free = DomainCheck.run(survey(file("cart-pole")), null);
    assertThat(free.verdict()).isEqualTo(FAIL);
    assertThat(free.advice()).contains("confined: true on v, spin,");
    Survey confined =
        survey(file("cart-pole"), "states.v.confined=true", "states.spin.confined=true");
    assertThat(DomainCheck.run(confined, null).verdict()).isEqualTo(PASS);
  }

  @Test
  void aTableFailsWhereDragCarriesItOffTheGridButNotWhereItCanHoldItsSpeed() {
    Survey dragged = survey(CART, "dynamics.v=a + 2 - 0.1*v");
    Finding finding = DomainCheck.run(dragged, table(dragged));
    assertThat(finding.verdict()).isEqualTo(FAIL);
    assertThat(finding.advice()).contains("confined: true on v,");
    Survey sound = survey(CART);
    assertThat(DomainCheck.run(sound, table(sound)).verdict()).isEqualTo(PASS);
  }

  @Test
  void aPositionMayBeLeftOnlyPastTheObstacle() {
    Finding early = DomainCheck.run(survey(file("gate")), null);
    assertThat(early.verdict()).isEqualTo(FAIL);
    assertThat(early.advice()).contains("widen x").doesNotContain("confined");
    assertThat(DomainCheck.run(survey(example("forward-integrator")), null).verdict())
        .isEqualTo(PASS);
  }

  @ParameterizedTest
  @ValueSource(strings = {"cart-pole", "gate", "generator", "quadrotor"})
  void anExampleHoldsItsSafeSet(String name) {
    assertThat(DomainCheck.run(survey(example(name)), null).verdict()).isEqualTo(PASS);
  }

  @Test
  void facesDoNotWarnOfLimitsThatHHolds() {
    assertThat(faces(survey(file("person"), COARSE)).verdict()).isEqualTo(PASS);
    assertThat(faces(survey(CART, "states.v.confined=true")).verdict()).isEqualTo(PASS);
  }

  @Test
  void facesWarnOfAGridShorterThanTheBrakingDistance() {
    Finding finding =
        faces(survey(CART, "states.v.confined=true", "states.p.max=1", "states.p.points=9"));
    assertThat(finding.verdict()).isEqualTo(WARN);
    assertThat(finding.advice()).contains("Widen p");
  }

  @Test
  void facesWarnOfAnObstacleBeyondTheGrid() {
    assertThat(faces(survey(DISC, "states.x.max=-3", "states.x.points=5")).advice())
        .contains("toward states with h < 0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"name=hidden", "constraint.1=hypot(x - 12.5, y - 3.5) - 1e-4"})
  void aPostBetweenTheNodesFails(String setting) {
    Finding finding = cells(survey(file("hidden"), setting));
    assertThat(finding.verdict()).isEqualTo(FAIL);
    assertThat(Math.hypot(finding.state().get("x") - 12.5, finding.state().get("y") - 3.5))
        .isLessThan(0.1);
    // The four nodes around it are sqrt(1/2) from its centre.
    assertThat(finding.figures().get("excess")).isCloseTo(Math.sqrt(0.5), within(0.1));
  }

  @Test
  void aFenceBetweenTheNodesFailsAndAResolvedDiscPasses() {
    assertThat(cells(survey(file("fence"))).verdict()).isEqualTo(FAIL);
    Finding disc = cells(survey(DISC));
    assertThat(disc.verdict()).isEqualTo(PASS);
    // A chord of 0.5 on a circle of radius 2 has a sagitta of 0.5^2 / 16.
    assertThat(disc.figures().get("highest_value")).isCloseTo(0.0156, within(0.005));
  }

  private static Finding faces(Survey survey) {
    BarrierTable table = table(survey);
    return FaceCheck.run(survey, table, new TableScan(survey, table));
  }

  private static Finding cells(Survey survey) {
    return new CellCheck(survey, table(survey)).finding();
  }
}
