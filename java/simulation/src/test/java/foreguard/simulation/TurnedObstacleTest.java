package foreguard.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import foreguard.Problem;
import foreguard.runtime.InvalidInputException;
import foreguard.testing.Fixtures;
import foreguard.testing.Polygons;
import foreguard.testing.Scenarios;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TurnedObstacleTest {
  private static final String RUN =
      """
      table: shelf.npz
      start: {x: -6, y: 1.3, psi: 0, v: 1}
      duration: 12
      period: 0.05
      baseline: {a: 2*(1 - v), w: -psi}
      obstacles:
        - {at: {x: 0, y: 0.3 + %s*t}, turn: %s + %s*t}
      """;

  @TempDir static Path folder;

  /**
   * Plans keep the constraint on any table, so one from a formula will do: h less a way to stop.
   */
  @BeforeAll
  static void makeTable() throws IOException {
    var coarse =
        Map.of(
            "states.x.points",
            "17",
            "states.y.points",
            "15",
            "states.psi.points",
            "13",
            "states.v.points",
            "5");
    String text = Problem.load(Fixtures.example("world/shelf.yaml"), coarse).text();
    double[][] shelf = Polygons.rectangle(0, 0, 0, 2.4, 1);
    Fixtures.table(
            text,
            s -> {
              double way = s[3] * Math.abs(s[3]) / 2;
              double[] stop = {s[0] + way * Math.cos(s[2]), s[1] + way * Math.sin(s[2])};
              return Math.min(
                  Polygons.distance(stop, shelf) - 0.6, Math.min(1.5 - s[3], s[3] + 0.5));
            })
        .save(folder.resolve("shelf.npz"));
  }

  private static double leastGap(Run run, double drift, double angle, double rate) {
    double least = Double.POSITIVE_INFINITY;
    for (int step = 0; step < run.size(); step++) {
      double[] s = run.state(step);
      double t = run.time(step);
      double gap =
          Polygons.distance(
              Polygons.rectangle(s[0], s[1], s[2], 1, 0.6),
              Polygons.rectangle(0, 0.3 + drift * t, angle + rate * t, 2.4, 1));
      assertThat(run.clearance(step)).isLessThanOrEqualTo(Math.max(0, gap) + 1e-9);
      least = Math.min(least, gap);
    }
    return least;
  }

  @Test
  void aShelfIsKeptClearByTheTrueGapAsItStandsTurnsAndMoves() {
    double[][] motions = {{0, 0.8, 0}, {0, -2, 0}, {0, 1.5, 0}, {0, 0, 0.3}, {0.1, 1, -0.4}};
    for (double[] m : motions) {
      Scenario scenario = Scenario.parse(RUN.formatted(m[0], m[1], m[2]), folder);
      Simulation simulation = Simulation.of(scenario);
      assertThat(scenario.obstacles(2).get(0).turn()).isCloseTo(m[1] + 2 * m[2], within(1e-12));
      assertThat(leastGap(simulation.run(), m[0], m[1], m[2])).isPositive();
      Run unfiltered = simulation.runUnfiltered();
      assertThat(leastGap(unfiltered, m[0], m[1], m[2])).isNegative();
      assertThat(unfiltered.isSafe()).isFalse();
    }
  }

  @Test
  void aPlantNeedNotKeepThePose() {
    String drifting = RUN.formatted(0, 0, 0) + "plant: {set: {dynamics.y: v*s + 0.1}}\n";
    Run run = Simulation.of(Scenario.parse(drifting, folder)).runUnfiltered();
    assertThat(run.state(run.size() - 1)[1]).isCloseTo(1.3 + 0.1 * 12, within(1e-9));
  }

  @Test
  void aTurnWithoutAPoseIsRefusedAtItsLine() {
    String text = Scenarios.PASSING.replace("shift: r - 1.5", "turn: 1");
    assertThatThrownBy(() -> Scenario.load(Scenarios.write(folder, text)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("scenario.yaml", "turn", "has no pose");
  }
}
