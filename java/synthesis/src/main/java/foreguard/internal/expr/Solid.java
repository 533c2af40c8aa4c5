package foreguard.internal.expr;

import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.proximity.Body;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A box along the world's axes, or a sphere, about a centre whose x, y and z are expressions.
 *
 * @param sides all 0 for a sphere
 * @param radius 0 for a box
 */
public record Solid(List<Node> centre, List<Double> sides, double radius) implements Region {
  private static final Node ZERO = Node.constant(0);

  /** Returns a box from its whole sides. */
  public static Solid box(List<Node> centre, double length, double width, double height) {
    if (!(length > 0 && width > 0 && height > 0 && Double.isFinite(length + width + height))) {
      throw new InvalidInputException(
          "a box's length, width or height is not above 0; give finite sizes");
    }
    return new Solid(List.copyOf(centre), List.of(length, width, height), 0);
  }

  /** Returns a sphere. */
  public static Solid sphere(List<Node> centre, double radius) {
    if (!(radius >= 0 && Double.isFinite(radius))) {
      throw new InvalidInputException(
          "a sphere's radius is negative or not finite; give 0 or more");
    }
    return new Solid(List.copyOf(centre), List.of(0.0, 0.0, 0.0), radius);
  }

  private boolean isSphere() {
    return sides.get(0) == 0;
  }

  Body body() {
    return Body.inSpace(sides.get(0), sides.get(1), sides.get(2), radius);
  }

  /** Returns how a file spells it, with slots for its centre. */
  String spelling() {
    return isSphere()
        ? "sphere({0}, {1}, {2}, %s)".formatted(Printer.number(radius))
        : "box({0}, {1}, {2}, %s)"
            .formatted(String.join(", ", sides.stream().map(Printer::number).toList()));
  }

  /** Returns the exact signed distance to another. */
  Node gap(Solid other) {
    if (isSphere() && other.isSphere()) {
      return length(offsets(other)).minus(radius + other.radius);
    }
    List<Node> beyond = spans(other, -1, -1);
    return length(beyond.stream().map(x -> Node.apply(Operator.MAX, x, ZERO)).toList())
        .plus(Node.apply(Operator.MIN, Node.apply(Operator.MAX, beyond), ZERO))
        .minus(radius + other.radius);
  }

  /** Returns the exact distance to the outside of a fence that it is within. */
  Node gapWithin(Solid fence) {
    List<Node> spans = spans(fence, 1, -1);
    Node reach =
        fence.isSphere()
            ? length(isSphere() ? offsets(fence) : spans)
            : Node.apply(Operator.MAX, spans);
    return Node.constant(fence.radius - radius).minus(reach);
  }

  private List<Node> offsets(Solid other) {
    return IntStream.range(0, 3).mapToObj(k -> centre.get(k).minus(other.centre.get(k))).toList();
  }

  /** Returns how far apart the centres are on each axis, plus or minus each one's half side. */
  private List<Node> spans(Solid other, int own, int others) {
    List<Node> offsets = offsets(other);
    return IntStream.range(0, 3)
        .mapToObj(
            k ->
                Node.apply(Operator.ABS, offsets.get(k))
                    .plus((own * sides.get(k) + others * other.sides.get(k)) / 2))
        .toList();
  }

  private static Node length(List<Node> vector) {
    return vector.stream().reduce((a, b) -> Node.apply(Operator.HYPOT, a, b)).orElseThrow();
  }
}
