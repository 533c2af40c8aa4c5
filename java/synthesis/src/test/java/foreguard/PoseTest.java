package foreguard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import foreguard.runtime.Barrier;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.SafetyFilter;
import foreguard.runtime.internal.table.GridTable;
import foreguard.testing.Fixtures;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PoseTest {
  private static final String POSE = "pose: {x: x, y: y, heading: ψ}\n";

  /**
   * A thrust in the world's axes, which turns with the obstacle only if it is limited to a disc.
   */
  static final String PUCK =
      """
      states:
        x: {min: -4, max: 4, points: 5}
        y: {min: -4, max: 4, points: 5}
        vx: {min: -2, max: 2, points: 5}
        vy: {min: -2, max: 2, points: 5}
      inputs:
        ax: {min: -1, max: 1}
        ay: {min: -1, max: 1}
      input_constraints: [ax^2 + ay^2 <= 1]
      dynamics: {x: vx, y: vy, vx: ax - 0.1*vx, vy: ay - 0.1*vy}
      constraint: hypot(x, y) - 1
      terminal: {set: ["hypot(x, y) >= 2", x*vx + y*vy >= 0]}
      horizon: 4
      steps: 8
      gamma: 0.1
      """;

  private static void assertRefused(String text, Map<String, String> changes, String words) {
    assertThatThrownBy(() -> Problem.parse(text, changes))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("pose")
        .hasMessageContaining(words);
  }

  @Test
  void aPoseSurvivesTextAndTable(@TempDir Path folder) throws IOException {
    Problem plain = Problem.parse(PUCK);
    Model m = plain.model();
    Pose pose = Pose.of(m.state("x"), m.state("y")).vector(m.state("vx"), m.state("vy"));
    String text = plain.toBuilder().pose(pose).build().text();
    assertThat(Problem.parse(text).definition().pose()).contains(pose.states);
    Fixtures.table(text, state -> 1).save(folder.resolve("t.npz"));
    var data = GridTable.dataOf(BarrierTable.load(folder.resolve("t.npz")));
    assertThat(data.geometry().pose()).contains(pose.states);
    assertThat(data.formatVersion()).isEqualTo(2);
    assertThat(GridTable.dataOf(Fixtures.discTable()).formatVersion()).isEqualTo(1);
  }

  @Test
  void aFalsePoseIsRefusedWithAState() {
    String vehicle = Fixtures.VEHICLE + POSE;
    assertThat(Problem.parse(vehicle).definition().pose()).isPresent();
    assertRefused(vehicle, Map.of("dynamics.x", "cos(ψ) + 0.01"), "do not allow this pose: at x=");
    assertRefused(vehicle, Map.of("dynamics.ψ", "omega + 0.01*hypot(x, y)"), "moved along");
    assertRefused(vehicle, Map.of("pose", "{x: x, y: y}"), "turned by");
    assertRefused(vehicle, Map.of("pose", "{x: y, y: x, heading: ψ}"), "turned by");
    String puck = PUCK + "pose: {x: x, y: y, vectors: [[vx, vy]]}";
    assertRefused(puck, Map.of("input_constraints", "null"), "turned by");
    assertRefused(puck, Map.of("input_constraints", "[ax^2 + ay^2 <= 1.1]"), "turned by");
  }

  @Test
  void aMalformedPoseIsExplained() {
    assertRefused(PUCK, Map.of("pose", "{x: x, y: x}"), "each state once");
    assertRefused(PUCK, Map.of("pose", "{x: x}"), "'y' is missing");
    assertRefused(PUCK, Map.of("pose", "{x: x, y: y, vectors: [vx, vy]}"), "[[vx, vy]]");
    assertRefused(PUCK, Map.of("pose", "{x: x, y: y, vectors: [[ax, ay]]}"), "unknown state 'ax'");
  }

  @Test
  void turningNeedsAPose() {
    BarrierTable table = Fixtures.vehicleTable();
    assertThatThrownBy(() -> SafetyFilter.builder(table).build().add(table).turn(1))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("has no pose");
  }

  @Test
  void aTurnedBarrierIsMatchedByNameAndTurnsAboutItsOrigin() {
    String text = Fixtures.VEHICLE.replace("hypot(x, y) - 2", "x + 10*y + 100*sin(ψ)") + POSE;
    BarrierTable table = Fixtures.table(text, state -> 1);
    Barrier barrier = SafetyFilter.builder(table).stateOrder("ψ", "y", "x").build().add(table);
    barrier.turn(Math.PI / 2).at("x", 5).at("y", 1);
    // Two to the north and three to the west is two ahead and three to the left.
    assertThat(barrier.clearance(0, new double[] {Math.PI, 3, 2})).isCloseTo(132, within(1e-9));
    assertThatThrownBy(() -> barrier.turn(0, Double.NaN)).hasMessageContaining("finite");
  }
}
