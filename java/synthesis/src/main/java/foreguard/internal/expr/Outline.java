package foreguard.internal.expr;

import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.proximity.Body;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/**
 * A shape in the plane whose own origin and angle are expressions.
 *
 * @param corners in its own axes, anticlockwise; none for a disc
 * @param radius 0 but for a disc
 */
public record Outline(Kind kind, Node x, Node y, Node angle, List<Point> corners, double radius)
    implements Region {
  private static final int MOST_CORNERS = 32;

  /** Each kind has its own formulas. A file spells it in lower case. */
  public enum Kind {
    DISC,
    RECTANGLE,
    POLYGON
  }

  /** Returns a disc about a centre. */
  public static Outline disc(Node x, Node y, double radius) {
    require(
        radius >= 0 && Double.isFinite(radius),
        "a disc's radius is negative or not finite; give 0 or more");
    return new Outline(Kind.DISC, x, y, Node.constant(0), List.of(), radius);
  }

  /** Returns a rectangle about a centre, whose length lies along its angle. */
  public static Outline rectangle(Node x, Node y, Node angle, double length, double width) {
    require(
        length > 0 && width > 0 && Double.isFinite(length + width),
        "a rectangle's length or width is not above 0; give finite sizes");
    double a = length / 2;
    double b = width / 2;
    var corners = List.of(new Point(a, b), new Point(-a, b), new Point(-a, -b), new Point(a, -b));
    return new Outline(Kind.RECTANGLE, x, y, angle, corners, 0);
  }

  /** Returns a simple polygon, from x and y of each corner in turn, either way round. */
  public static Outline polygon(Node x, Node y, Node angle, double... coordinates) {
    int count = coordinates.length;
    boolean isClosed =
        count > 2
            && coordinates[0] == coordinates[count - 2]
            && coordinates[1] == coordinates[count - 1];
    require(
        count % 2 == 0 && count >= 6 && count <= 2 * MOST_CORNERS + (isClosed ? 2 : 0),
        "a polygon has %s coordinates; give x and y of 3 to %s corners"
            .formatted(count, MOST_CORNERS));
    require(
        Arrays.stream(coordinates).allMatch(coordinate -> Math.abs(coordinate) <= 1e100),
        "a polygon's corner is not finite; give numbers within 1e100");
    List<Point> corners = new ArrayList<>();
    for (int i = 0; i < count - (isClosed ? 2 : 0); i += 2) {
      corners.add(new Point(coordinates[i], coordinates[i + 1]));
    }
    return new Outline(Kind.POLYGON, x, y, angle, Corners.simple(corners), 0);
  }

  /** Returns x, y and the angle. */
  List<Node> pose() {
    return List.of(x, y, angle);
  }

  /** Returns the same shape at the pose with which a list starts. */
  Outline at(List<Node> pose) {
    return new Outline(kind, pose.get(0), pose.get(1), pose.get(2), corners, radius);
  }

  /** Returns convex shapes whose union it is. */
  List<Outline> parts() {
    return kind == Kind.POLYGON ? polygons(ConvexParts.of(corners)) : List.of(this);
  }

  /** Returns convex shapes that fill it up to its hull. */
  List<Outline> pockets() {
    return polygons(ConvexParts.ofPockets(corners));
  }

  private List<Outline> polygons(List<List<Point>> parts) {
    return parts.stream().map(part -> new Outline(Kind.POLYGON, x, y, angle, part, 0)).toList();
  }

  Body body() {
    return switch (kind) {
      case DISC -> Body.inPlane(0, 0, radius);
      case RECTANGLE -> Body.inPlane(2 * corners.get(0).x(), 2 * corners.get(0).y(), 0);
      case POLYGON -> Body.polygon(coordinates(corners).toArray());
    };
  }

  /** Returns how a file spells it, with slots for its pose. */
  String spelling() {
    return switch (kind) {
      case DISC -> "disc({0}, {1}, " + Printer.number(radius) + ")";
      case RECTANGLE ->
          "rectangle({0}, {1}, {2}, " + text(coordinates(corners).limit(2).map(a -> 2 * a)) + ")";
      case POLYGON -> "polygon({0}, {1}, {2}, " + text(coordinates(corners)) + ")";
    };
  }

  private static DoubleStream coordinates(List<Point> points) {
    return points.stream().flatMapToDouble(point -> DoubleStream.of(point.x(), point.y()));
  }

  private static String text(DoubleStream numbers) {
    return numbers.mapToObj(Printer::number).collect(Collectors.joining(", "));
  }

  private static void require(boolean condition, String causeAndFix) {
    if (!condition) {
      throw new InvalidInputException(causeAndFix);
    }
  }
}
