package foreguard.plot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import foreguard.simulation.Run;
import foreguard.simulation.Scenario;
import foreguard.simulation.Simulation;
import foreguard.testing.Fixtures;
import foreguard.testing.Scenarios;
import java.awt.geom.Point2D;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.jfree.data.Range;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunPicturesTest {
  @TempDir Path folder;

  @Test
  void anUnfilteredRunFarAstrayLeavesTheFilteredOneMostOfThePanel() {
    Range range = Signals.clearanceRange(new double[] {1, 0.6, 0.1, 0.5, 1}, -500);
    assertThat(range.getLowerBound()).isBetween(-0.7, -0.1);
    assertThat(range.getUpperBound()).isBetween(1.0, 1.2);
    assertThat(Signals.clearanceRange(new double[] {1, -3, 1}, -4).contains(-4)).isTrue();
  }

  /** The first person walks up the y axis at 1 m/s, and passes the origin at t = 4. */
  @Test
  void anOnlineRunShowsItsConstraintAtEachTime() throws IOException {
    var simulation = Simulation.of(Scenario.load(Fixtures.example("online/crossing-run.yaml")));
    Run run = simulation.run();
    ObstacleView obstacle = ObstacleView.all(new RunPlane(run), run).get(0);
    assertThat(obstacle.depth(run, 200).applyAsDouble(0, 0)).isCloseTo(0.8, within(1e-6));
    assertThat(obstacle.depth(run, 0).applyAsDouble(0, 0)).isNegative();
    RunPlot.of(run, simulation.runUnfiltered()).overview().save(folder.resolve("run.png"));
    assertThat(folder.resolve("run.png")).isNotEmptyFile();
  }

  /**
   * The disc's radius is 2 + sin(ψ). The vehicle circles in to 1.4, but is closest at the radius 3.
   */
  @Test
  void aPathThatKeepsClearCrossesNothingThatIsFilled() throws IOException {
    Run run =
        unfiltered(
            Fixtures.VEHICLE.replace("hypot(x, y) - 2", "hypot(x, y) - 2 - sin(ψ)"),
            "start: {x: 3.05, y: 0, ψ: pi/2}\nbaseline: {omega: 0.44}\nduration: 14");
    assertThat(run.isSafe()).isTrue();
    ObstacleView obstacle = ObstacleView.all(new RunPlane(run), run).get(0);
    DoubleBinaryOperator core = obstacle.core.orElseThrow();
    assertThat(deepest(run, obstacle.depth(run, obstacle.closest))).isGreaterThan(1);
    assertThat(deepest(run, core)).isLessThanOrEqualTo(1e-9);
    assertThat(core.applyAsDouble(0, 0)).isCloseTo(1, within(0.05));
  }

  /** The distance from (2t - 8, 0) to (0, t + 1) is least at t = 3, whatever else h holds. */
  @Test
  void theClosestApproachToAMovingObstacleIsWhereBothAreThen() throws IOException {
    for (String constraint : new String[] {"hypot(x, y) - r", "min(hypot(x, y) - r, 0.5)"}) {
      Run run =
          unfiltered(
              Fixtures.DISC.replace("hypot(x, y) - r", constraint),
              "start: {x: -8, y: 0}\nbaseline: {vx: 2, vy: 0}\nduration: 8\n"
                  + "obstacles: [{at: {x: 0, y: t + 1}}]");
      ObstacleView obstacle = ObstacleView.all(new RunPlane(run), run).get(0);
      assertThat(obstacle.hasTrack).isTrue();
      assertThat(run.time(obstacle.closest)).isCloseTo(3, within(1e-9));
      Point2D middle = obstacle.middle(obstacle.closest);
      assertThat(middle.distance(0, 4)).isLessThan(0.02);
      assertThat(obstacle.depth(run, obstacle.closest).applyAsDouble(0, 4))
          .isCloseTo(2, within(1e-9));
    }
  }

  @Test
  void picturesNameTheFallbackOnlyIfItActs() throws IOException {
    var simulation = Simulation.of(Scenario.load(Scenarios.write(folder, Scenarios.PASSING)));
    Run run = simulation.run();
    Run unfiltered = simulation.runUnfiltered();
    assertThat(run.summary().fallbackShare()).isPositive();
    Path svg = folder.resolve("run.svg");
    for (String kind : new String[] {"path", "signals"}) {
      RunPlot.kind(kind).apply(RunPlot.of(run, unfiltered)).save(svg);
      assertThat(svg).content().contains("fallback acts");
    }
    RunPlot.of(unfiltered, unfiltered).overview().save(svg);
    assertThat(svg).content().doesNotContain("fallback");
  }

  private static double deepest(Run run, DoubleBinaryOperator depth) {
    return IntStream.range(0, run.size())
        .mapToDouble(step -> depth.applyAsDouble(run.state(step)[0], run.state(step)[1]))
        .max()
        .orElseThrow();
  }

  private Run unfiltered(String problem, String scenario) throws IOException {
    Fixtures.table(problem, state -> 1).save(folder.resolve("table.npz"));
    return Simulation.of(Scenario.parse("table: table.npz\nperiod: 0.05\n" + scenario, folder))
        .runUnfiltered();
  }
}
