package foreguard.internal.expr;

import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.arm.ArmProbe;
import foreguard.runtime.internal.arm.Linkage;
import foreguard.runtime.internal.measured.Proximity;
import foreguard.runtime.internal.proximity.CloudProbe;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * The gap from a robot's spheres to something. Its pose is the joints' positions, and then a
 * solid's centre or a cloud's time. No formula stands in for it, so its stand-in forbids all.
 *
 * @param other the robot's own {@link Links}, a {@link DeclaredCloud}, or a {@link Solid} at the
 *     origin or its {@link Outside}
 */
public record ArmGap(Linkage linkage, Region other) implements MeasuredGap<Node>, Proximity {
  private static final List<Node> ORIGIN = Collections.nCopies(3, Node.constant(0));

  /** Returns the gap from some links to a region. */
  static Node from(Links links, Region other) {
    Linkage linkage = links.linkage();
    if (Arrays.stream(linkage.roots()).skip(1).allMatch(root -> root < 0)) {
      throw new InvalidInputException(
          "no link of the robot that moves has any geometry; give them <collision> elements");
    }
    List<Node> pose = new ArrayList<>(links.positions());
    Region target = other;
    if (other instanceof DeclaredCloud) {
      pose.add(Node.variable(CloudGap.TIME));
    } else if (inner(other) instanceof Solid solid) {
      pose.addAll(solid.centre());
      var centred = new Solid(ORIGIN, solid.sides(), solid.radius());
      target = other instanceof Outside ? new Outside(centred) : centred;
    } else if (!other.equals(links)) {
      throw new InvalidInputException(
          "a robot is in space; measure it to a box, a sphere, the outside of one, a cloud or itself");
    }
    return Node.gap(new ArmGap(linkage, target), pose);
  }

  private static Region inner(Region region) {
    return region instanceof Outside outside ? outside.fence() : region;
  }

  @Override
  public Proximity proximity() {
    return this;
  }

  @Override
  public int arity() {
    return linkage.joints() + (other instanceof Links ? 0 : other instanceof DeclaredCloud ? 1 : 3);
  }

  @Override
  public ArmProbe newProbe() {
    if (inner(other) instanceof Solid solid) {
      double[] sides = solid.sides().stream().mapToDouble(side -> side).toArray();
      return ArmProbe.toSolid(linkage, sides, solid.radius(), other instanceof Outside);
    }
    return other instanceof DeclaredCloud cloud
        ? ArmProbe.toCloud(linkage, cloud.name(), cloud.drift())
        : ArmProbe.toItself(linkage);
  }

  @Override
  public MeasuredGap<Node> fromPoint() {
    return other instanceof DeclaredCloud cloud
        ? new CloudGap(Solid.sphere(ORIGIN, 0), cloud)
        : this;
  }

  @Override
  public Node standIn(List<Node> pose) {
    return Node.constant(-CloudProbe.FAR);
  }

  @Override
  public boolean isAngle(int operand) {
    return operand < linkage.joints() && linkage.repeats(operand);
  }

  @Override
  public String spelling() {
    String target = other instanceof DeclaredCloud cloud ? cloud.name() : Links.NAME;
    if (inner(other) instanceof Solid solid) {
      int first = linkage.joints();
      String centre = "{%s}, {%s}, {%s}".formatted(first, first + 1, first + 2);
      target = solid.spelling().replace("{0}, {1}, {2}", centre);
    }
    return "gap(%s, %s)"
        .formatted(Links.NAME, other instanceof Outside ? "outside(" + target + ")" : target);
  }
}
