package foreguard;

import foreguard.internal.expr.Gap;
import foreguard.internal.expr.Region;
import foreguard.internal.problem.RobotDefinition;
import java.util.List;

/**
 * A robot within a model, from which constraints are made. The artifact {@code foreguard-robot}
 * reads robots. A problem on such a model always keeps the joints' limits, and runs in an {@link
 * OnlineFilter}.
 *
 * <pre>{@code
 * Model.Builder model = Model.builder();
 * Arm arm = Robot.from(urdf).srdf(srdf).load().underTorque(model);
 * Problem problem = Problem.of(model.build()).constraint(Expr.min(arm.gap(table), arm.selfGap())).build();
 * }</pre>
 */
public final class Arm {
  private final RobotDefinition robot;

  /**
   * Gives a model the robot's states, inputs and dynamics.
   *
   * @hidden
   */
  @Internal
  @SuppressWarnings({"exports", "InvalidBlockTag"})
  public Arm(Model.Builder model, RobotDefinition robot) {
    this.robot = robot;
    model.draft.robot(robot);
  }

  /** Returns the joints' positions, which are the first states. */
  public List<Expr> positions() {
    return Expr.all(robot.positions());
  }

  /** Returns their speeds, which are the other states; none under velocity control. */
  public List<Expr> speeds() {
    return Expr.all(robot.speeds());
  }

  /** Returns the gap from the links that move to a box, a sphere, or the outside of one. */
  public Expr gap(Shape shape) {
    return gap(shape.region);
  }

  /** Returns the gap from them to a cloud of points in space. It is 1e6 for an empty one. */
  public Expr gap(CloudSource cloud) {
    return gap(cloud.declared);
  }

  /** Returns the least gap between two links that must stay apart. */
  public Expr selfGap() {
    return gap(robot.links());
  }

  private Expr gap(Region other) {
    return new Expr(Gap.between(robot.links(), other).value());
  }
}
