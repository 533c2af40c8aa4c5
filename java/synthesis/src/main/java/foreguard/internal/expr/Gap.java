package foreguard.internal.expr;

import foreguard.Expr;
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
public record Gap(Outline first, Outline second, Expr value) {
  /**
   * Round a corner, a disc is tried this often. Its centre's distance is then at most 0.5 % short.
   */
  private static final double FAN = Math.PI / 16;

  private static final Expr ZERO = Expr.of(0);

  /** A vector of expressions. */
  private record Vector(Expr x, Expr y) {
    /** Returns it in axes that are turned by an angle with this cosine and sine. */
    Vector seenFrom(Expr cos, Expr sin) {
      return new Vector(
          sum(product(x, cos), product(y, sin)), sum(product(y, cos), product(x, sin).negate()));
    }

    Expr dot(Point point) {
      return sum(product(x, Expr.of(point.x())), product(y, Expr.of(point.y())));
    }
  }

  /** Builds the gap between two shapes. */
  public static Gap between(Outline first, Outline second) {
    boolean swap = first.kind() == Kind.DISC;
    return new Gap(first, second, swap ? formula(second, first) : formula(first, second));
  }

  /** The first shape is a disc only if both are. */
  private static Expr formula(Outline a, Outline b) {
    if (b.kind() == Kind.DISC) {
      return distance(a, centre(b, a)).minus(a.radius() + b.radius());
    }
    // One angle for both halves, so that the solver sees each of its kinks once.
    Expr angle = sum(b.angle(), a.angle().negate());
    Expr cos = Expr.cos(angle);
    Expr sin = Expr.sin(angle);
    List<Expr> rooms = new ArrayList<>(rooms(a, b, cos, sin));
    rooms.addAll(rooms(b, a, cos, sin.negate()));
    return Node.apply(Operator.MAX, rooms);
  }

  /** Returns one shape's origin in another's axes. */
  private static Vector centre(Outline shape, Outline frame) {
    return new Vector(sum(shape.x(), frame.x().negate()), sum(shape.y(), frame.y().negate()))
        .seenFrom(Expr.cos(frame.angle()), Expr.sin(frame.angle()));
  }

  private static Expr distance(Outline shape, Vector point) {
    return switch (shape.kind()) {
      case DISC -> Expr.hypot(point.x, point.y);
      case RECTANGLE -> {
        Expr along = Expr.abs(point.x).minus(shape.corners().get(0).x());
        Expr across = Expr.abs(point.y).minus(shape.corners().get(0).y());
        yield Expr.hypot(Expr.max(along, ZERO), Expr.max(across, ZERO))
            .plus(Expr.min(Expr.max(along, across), ZERO));
      }
      case POLYGON -> Node.apply(Operator.MAX, fan(shape.corners(), point));
    };
  }

  /** Returns how far a point is beyond a polygon, along its normals and directions between them. */
  private static List<Expr> fan(List<Point> corners, Vector point) {
    List<Expr> rooms = new ArrayList<>();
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
  private static List<Expr> rooms(Outline a, Outline b, Expr cos, Expr sin) {
    Vector centre = centre(b, a);
    boolean mirrored = a.kind() == Kind.RECTANGLE && b.kind() == Kind.RECTANGLE;
    List<Expr> rooms = new ArrayList<>();
    for (int edge = 0; edge < (mirrored ? 2 : a.corners().size()); edge++) {
      Point normal = Outline.normal(a.corners(), edge);
      Expr apart = mirrored ? Expr.abs(centre.dot(normal)) : centre.dot(normal);
      Vector back = new Vector(Expr.of(-normal.x()), Expr.of(-normal.y())).seenFrom(cos, sin);
      rooms.add(apart.minus(normal.dot(a.corners().get(edge))).minus(reach(b, back)));
    }
    return rooms;
  }

  /** Returns how far a shape reaches from its origin, along a direction in its own axes. */
  private static Expr reach(Outline shape, Vector way) {
    return shape.kind() == Kind.RECTANGLE
        ? new Vector(Expr.abs(way.x), Expr.abs(way.y)).dot(shape.corners().get(0))
        : Node.apply(Operator.MAX, shape.corners().stream().map(way::dot).toList());
  }

  private static Expr sum(Expr a, Expr b) {
    return a.equals(ZERO) ? b : b.equals(ZERO) ? a : a.plus(b);
  }

  private static Expr product(Expr a, Expr b) {
    Expr one = Expr.of(1);
    return a.equals(ZERO) || b.equals(ZERO)
        ? ZERO
        : a.equals(one) ? b : b.equals(one) ? a : a.times(b);
  }
}
