package foreguard.robot;

import static foreguard.robot.Urdfs.joint;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.robot.dynamics.Dynamics;
import foreguard.internal.robot.solid.Vec;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MechanicsTest {
  private static final String MASS =
      "<link name='%s'><inertial><origin xyz='0.1 0.2 0.3' rpy='0 0 1.5707963267948966'/><mass value='2'/>"
          + "<inertia ixx='0.3' iyy='0.2' izz='0.4' ixy='0' ixz='0' iyz='0'/></inertial></link>";
  private static final String SKEW =
      "<origin xyz='0.3 -0.1 0.2' rpy='0.4 -0.7 1.1'/><axis xyz='1 2 -2'/>";

  @TempDir Path folder;

  private Robot pendulum(String link) throws IOException {
    return Robot.from(
            Urdfs.write(folder, "<link name='o'/>" + link + joint("o", "a", "continuous", "")))
        .load();
  }

  @Test
  void aPendulumAndItsPayloadFollowTheClosedForm() throws IOException {
    Robot robot = pendulum(MASS.formatted("a"));
    double torque = 3 * (0.2 + 2 * 0.13) + 2 * 9.81 * (0.2 * Math.cos(0.5) - 0.3 * Math.sin(0.5));
    assertThat(robot.inverseDynamics(new double[] {0.5}, new double[] {7}, new double[] {3})[0])
        .isCloseTo(torque, within(1e-12));

    Node loaded =
        Dynamics.of(robot.mechanism())
            .carrying(robot.mechanism().link("a"), Vec.Y, Node.variable("m"))
            .forward(
                List.of(Node.constant(0.5)),
                List.of(Node.constant(7)),
                List.of(Node.constant(torque + 4 * (3 + 9.81 * Math.cos(0.5)))))
            .get(0);
    assertThat(Nodes.evaluate(loaded, Map.of("m", 4.0))).isCloseTo(3, within(1e-12));
  }

  @Test
  void aJointThatMovesNothingHasNoForwardDynamics() throws IOException {
    Robot robot = pendulum("<link name='a'/>");
    double[] zero = {0};
    assertThatThrownBy(() -> robot.forwardDynamics(zero, zero, zero))
        .hasMessageContainingAll("'a'", "<inertial>");
  }

  @Test
  void theExampleHasThePoseOfAPlanarArm() {
    double[][] hand =
        Robot.from(Urdfs.ARM).lock("elbow", 0.7).lock("grip", 0).load().pose("hand", 0.3, 0.5, 0.1);
    double out = 0.3 * Math.sin(0.5) + 0.27 * Math.sin(1.2);
    assertThat(new double[] {hand[0][3], hand[1][3], hand[2][3], hand[2][2]})
        .containsExactly(
            new double[] {
              out * Math.cos(0.3),
              out * Math.sin(0.3),
              0.16 + 0.3 * Math.cos(0.5) + 0.27 * Math.cos(1.2),
              Math.cos(1.3)
            },
            within(1e-14));
  }

  @Test
  void powerIsTheRateOfEnergyOnASkewTreeWithMimics() throws IOException {
    var text = new StringBuilder("<link name='o'/>");
    List.of("a", "b", "c", "d", "e", "f").forEach(name -> text.append(MASS.formatted(name)));
    text.append(joint("a", "f", "revolute", SKEW))
        .append(joint("o", "a", "continuous", SKEW))
        .append(joint("a", "b", "prismatic", SKEW))
        .append(
            joint("b", "c", "revolute", SKEW + "<mimic joint='a' multiplier='-2' offset='0.3'/>"))
        .append(joint("c", "d", "fixed", SKEW))
        .append(
            joint(
                "d", "e", "prismatic", SKEW + "<mimic joint='c' multiplier='0.5' offset='0.1'/>"));
    Robot robot = Robot.from(Urdfs.write(folder, text.toString())).load();
    assertThat(robot.joints()).extracting(Robot.Joint::name).containsExactly("a", "b", "f");

    var random = new Random(1);
    for (int run = 0; run < 5; run++) {
      double[] q = random.doubles(3, -1, 1).toArray();
      double[] v = random.doubles(3, -1, 1).toArray();
      double[] a = random.doubles(3, -1, 1).toArray();
      double[] efforts = robot.inverseDynamics(q, v, a);
      double h = 1e-4;
      double rate =
          (energy(robot, along(q, v, h), along(v, a, h))
                  - energy(robot, along(q, v, -h), along(v, a, -h)))
              / (2 * h);
      assertThat(Vec.of(efforts, 0).dot(Vec.of(v, 0))).isCloseTo(rate, within(1e-4));
      assertThat(robot.forwardDynamics(q, v, efforts)).containsExactly(a, within(1e-11));
    }
  }

  private static double[] along(double[] x, double[] rate, double time) {
    return IntStream.range(0, x.length).mapToDouble(i -> x[i] + time * rate[i]).toArray();
  }

  /** Six point masses about its centre have a link's inertia, and poses give their speeds. */
  private static double energy(Robot robot, double[] q, double[] v) {
    double[] secondMoments = {0.25, 0.15, 0.05};
    double energy = 0;
    for (String link : robot.links().subList(1, robot.links().size())) {
      for (int k = 0; k < 6; k++) {
        double[] point = {0.1, 0.2, 0.3};
        point[k % 3] += (k < 3 ? 1 : -1) * Math.sqrt(1.5 * secondMoments[k % 3]);
        Vec before = place(robot.pose(link, along(q, v, -1e-4)), point);
        double speed = place(robot.pose(link, along(q, v, 1e-4)), point).distance(before) / 2e-4;
        energy += (speed * speed / 2 + 9.81 * place(robot.pose(link, q), point).z()) / 3;
      }
    }
    return energy;
  }

  private static Vec place(double[][] pose, double[] point) {
    return Vec.of(
        IntStream.range(0, 3)
            .mapToDouble(i -> Vec.of(pose[i], 0).dot(Vec.of(point, 0)) + pose[i][3])
            .toArray(),
        0);
  }
}
