package foreguard.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Loops in which seeking the most clearance would be violent. */
class CalmCasesTest {
  private static Run run(String name) {
    return Simulation.of(Scenario.load(Cases.FOLDER.resolve(name + "-run.yaml"))).run();
  }

  private static double most(Run run, ToDoubleFunction<double[]> function) {
    return IntStream.range(0, run.size())
        .mapToObj(run::state)
        .mapToDouble(function)
        .max()
        .orElseThrow();
  }

  @Test
  void aSmallDroneComesToAHoverAtTheWallWithoutFlipping() {
    var scenario =
        Scenario.parse(
            Cases.text("small-drone-run").replace("duration: 6", "duration: 3"), Cases.FOLDER);
    Run run = Simulation.of(scenario).run();
    double[] end = run.summary().finalState();

    assertThat(run.isSafe()).isTrue();
    assertThat(end[0]).isBetween(0.8, 1.0);
    assertThat(Math.hypot(end[3], Math.hypot(end[4], end[5]))).isLessThan(0.05);
    assertThat(most(run, s -> Math.max(Math.abs(s[6]), Math.abs(s[7])))).isLessThan(0.8);
    assertThat(Simulation.of(scenario).runUnfiltered().minClearance()).isLessThan(-0.5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"room", "100*room", "0.01*room"})
  void aSteeringLimitCostsNoRoomInAnyUnit(String gap, @TempDir Path folder) throws IOException {
    String problem = Cases.text("chicane").replace("[room,", "[" + gap + ",");
    if (gap.startsWith("0.01")) {
      problem =
          problem.replace("gamma: 0.05", "gamma: 0.0005").replace("delta: 0.2", "delta: 0.002");
    }
    Files.writeString(folder.resolve("chicane.yaml"), problem);
    Run run = Simulation.of(Scenario.parse(Cases.text("chicane-run"), folder)).run();

    assertThat(run.isSafe()).isTrue();
    assertThat(0.6 - most(run, s -> Math.abs(s[1] - Math.tanh(1.2 * (s[0] - 20)))))
        .isGreaterThan(0.45);
    assertThat(run.summary().finalState()[0]).isGreaterThan(35);
  }

  @Test
  void aCommandThatLeadsOutOfASingularPosePasses() {
    Run run = run("stretched");

    assertThat(run.status(0).isSafe()).isFalse();
    assertThat(run.status(run.size() - 1).isSafe()).isTrue();
    assertThat(run.summary().finalState())
        .containsExactly(new double[] {0, 1.5, 1.5}, within(1e-9));
  }
}
