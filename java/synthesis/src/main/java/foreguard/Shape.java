package foreguard;

import foreguard.internal.expr.Gap;
import foreguard.internal.expr.Outline;

/**
 * An immutable convex shape in the plane, for constraints. Its place and angle are expressions, so
 * it can be a robot's footprint or an obstacle.
 *
 * <pre>{@code
 * Expr zero = Expr.of(0);
 * Expr h = Shape.rectangle(x, y, psi, 1, 0.6).gap(Shape.disc(zero, zero, 2));
 * }</pre>
 */
public final class Shape {
  private final Outline outline;

  private Shape(Outline outline) {
    this.outline = outline;
  }

  /** Returns a disc about (x, y). With the radius 0 it is a point. */
  public static Shape disc(Expr x, Expr y, double radius) {
    return new Shape(Outline.disc(x.node(), y.node(), radius));
  }

  /** Returns a rectangle about (x, y), whose whole length lies along the angle. */
  public static Shape rectangle(Expr x, Expr y, Expr angle, double length, double width) {
    return new Shape(Outline.rectangle(x.node(), y.node(), angle.node(), length, width));
  }

  /**
   * Returns a convex polygon, whose own origin is at (x, y) and whose axes are turned by the angle.
   *
   * @param corners x and y of 3 to 32 corners in its own axes, in order either way round
   */
  public static Shape polygon(Expr x, Expr y, Expr angle, double... corners) {
    return new Shape(Outline.polygon(x.node(), y.node(), angle.node(), corners));
  }

  /**
   * Returns the gap to another shape. It is never above their distance, and is negative where they
   * overlap. It is exact for a disc and a disc or rectangle. For two shapes with edges it is the
   * most room across any edge, which falls short only where two corners are nearest.
   */
  public Expr gap(Shape other) {
    return new Expr(Gap.between(outline, other.outline).value());
  }
}
