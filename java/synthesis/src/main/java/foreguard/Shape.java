package foreguard;

import foreguard.internal.expr.Gap;
import foreguard.internal.expr.Outline;
import foreguard.internal.expr.Outside;
import foreguard.internal.expr.Region;
import foreguard.internal.expr.Solid;
import foreguard.internal.expr.Walls;
import java.util.List;

/**
 * An immutable shape in the plane or in space, for constraints. Its place and angle are
 * expressions, so it can be a robot's footprint or an obstacle.
 *
 * <pre>{@code
 * Expr zero = Expr.of(0);
 * Expr h = Shape.rectangle(x, y, psi, 1, 0.6).gap(Shape.disc(zero, zero, 2));
 * }</pre>
 */
public final class Shape {
  final Region region;

  private Shape(Region region) {
    this.region = region;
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
   * Returns a polygon that does not cross itself, whose own origin is at (x, y) and whose axes are
   * turned by the angle.
   *
   * @param corners x and y of 3 to 32 corners in its own axes, in order either way round
   */
  public static Shape polygon(Expr x, Expr y, Expr angle, double... corners) {
    return new Shape(Outline.polygon(x.node(), y.node(), angle.node(), corners));
  }

  /** Returns a box about (x, y, z), whose whole sides lie along the world's axes. */
  public static Shape box(Expr x, Expr y, Expr z, double length, double width, double height) {
    return new Shape(Solid.box(List.of(x.node(), y.node(), z.node()), length, width, height));
  }

  /** Returns a sphere about (x, y, z). With the radius 0 it is a point. */
  public static Shape sphere(Expr x, Expr y, Expr z, double radius) {
    return new Shape(Solid.sphere(List.of(x.node(), y.node(), z.node()), radius));
  }

  /** Returns all that is not within this shape. A gap to that keeps another shape inside. */
  public Shape outside() {
    return new Shape(new Outside(region));
  }

  /**
   * Returns the gap to another shape. It is never above their distance, and is negative where they
   * overlap. It falls short only where a corner is nearest, and by at most 3.5 % between two
   * corners.
   */
  public Expr gap(Shape other) {
    return gap(other.region);
  }

  /**
   * Returns the gap from a shape in the plane to all that is not free on a map. The online filter
   * measures it exactly. A table covers the shape with discs, and so has a little less.
   */
  public Expr gap(OccupancyMap map) {
    return gap(new Walls(map.distances));
  }

  /**
   * Returns the gap to the nearest point of a cloud, for h and F of a problem that runs online. A
   * shape in the plane ignores the heights of points. It is 1e6 for an empty cloud.
   */
  public Expr gap(CloudSource cloud) {
    return gap(cloud.declared);
  }

  private Expr gap(Region other) {
    return new Expr(Gap.between(region, other).value());
  }
}
