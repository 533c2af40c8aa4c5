package foreguard.internal.expr;

import foreguard.runtime.internal.measured.Proximity;
import foreguard.runtime.internal.proximity.Body;
import foreguard.runtime.internal.proximity.CloudProbe;
import java.util.Collections;
import java.util.List;

/**
 * The gap from a shape to a cloud. Its pose is x, y, the angle or z, and the time. Its stand-in is
 * the gap to an empty cloud.
 *
 * @param shape an {@link Outline} or a {@link Solid}, whose own pose is ignored
 */
public record CloudGap(Region shape, DeclaredCloud cloud) implements MeasuredGap<Node>, Proximity {
  /** The time's name, unless the problem uses it for something else. */
  public static final String TIME = "t";

  /** Moves the shape to the origin, so that gaps differ only if they measure differently. */
  public CloudGap {
    shape = at(shape, Collections.nCopies(3, Node.constant(0)));
  }

  /** Returns the different gaps to clouds under some formulas. */
  public static List<CloudGap> in(List<Node> roots) {
    return Nodes.gaps(roots).stream()
        .map(node -> node.gap().fromPoint())
        .filter(CloudGap.class::isInstance)
        .map(CloudGap.class::cast)
        .distinct()
        .toList();
  }

  private static Region at(Region shape, List<Node> pose) {
    return shape instanceof Solid solid
        ? new Solid(List.copyOf(pose.subList(0, 3)), solid.sides(), solid.radius())
        : ((Outline) shape).at(pose);
  }

  /** Returns the shape as a probe has it. */
  public Body body() {
    return shape instanceof Solid solid ? solid.body() : ((Outline) shape).body();
  }

  /** Returns its shape at a pose. */
  public Region shapeAt(List<Node> pose) {
    return at(shape, pose);
  }

  /** Returns the formula of the gap at a pose to one point. A shape in the plane ignores its z. */
  public Node toPoint(List<Node> pose, List<Node> point) {
    Region placed = at(shape, pose);
    return placed instanceof Solid solid
        ? solid.gap(Solid.sphere(point, 0))
        : PlanarGaps.between((Outline) placed, Outline.disc(point.get(0), point.get(1), 0));
  }

  @Override
  public Proximity proximity() {
    return this;
  }

  @Override
  public int arity() {
    return 4;
  }

  @Override
  public boolean isAngle(int operand) {
    return operand == 2 && shape instanceof Outline;
  }

  @Override
  public CloudProbe newProbe() {
    return new CloudProbe(body(), cloud.name(), cloud.drift());
  }

  @Override
  public Node standIn(List<Node> pose) {
    return Node.constant(CloudProbe.FAR);
  }

  @Override
  public String spelling() {
    String own = shape instanceof Solid solid ? solid.spelling() : ((Outline) shape).spelling();
    return "gap(" + own + ", " + cloud.name() + ")";
  }
}
