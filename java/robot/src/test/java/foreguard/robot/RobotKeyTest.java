package foreguard.robot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import foreguard.OnlineFilter;
import foreguard.Problem;
import foreguard.Synthesis;
import foreguard.check.Check;
import foreguard.check.Verification;
import foreguard.runtime.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Problem files of a turntable without limits, which carries a ball on a slide. */
class RobotKeyTest {
  private static final String TEXT =
      """
      constants: {load: 0.5}
      uncertainty: {constants: {load: {min: 0.4, max: 0.6}}}
      robot:
        urdf: r.urdf
        control: torque
        payload: {link: ball, mass: 2*load, at: [0, 0, 0.1]}
      constraint:
        - gap(robot, sphere(0, 0.6, 0, 0.1))
        - gap(outside(box(0, 0, 0, 3, 3, 1)), robot)
      """;

  @TempDir static Path folder;
  private static Path file;

  @BeforeAll
  static void write() throws IOException {
    String mass =
        "<inertial><mass value='1'/><inertia ixx='.01' iyy='.01' izz='.01' ixy='0' ixz='0' iyz='0'/></inertial>";
    Urdfs.write(
        folder,
        "<link name='base'/><link name='1st-axis'>%s</link>".formatted(mass)
            + Urdfs.solid("ball", "<sphere radius='0.05'/>").replace("</link>", mass + "</link>")
            + Urdfs.joint(
                "base",
                "1st-axis",
                "continuous",
                "<axis xyz='0 0 1'/><limit effort='50' velocity='0'/>")
            + Urdfs.joint(
                "1st-axis",
                "ball",
                "prismatic",
                "<limit lower='0.2' upper='0.8' effort='200' velocity='1'/>"));
    file = Files.writeString(folder.resolve("p.yaml"), TEXT);
  }

  @Test
  void theRobotGivesTheStatesAndIsWrittenBack() {
    Problem problem = Problem.load(file);
    assertThat(problem.model().stateNames())
        .containsExactly("_1st_axis", "ball", "_1st_axis_speed", "ball_speed");
    assertThat(problem.model().inputNames()).containsExactly("_1st_axis_torque", "ball_torque");
    assertThat(problem.explanation())
        .anyMatch(line -> line.contains("does not limit the speed of _1st_axis"));
    for (String text : new String[] {problem.text(), problem.toBuilder().build().text()}) {
      Problem again = Problem.parse(text);
      assertThat(again.constraint()).hasToString(problem.constraint().toString());
      assertThat(again.model().rates()).isEqualTo(problem.model().rates());
    }
  }

  /** On the inner circle the ball misses the sphere, and on the outer one it must stop. */
  @ParameterizedTest
  @CsvSource({"0.3, 12, 20", "0.6, 7.5, 7.62"})
  void aJointWithoutLimitsTurnsOnAndOn(double radius, double least, double most) {
    String robot = "{urdf: r.urdf, control: velocity, locked: {ball: %s}}".formatted(radius);
    Problem problem = Problem.load(file, Map.of("robot", robot, "uncertainty", "null"));
    OnlineFilter filter = OnlineFilter.builder(problem).period(0.02).build();
    double[] angle = {2};
    double[] input = new double[1];
    for (int k = 0; k < 150; k++) {
      assertThat(filter.step(0.02 * k, angle, new double[] {4}, input).isSafe()).isTrue();
      angle[0] += 0.02 * input[0];
    }
    assertThat(angle[0]).isBetween(least, most);
  }

  @Test
  void verifyRunsItAndTheSolversToolsRefuseIt() {
    Problem problem = Problem.load(file);
    assertThatThrownBy(() -> Synthesis.of(problem).withGrid())
        .hasMessageContaining("a table cannot take a robot");
    assertThatThrownBy(() -> Check.of(problem)).hasMessageContaining("check cannot take a robot");
    assertThat(Verification.of(problem).runs(2).threads(1).run().minClearance()).isPositive();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "robot.control | acceleration | robot.max_acceleration: it is missing",
        "robot.max_acceleration | [1, 2, 3] | one for each of the 2 joints",
        "robot.max_acceleration | {ball: 1} | the joint '1st-axis' is missing",
        "robot.max_acceleration | 0 | above 0",
        "robot.locked | {bal: 0.3} | did you mean 'ball'",
        "robot.urdf | none.urdf | no such file",
        "robot.payload.link | hand | unknown link 'hand'",
        "robot.payload.mass | -load | give at least 0",
        "states | {x: {min: 0, max: 1}} | a robot has its own",
        "terminal | {set: [ball >= 0]} | its plans end at rest",
        "fallback | {ball_torque: 0} | a robot's fallback is to brake",
        "constraint | gap(robot, disc(0, 0, 1)) | a robot is in space"
      },
      quoteCharacter = '"')
  void aFaultNamesItsFix(String key, String value, String message) {
    assertThatThrownBy(() -> Problem.load(file, Map.of(key, value)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(message);
  }
}
