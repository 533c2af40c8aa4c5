package foreguard.internal.expr;

import foreguard.internal.expr.Outline.Kind;
import foreguard.internal.expr.Outline.Point;
import java.util.ArrayList;
import java.util.List;

/**
 * The gap between two convex shapes, in ordinary operations. Along any unit direction, the room
 * between the shapes' shadows is at most their distance. The gap is the most room along some
 * directions, which include each edge's normal. So it is never above the distance, and is negative
 * wherever the shapes overlap.
 */
public record Gap(Outline first, Outline second, Node value) {
  /**
   * Round a corner, a disc is tried this often. Its centre's distance is then at most 0.5 % short.
   */
  private static final double FAN = Math.PI / 16;

  private static final Node ZERO = Node.constant(0);

  /** A vector of expressions. */
  private record Vector(Node x, Node y) {
    /** Returns it in axes that are turned by an angle with this cosine and sine. */
    Vector seenFrom(Node cos, Node sin) {
      return new Vector(
          sum(product(x, cos), product(y, sin)), sum(product(y, cos), product(x, sin).negate()));
    }

    Node dot(Point point) {
      return sum(product(x, Node.constant(point.x())), product(y, Node.constant(point.y())));
    }
  }

  /** Builds the gap between two shapes. */
  public static Gap between(Outline first, Outline second) {
    boolean swap = first.kind() == Kind.DISC;
    return new Gap(first, second, swap ? formula(second, first) : formula(first, second));
  }

  /** The first shape is a disc only if both are. */
  private static Node formula(Outline a, Outline b) {
    if (b.kind() == Kind.DISC) {
      return distance(a, centre(b, a)).minus(a.radius() + b.radius());
    }
    // One angle for both halves, so that the solver sees each of its kinks once.
    Node angle = sum(b.angle(), a.angle().negate());
    Node cos = Node.apply(Operator.COS, angle);
    Node sin = Node.apply(Operator.SIN, angle);
    List<Node> rooms = new ArrayList<>(rooms(a, b, cos, sin));
    rooms.addAll(rooms(b, a, cos, sin.negate()));
    return Node.apply(Operator.MAX, rooms);
  }

  /** Returns one shape's origin in another's axes. */
  private static Vector centre(Outline shape, Outline frame) {
    return new Vector(sum(shape.x(), frame.x().negate()), sum(shape.y(), frame.y().negate()))
        .seenFrom(Node.apply(Operator.COS, frame.angle()), Node.apply(Operator.SIN, frame.angle()));
  }

  private static Node distance(Outline shape, Vector point) {
    return switch (shape.kind()) {
      case DISC -> Node.apply(Operator.HYPOT, point.x, point.y);
      case RECTANGLE -> {
        Node along = Node.apply(Operator.ABS, point.x).minus(shape.corners().get(0).x());
        Node across = Node.apply(Operator.ABS, point.y).minus(shape.corners().get(0).y());
        yield Node.apply(
                Operator.HYPOT,
                Node.apply(Operator.MAX, along, ZERO),
                Node.apply(Operator.MAX, across, ZERO))
            .plus(Node.apply(Operator.MIN, Node.apply(Operator.MAX, along, across), ZERO));
      }
      case POLYGON -> Node.apply(Operator.MAX, fan(shape.corners(), point));
    };
  }

  /** Returns how far a point is beyond a polygon, along its normals and directions between them. */
  private static List<Node> fan(List<Point> corners, Vector point) {
    List<Node> rooms = new ArrayList<>();
    for (int edge = 0; edge < corners.size(); edge++) {
      Point normal = Outline.normal(corners, edge);
      double start = StrictMath.atan2(normal.y(), normal.x());
      double bend = StrictMath.acos(Math.min(1, normal.dot(Outline.normal(corners, edge + 1))));
      int steps = (int) Math.max(1, Math.ceil(bend / FAN - 1e-9));
      for (int k = 0; k < steps; k++) {
        double angle = start + bend * k / steps;
        Point way = k == 0 ? normal : new Point(StrictMath.cos(angle), StrictMath.sin(angle));
        rooms.add(point.dot(way).minus(way.dot(corners.get((edge + 1) % corners.size()))));
      }
    }
    return rooms;
  }

  /** Returns the room along each normal of a, whose axes those of b are turned from by an angle. */
  private static List<Node> rooms(Outline a, Outline b, Node cos, Node sin) {
    Vector centre = centre(b, a);
    boolean mirrored = a.kind() == Kind.RECTANGLE && b.kind() == Kind.RECTANGLE;
    List<Node> rooms = new ArrayList<>();
    for (int edge = 0; edge < (mirrored ? 2 : a.corners().size()); edge++) {
      Point normal = Outline.normal(a.corners(), edge);
      Node apart = mirrored ? Node.apply(Operator.ABS, centre.dot(normal)) : centre.dot(normal);
      Vector back =
          new Vector(Node.constant(-normal.x()), Node.constant(-normal.y())).seenFrom(cos, sin);
      rooms.add(apart.minus(normal.dot(a.corners().get(edge))).minus(reach(b, back)));
    }
    return rooms;
  }

  /** Returns how far a shape reaches from its origin, along a direction in its own axes. */
  private static Node reach(Outline shape, Vector way) {
    return shape.kind() == Kind.RECTANGLE
        ? new Vector(Node.apply(Operator.ABS, way.x), Node.apply(Operator.ABS, way.y))
            .dot(shape.corners().get(0))
        : Node.apply(Operator.MAX, shape.corners().stream().map(way::dot).toList());
  }

  private static Node sum(Node a, Node b) {
    return a.equals(ZERO) ? b : b.equals(ZERO) ? a : a.plus(b);
  }

  private static Node product(Node a, Node b) {
    Node one = Node.constant(1);
    return a.equals(ZERO) || b.equals(ZERO)
        ? ZERO
        : a.equals(one) ? b : b.equals(one) ? a : a.times(b);
  }
}
