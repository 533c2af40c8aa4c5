package foreguard.internal.expr;

import foreguard.runtime.InvalidInputException;
import java.util.ArrayList;
import java.util.List;

/** The gap between two regions. It is never above their distance, and is negative in overlap. */
public record Gap(Region first, Region second, Node value) {
  /** Builds the gap between two regions, of which at least one is a plain shape. */
  public static Gap between(Region first, Region second) {
    if (first instanceof Links || second instanceof Links) {
      Node gap =
          first instanceof Links links
              ? ArmGap.from(links, second)
              : ArmGap.from((Links) second, first);
      return new Gap(first, second, measured(gap.gap(), gap.operands()));
    }
    if (!isShape(first) && !isShape(second)) {
      throw new InvalidInputException(
          "neither side of a gap is a body; make one a disc, rectangle, polygon, box or sphere");
    }
    return new Gap(first, second, isShape(first) ? from(first, second) : from(second, first));
  }

  private static boolean isShape(Region region) {
    return region instanceof Outline || region instanceof Solid;
  }

  private static Node from(Region shape, Region other) {
    if (other instanceof DeclaredCloud cloud) {
      List<Node> pose =
          new ArrayList<>(shape instanceof Solid solid ? solid.centre() : ((Outline) shape).pose());
      pose.add(Node.variable(CloudGap.TIME));
      return measured(new CloudGap(shape, cloud), pose);
    }
    boolean within = other instanceof Outside;
    Region inner = other instanceof Outside outside ? outside.fence() : other;
    if (shape instanceof Outline a && inner instanceof Walls walls) {
      return measured(new MapGap(a, walls.map()), a.pose());
    }
    if (shape instanceof Outline a && inner instanceof Outline b) {
      return within ? PlanarGaps.within(a, b) : PlanarGaps.between(a, b);
    }
    if (shape instanceof Solid a && inner instanceof Solid b) {
      return within ? a.gapWithin(b) : a.gap(b);
    }
    throw new InvalidInputException(
        "one side of a gap is in the plane and the other in space; measure a disc, rectangle or"
            + " polygon to another or to a map, and a box or sphere to another");
  }

  private static Node measured(MeasuredGap<Node> gap, List<Node> pose) {
    if (!Nodes.gaps(pose).isEmpty()) {
      throw new InvalidInputException(
          "a shape's place depends on a gap to a map or a cloud; place it by the states alone");
    }
    return Node.gap(gap, pose);
  }
}
