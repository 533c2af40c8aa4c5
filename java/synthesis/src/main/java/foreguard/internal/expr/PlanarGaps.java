package foreguard.internal.expr;

import foreguard.internal.expr.Outline.Kind;
import java.util.ArrayList;
import java.util.List;

/**
 * The gaps between shapes in the plane, in ordinary operations. Along any unit direction, the room
 * between the shadows of two convex shapes is at most their distance. Their gap is the most room
 * along some directions, which include each edge's normal. So it is never above the distance, and
 * is negative wherever the shapes overlap. Other shapes are taken part by part.
 */
final class PlanarGaps {
  /** Round a corner, a disc is tried this often. Its centre's distance is then 0.5 % short. */
  private static final double DISC_FAN = Math.PI / 16;

  /** The same for another corner, whose distance is then at most 3.5 % short. */
  private static final double CORNER_FAN = Math.PI / 6;

  /** A larger disc would lose too much to a fan, and gets the exact distance. */
  private static final double LARGEST_FANNED = 1;

  private static final Node ZERO = Node.constant(0);

  /** A vector of expressions. */
  record Vector(Node x, Node y) {
    Vector(Point point) {
      this(Node.constant(point.x()), Node.constant(point.y()));
    }

    /** Returns it in axes that are turned by an angle with this cosine and sine. */
    Vector seenFrom(Node cos, Node sin) {
      return new Vector(
          sum(product(x, cos), product(y, sin)), sum(product(y, cos), product(x, sin).negate()));
    }

    Node dot(Point point) {
      return sum(product(x, Node.constant(point.x())), product(y, Node.constant(point.y())));
    }

    Node length() {
      return Node.apply(Operator.HYPOT, x, y);
    }
  }

  /** A unit direction in a shape's axes, and how far the shape reaches along it. */
  private record Way(Point direction, double reach) {}

  /** Shape b as shape a sees it: its origin, and the cosine and sine of its angle. */
  private record View(Outline a, Outline b, Vector centre, Node cos, Node sin) {
    static View of(Outline a, Outline b) {
      Node angle = sum(b.angle(), a.angle().negate());
      return new View(
          a, b, origin(b, a), Node.apply(Operator.COS, angle), Node.apply(Operator.SIN, angle));
    }

    /** One angle serves both views, so that the solver sees each of its kinks once. */
    View reversed() {
      return new View(b, a, origin(a, b), cos, sin.negate());
    }

    /** Returns the room along each direction. Between rectangles, one serves its opposite too. */
    List<Node> rooms(List<Way> ways) {
      boolean mirrored = a.kind() == Kind.RECTANGLE && b.kind() == Kind.RECTANGLE;
      List<Node> rooms = new ArrayList<>();
      for (Way way : ways.subList(0, ways.size() / (mirrored ? 2 : 1))) {
        Node apart = centre.dot(way.direction);
        Node reach = reach(new Point(-way.direction.x(), -way.direction.y()));
        rooms.add(
            (mirrored ? Node.apply(Operator.ABS, apart) : apart)
                .minus(way.reach)
                .minus(inOneRow(reach)));
      }
      return rooms;
    }

    /**
     * Returns the same reach, as the length of its difference from a longer one. The solver would
     * double its rows for each kink of a reach, but rounds off those within a length.
     */
    private Node inOneRow(Node reach) {
      double longer = 2 * b.body().arm;
      return Node.constant(longer).minus(new Vector(reach.minus(longer), ZERO).length());
    }

    /** Returns how far b reaches from its origin, along a direction in the axes of a. */
    Node reach(Point direction) {
      Vector way = new Vector(direction).seenFrom(cos, sin);
      return switch (b.kind()) {
        case DISC -> Node.constant(b.radius());
        case RECTANGLE ->
            new Vector(Node.apply(Operator.ABS, way.x), Node.apply(Operator.ABS, way.y))
                .dot(b.corners().get(0));
        case POLYGON -> Node.apply(Operator.MAX, b.corners().stream().map(way::dot).toList());
      };
    }
  }

  private PlanarGaps() {}

  /** Returns the gap between two shapes. */
  static Node between(Outline first, Outline second) {
    if (first.kind() == Kind.DISC && second.kind() != Kind.DISC) {
      return between(second, first);
    }
    Node gap = ofParts(first.parts(), second);
    return isPoint(second) && !Corners.isConvex(first.corners())
        ? deepened(gap, toOutside(second, first))
        : gap;
  }

  /** Returns the gap from a shape to the outside of a fence. */
  static Node within(Outline shape, Outline fence) {
    Node gap = toOutside(shape, fence);
    return isPoint(shape) && !Corners.isConvex(fence.corners())
        ? deepened(gap, ofParts(fence.parts(), shape))
        : gap;
  }

  /** Returns a point of a shape in the world's axes. */
  static Vector placed(Outline shape, Point own) {
    Vector turned =
        new Vector(own)
            .seenFrom(
                Node.apply(Operator.COS, shape.angle()),
                Node.apply(Operator.SIN, shape.angle()).negate());
    return new Vector(sum(shape.x(), turned.x), sum(shape.y(), turned.y));
  }

  static Node least(List<Node> terms) {
    List<Node> different = terms.stream().distinct().toList();
    return different.size() == 1 ? different.get(0) : Node.apply(Operator.MIN, different);
  }

  private static boolean isPoint(Outline shape) {
    return shape.kind() == Kind.DISC && shape.radius() == 0;
  }

