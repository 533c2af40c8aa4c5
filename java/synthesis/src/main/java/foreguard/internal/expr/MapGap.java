package foreguard.internal.expr;

import foreguard.internal.expr.DiscCover.Disc;
import foreguard.runtime.internal.measured.DistanceMap;
import foreguard.runtime.internal.measured.Probe;
import foreguard.runtime.internal.measured.Proximity;
import foreguard.runtime.internal.proximity.Body;
import foreguard.runtime.internal.proximity.MapProbe;
import java.util.Collections;
import java.util.List;

/**
 * The gap from a shape in the plane to a map. Its pose is x, y and the angle. A probe measures it
 * exactly, and its stand-in reads the map at the centres of discs that cover the shape.
 */
public final class MapGap implements MeasuredGap<Node>, Proximity {
  private final Outline shape;
  private final DistanceMap map;
  private final List<Disc> cover;
  private final Point core;

  /** The discs reach 0.08 of a cell too far, or on a fine map up to 0.004 if that is little. */
  MapGap(Outline placed, DistanceMap map) {
    this.map = map;
    shape = placed.at(Collections.nCopies(3, Node.constant(0)));
    double cell = map.frame().resolution();
    double excess = Math.max(0.08 * cell, Math.min(0.004, DiscCover.size(shape) / 100));
    cover = DiscCover.of(shape, excess, cell);
    boolean isPolygon = shape.kind() == Outline.Kind.POLYGON;
    core = isPolygon ? DiscCover.of(shape, excess, 0).get(0).centre() : new Point(0, 0);
  }

  public DistanceMap map() {
    return map;
  }

  /** Returns the shape as a probe has it. */
  public Body body() {
    return shape.body();
  }

  /** Returns a point that is deep within the shape, in its own axes. */
  public Point core() {
    return core;
  }

  @Override
  public Proximity proximity() {
    return this;
  }

  @Override
  public int arity() {
    return 3;
  }

  @Override
  public boolean isAngle(int operand) {
    return operand == 2;
  }

  @Override
  public Probe newProbe() {
    return new MapProbe(body(), core().x(), core().y(), map);
  }

  @Override
  public Node standIn(List<Node> pose) {
    return reading(cover, pose);
  }

  /**
   * Returns a stand-in of fewer discs, which reach beyond the shape by a share of the radius of the
   * largest disc within it. With sqrt 2 - 1, two cover a rectangle up to twice as long as wide.
   */
  public Node coarse(List<Node> pose, double share) {
    double depth = -body().distance(core().x(), core().y());
    return reading(DiscCover.of(shape, share * depth * (1 + 1e-5), 0), pose);
  }

  private Node reading(List<Disc> discs, List<Node> pose) {
    return PlanarGaps.least(discs.stream().map(disc -> reading(disc, shape.at(pose))).toList());
  }

  private Node reading(Disc disc, Outline placed) {
    PlanarGaps.Vector centre = PlanarGaps.placed(placed, disc.centre());
    return Node.call(map, List.of(centre.x(), centre.y())).minus(disc.radius());
  }

  @Override
  public String spelling() {
    return "gap(" + shape.spelling() + ", " + map.name() + ")";
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof MapGap that && shape.equals(that.shape) && map.equals(that.map);
  }

  @Override
  public int hashCode() {
    return 31 * shape.hashCode() + map.hashCode();
  }
}
