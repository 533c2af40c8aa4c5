package foreguard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import foreguard.internal.expr.Nodes;
import foreguard.runtime.Axis;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ModelsTest {
  private static final Axis SIDE = Axis.of(-10, 10, 41);
  private static final Axis HEADING = Axis.angle(41);

  @Test
  void readyMadeModelsAreThoseOfTheExamples() {
    Axis wide = Axis.of(-14, 14, 29);
    Axis speed = Axis.of(-2.5, 2.5, 15);

    assertThat(Models.singleIntegrator(SIDE, SIDE, 2))
        .isEqualTo(ExampleFiles.load("single-integrator").model());
    assertThat(Models.forwardIntegrator(SIDE, SIDE, 1, 2))
        .isEqualTo(ExampleFiles.load("forward-integrator").model());
    assertThat(Models.doubleIntegrator(wide, wide, speed, speed, 1))
        .isEqualTo(ExampleFiles.load("double-integrator").model());
    assertThat(Models.bicycle(SIDE, SIDE, HEADING, 1, 2, 1, Math.toRadians(45)))
        .isEqualTo(ExampleFiles.load("bicycle-45").model());
    assertThat(Models.unicycle(SIDE, SIDE, HEADING, 1, 2, 0.9))
        .isEqualTo(ExampleFiles.load("unicycle").model());
  }

  @Test
  void theBicyclesRadiusIsItsSpeedOverItsTurnRate() {
    Model bicycle = Models.bicycle(SIDE, SIDE, HEADING, 1, 2, 2.7, 0.6);
    double turnRate = Nodes.evaluate(bicycle.rates().get(2).node(), Map.of("v", 1.5, "steer", 0.6));
    Turning turning = Turning.bicycle(2, 2.7, 0.6);

    assertThat(turning.radius()).isCloseTo(1.5 / turnRate, within(1e-12));
    assertThat(turning.loiterDistance()).isCloseTo(3 / turnRate, within(1e-12));
  }

  @Test
  void argminTimesRoundUpToThePapers() {
    assertThat(Turning.bicycle(2, 1, Math.toRadians(20)).argminTime()).isBetween(4.3, 4.4);
    assertThat(Turning.bicycle(2, 1, Math.toRadians(45)).argminTime()).isBetween(1.7, 1.8);
    assertThat(Turning.unicycle(1, 2, 0.9).argminTime()).isBetween(1.7, 1.8);
    assertThat(Turning.unicycle(-1, 2, 0.9).radius()).isZero();
  }

  @Test
  void theUsualTerminalSetStartsAtDeltaPlusEps() {
    Expr x = Models.singleIntegrator(SIDE, SIDE, 1).state("x");
    Relation clear = TerminalSets.clearOf(x.minus(1), 2, 0.5);

    assertThat(Nodes.evaluate(clear.inequality.slack(), Map.of("x", 4.0))).isEqualTo(0.5);
  }

  @Test
  void aSteeringAngleInDegreesIsRefused() {
    assertThatThrownBy(() -> Turning.bicycle(2, 1, 20)).hasMessageContaining("radians");
  }
}
