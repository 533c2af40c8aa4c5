package foreguard.internal.robot.dynamics;

import static foreguard.internal.robot.dynamics.Terms.add;
import static foreguard.internal.robot.dynamics.Terms.mul;
import static foreguard.internal.robot.dynamics.Terms.sub;

import foreguard.internal.expr.Node;
import foreguard.internal.robot.mechanism.Body;
import foreguard.internal.robot.mechanism.Link;
import foreguard.internal.robot.mechanism.Mechanism;
import foreguard.internal.robot.solid.Vec;
import foreguard.runtime.InvalidInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The equation M(q) a + b(q, v) = τ of a mechanism, as expressions, with gravity down z and no
 * friction. A joint's effort also drives the joints that mimic it. The algorithms are those of
 * Featherstone's Rigid Body Dynamics Algorithms, chapters 5 and 6.
 */
public final class Dynamics {
  private static final double GRAVITY = 9.81;

  private final Mechanism mechanism;
  private final List<Body> bodies;
  private final List<Inertia> inertias;

  private Dynamics(Mechanism mechanism, List<Inertia> inertias) {
    this.mechanism = mechanism;
    this.bodies = mechanism.bodies();
    this.inertias = inertias;
  }

  public static Dynamics of(Mechanism mechanism) {
    List<Inertia> inertias =
        new ArrayList<>(Collections.nCopies(mechanism.bodies().size(), Inertia.ZERO));
    for (Link link : mechanism.links()) {
      inertias.set(link.body(), inertias.get(link.body()).plus(Inertia.of(link)));
    }
    return new Dynamics(mechanism, inertias);
  }

  /** Adds a payload at a point of a link's frame. Its mass may be any expression. */
  public Dynamics carrying(Link link, Vec point, Node mass) {
    Inertia payload = Inertia.point(mass).shifted(Triple.of(link.placement().point(point)));
    List<Inertia> loaded = new ArrayList<>(inertias);
    loaded.set(link.body(), loaded.get(link.body()).plus(payload));
    return new Dynamics(mechanism, loaded);
  }

  /** A body's angular speed and acceleration, and its origin's acceleration, in its own frame. */
  private record Motion(Triple spin, Triple spinRate, Triple acceleration) {
    /** Returns the acceleration of a point of the body, less the origin's. */
    Triple relative(Triple point) {
      return spinRate.cross(point).plus(spin.cross(spin.cross(point)));
    }
  }

  /** A force, and a torque about a body's origin. */
  private record Wrench(Triple force, Triple torque) {
    Wrench plus(Wrench other) {
      return new Wrench(force.plus(other.force), torque.plus(other.torque));
    }

    Wrench toParent(Attachment attachment) {
      Triple turned = attachment.toParent(force);
      return new Wrench(
          turned, attachment.toParent(torque).plus(attachment.offset().cross(turned)));
    }

    /** Returns the effort that it takes of the body's coordinate. */
    Node effort(Body body) {
      return mul(body.multiplier(), body.prismatic() ? force.z() : torque.z());
    }
  }

  /** Returns τ, by the recursive Newton-Euler algorithm. */
  public List<Node> inverse(List<Node> positions, List<Node> speeds, List<Node> accelerations) {
    Attachment[] attachments = attachments(positions);
    var motions = new Motion[bodies.size()];
    var wrenches = new Wrench[bodies.size()];
    motions[0] = new Motion(Triple.ZERO, Triple.ZERO, Triple.alongZ(Node.constant(GRAVITY)));
    wrenches[0] = new Wrench(Triple.ZERO, Triple.ZERO);
    for (int i = 1; i < bodies.size(); i++) {
      Body body = bodies.get(i);
      motions[i] = motion(body, attachments[i], motions[body.parent()], speeds, accelerations);
      wrenches[i] = wrench(inertias.get(i), motions[i]);
    }
    Node[] efforts = zeros();
    for (int i = bodies.size() - 1; i > 0; i--) {
      Body body = bodies.get(i);
      efforts[body.coordinate()] = add(efforts[body.coordinate()], wrenches[i].effort(body));
      wrenches[body.parent()] = wrenches[body.parent()].plus(wrenches[i].toParent(attachments[i]));
    }
    return List.of(efforts);
  }

  private static Motion motion(
      Body body,
      Attachment attachment,
      Motion parent,
      List<Node> speeds,
      List<Node> accelerations) {
    Triple speed = Triple.alongZ(Attachment.share(body, speeds));
    Triple rate = Triple.alongZ(Attachment.share(body, accelerations));
    Triple spin = attachment.toChild(parent.spin);
    Triple spinRate = attachment.toChild(parent.spinRate);
    Triple carried =
        attachment.toChild(parent.acceleration.plus(parent.relative(attachment.offset())));
    return body.prismatic()
        ? new Motion(spin, spinRate, carried.plus(rate).plus(spin.cross(speed.plus(speed))))
        : new Motion(spin.plus(speed), spinRate.plus(rate).plus(spin.cross(speed)), carried);
  }