  /** A point on a seam is in neither part, so its depth comes from the gap to the other side. */
  private static Node deepened(Node gap, Node opposite) {
    return gap.minus(Node.apply(Operator.MAX, opposite, ZERO).times(1 / Math.cos(DISC_FAN / 2)));
  }

  private static Node ofParts(List<Outline> parts, Outline other) {
    List<Outline> others = other.parts();
    return least(parts.stream().flatMap(a -> others.stream().map(b -> convex(a, b))).toList());
  }

  /** The outside of a polygon is its pockets, and a half-plane beyond each edge of its hull. */
  private static Node toOutside(Outline shape, Outline fence) {
    List<Node> gaps = new ArrayList<>();
    if (fence.kind() == Kind.DISC) {
      Vector centre = origin(fence, shape);
      for (Point corner : shape.corners().isEmpty() ? List.of(new Point(0, 0)) : shape.corners()) {
        Node far = new Vector(centre.x.minus(corner.x()), centre.y.minus(corner.y())).length();
        gaps.add(Node.constant(fence.radius() - shape.radius()).minus(far));
      }
      return least(gaps);
    }
    View view = View.of(fence, shape);
    for (Way way : fan(Corners.withoutStraight(ConvexParts.hull(fence.corners())), Math.PI)) {
      gaps.add(
          Node.constant(way.reach)
              .minus(view.centre.dot(way.direction))
              .minus(view.reach(way.direction)));
    }
    fence.pockets().forEach(pocket -> gaps.add(ofParts(List.of(pocket), shape)));
    return least(gaps);
  }

  /** The first shape is a disc only if both are. */
  private static Node convex(Outline a, Outline b) {
    if (b.kind() == Kind.DISC) {
      return distance(a, origin(b, a), b.radius()).minus(a.radius() + b.radius());
    }
    // A fan's rooms hold the other shape's reach, which is cheapest for a rectangle.
    boolean fansSecond = a.kind() == Kind.RECTANGLE && b.kind() == Kind.POLYGON;
    View view = View.of(a, b);
    List<Node> rooms = view.rooms(fan(a.corners(), fansSecond ? Math.PI : CORNER_FAN));
    rooms.addAll(view.reversed().rooms(fan(b.corners(), fansSecond ? CORNER_FAN : Math.PI)));
    return Node.apply(Operator.MAX, rooms);
  }

  /** Returns one shape's origin in another's axes. */
  private static Vector origin(Outline shape, Outline frame) {
    return new Vector(sum(shape.x(), frame.x().negate()), sum(shape.y(), frame.y().negate()))
        .seenFrom(Node.apply(Operator.COS, frame.angle()), Node.apply(Operator.SIN, frame.angle()));
  }

  /** Returns the signed distance from a convex shape to the centre of a disc. */
  private static Node distance(Outline shape, Vector point, double radius) {
    return switch (shape.kind()) {
      case DISC -> point.length();
      case RECTANGLE -> {
        Node along = Node.apply(Operator.ABS, point.x).minus(shape.corners().get(0).x());
        Node across = Node.apply(Operator.ABS, point.y).minus(shape.corners().get(0).y());
        yield new Vector(positive(along), positive(across))
            .length()
            .plus(Node.apply(Operator.MIN, Node.apply(Operator.MAX, along, across), ZERO));
      }
      case POLYGON ->
          radius > LARGEST_FANNED
              ? exactly(shape.corners(), point)
              : beyond(fan(shape.corners(), DISC_FAN), point);
    };
  }

  private static Node beyond(List<Way> ways, Vector point) {
    return Node.apply(
        Operator.MAX, ways.stream().map(w -> point.dot(w.direction).minus(w.reach)).toList());
  }

  /** Takes the distance to the nearest edge. Within, that is the depth, which is taken twice. */
  private static Node exactly(List<Point> corners, Vector point) {
    List<Node> distances = new ArrayList<>();
    for (int edge = 0; edge < corners.size(); edge++) {
      Point from = corners.get(edge);
      Point normal = Corners.normal(corners, edge);
      Point way = new Point(-normal.y(), normal.x());
      double half = Corners.at(corners, edge + 1).minus(from).length() / 2;
      Node along = Node.apply(Operator.ABS, point.dot(way).minus(way.dot(from) + half));
      Node across = point.dot(normal).minus(normal.dot(from));
      distances.add(new Vector(positive(along.minus(half)), across).length());
    }
    Node inside = Node.apply(Operator.MIN, beyond(fan(corners, Math.PI), point), ZERO);
    return least(distances).plus(inside.times(2));
  }

  /** Returns a convex polygon's normals, and directions between them at most an angle apart. */
  private static List<Way> fan(List<Point> corners, double widest) {
    List<Way> ways = new ArrayList<>();
    for (int edge = 0; edge < corners.size(); edge++) {
      Point normal = Corners.normal(corners, edge);
      Point next = Corners.normal(corners, edge + 1);
      double start = StrictMath.atan2(normal.y(), normal.x());
      double bend = StrictMath.acos(Math.max(-1, Math.min(1, normal.dot(next))));
      int steps = (int) Math.max(1, Math.ceil(bend / widest - 1e-9));
      for (int k = 0; k < steps; k++) {
        double angle = start + bend * k / steps;
        Point way = k == 0 ? normal : new Point(StrictMath.cos(angle), StrictMath.sin(angle));
        ways.add(new Way(way, way.dot(Corners.at(corners, edge + 1))));
      }
    }
    return ways;
  }

  private static Node positive(Node x) {
    return Node.apply(Operator.MAX, x, ZERO);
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