  private static Wrench wrench(Inertia inertia, Motion motion) {
    return new Wrench(
        motion.acceleration.times(inertia.mass()).plus(motion.relative(inertia.moment())),
        inertia
            .times(motion.spinRate)
            .plus(motion.spin.cross(inertia.times(motion.spin)))
            .plus(inertia.moment().cross(motion.acceleration)));
  }

  /** Returns M, by the composite rigid body algorithm. */
  public Node[][] massMatrix(List<Node> positions) {
    Attachment[] attachments = attachments(positions);
    Inertia[] composites = inertias.toArray(Inertia[]::new);
    var matrix = new Node[mechanism.joints().size()][];
    Arrays.setAll(matrix, row -> zeros());
    for (int i = bodies.size() - 1; i > 0; i--) {
      Body body = bodies.get(i);
      Triple rate = Triple.alongZ(Node.constant(body.multiplier()));
      var motion =
          new Motion(
              Triple.ZERO,
              body.prismatic() ? Triple.ZERO : rate,
              body.prismatic() ? rate : Triple.ZERO);
      Wrench wrench = wrench(composites[i], motion);
      for (int j = i; j > 0; j = bodies.get(j).parent()) {
        int row = body.coordinate();
        int column = bodies.get(j).coordinate();
        Node entry = mul(j != i && row == column ? 2 : 1, wrench.effort(bodies.get(j)));
        matrix[row][column] = add(matrix[row][column], entry);
        matrix[column][row] = matrix[row][column];
        wrench = wrench.toParent(attachments[j]);
      }
      composites[body.parent()] =
          composites[body.parent()].plus(attachments[i].toParent(composites[i]));
    }
    return matrix;
  }

  /** Returns a. It refuses a mechanism in which some joint moves no mass. */
  public List<Node> forward(List<Node> positions, List<Node> speeds, List<Node> efforts) {
    of(mechanism).requireMass();
    List<Node> bias = inverse(positions, speeds, List.of(zeros()));
    Node[][] factors = factor(massMatrix(positions));
    var x = new Node[efforts.size()];
    Arrays.setAll(x, i -> sub(efforts.get(i), bias.get(i)));
    for (int k = x.length - 1; k >= 0; k--) {
      for (int i = 0; i < k; i++) {
        x[i] = sub(x[i], mul(factors[k][i], x[k]));
      }
    }
    for (int k = 0; k < x.length; k++) {
      x[k] = x[k].dividedBy(factors[k][k]);
      for (int i = 0; i < k; i++) {
        x[k] = sub(x[k], mul(factors[k][i], x[i]));
      }
    }
    return List.of(x);
  }

  /**
   * Overwrites M's lower triangle with L and D of Lᵀ D L, which keeps the zeros between branches.
   */
  private static Node[][] factor(Node[][] m) {
    for (int k = m.length - 1; k >= 0; k--) {
      for (int i = k - 1; i >= 0; i--) {
        if (!Terms.isZero(m[k][i])) {
          Node ratio = m[k][i].dividedBy(m[k][k]);
          for (int j = 0; j <= i; j++) {
            m[i][j] = sub(m[i][j], mul(ratio, m[k][j]));
          }
          m[k][i] = ratio;
        }
      }
    }
    return m;
  }

  /** Factors M at a pose that has nothing special about it. */
  private void requireMass() {
    int count = mechanism.joints().size();
    Node[][] matrix =
        massMatrix(
            IntStream.range(0, count).mapToObj(i -> Node.constant(0.3 + 0.1 * (i % 7))).toList());
    double[] diagonal = IntStream.range(0, count).mapToDouble(i -> matrix[i][i].value()).toArray();
    Node[][] factors = factor(matrix);
    for (int k = count - 1; k >= 0; k--) {
      if (!(factors[k][k].value() > 1e-12 * Math.abs(diagonal[k]))) {
        throw new InvalidInputException(
            "the joint '%s' moves no inertia, so a torque does not determine its motion. Give the links beyond it a valid <inertial>, or lock it."
                .formatted(mechanism.joints().get(k).name()));
      }
    }
  }

  private Attachment[] attachments(List<Node> positions) {
    var attachments = new Attachment[bodies.size()];
    for (int i = 1; i < attachments.length; i++) {
      attachments[i] = Attachment.of(bodies.get(i), positions);
    }
    return attachments;
  }

  private Node[] zeros() {
    return Collections.nCopies(mechanism.joints().size(), Terms.ZERO).toArray(Node[]::new);
  }
}
