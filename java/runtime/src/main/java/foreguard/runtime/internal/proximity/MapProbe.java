package foreguard.runtime.internal.proximity;

import foreguard.runtime.internal.elementary.SinCos;
import foreguard.runtime.internal.measured.DistanceMap;
import foreguard.runtime.internal.measured.Probe;
import foreguard.runtime.internal.measured.Sensed;

/**
 * Measures from a body in the plane to a map's cells that are not free. A pose is x, y and the
 * angle. The gap is the least to any wall, which is exact. A body can be clear of every wall and
 * wholly among such cells, so the map's own distance at a point within the body counts too.
 */
public final class MapProbe implements Probe {
  /** In cells. */
  private static final double ROUNDING = 1e-9;

  private final Sweep sweep;
  private final TreeSearch search;
  private final double coreU;
  private final double coreV;
  private final double coreDepth;
  private DistanceMap map;
  private double coreX;
  private double coreY;

  /** Takes a point that is deep within the body, in the body's axes. */
  public MapProbe(Body body, double coreU, double coreV, DistanceMap map) {
    this.coreU = coreU;
    this.coreV = coreV;
    this.map = map;
    coreDepth = -body.distance(coreU, coreV);
    sweep = new Sweep(body);
    search = new TreeSearch(sweep, map.walls(), 0, true);
    search.during(-1, 1);
  }

  @Override
  public void replace(Sensed content) {
    if (content instanceof DistanceMap other && other.name().equals(map.name())) {
      search.use(other.walls());
      map = other;
    }
  }

  @Override
  public double at(double[] pose, int first) {
    return place(pose, pose, first)
        ? Math.min(search.least(), ofCore(map.at(coreX, coreY))) - rounding()
        : Double.NaN;
  }

  @Override
  public void bound(double[] low, double[] high, int first, double[] range) {
    if (!place(low, high, first)) {
      range[0] = Double.NEGATIVE_INFINITY;
      range[1] = Double.POSITIVE_INFINITY;
      return;
    }
    double least = search.least();
    double most = Double.POSITIVE_INFINITY;
    double slack = sweep.slack();
    // A body that starts in the free space and touches no wall stays in it.
    if (least <= 0 || map.at(coreX, coreY) <= 0) {
      map.bound(coreX - slack, coreX + slack, coreY - slack, coreY + slack, range);
      least = Math.min(least, ofCore(range[0]));
      most = ofCore(range[1]);
    }
    sweep.spread(0, 0, 0);
    range[0] = least - 4 * rounding();
    range[1] = Math.min(most, search.toNearest() + slack);
  }

  private boolean place(double[] low, double[] high, int first) {
    coreX = (low[first] + high[first]) / 2;
    coreY = (low[first + 1] + high[first + 1]) / 2;
    if (coreU != 0 || coreV != 0) {
      double angle = (low[first + 2] + high[first + 2]) / 2;
      double sin = SinCos.sin(angle);
      double cos = SinCos.cos(angle);
      coreX += cos * coreU - sin * coreV;
      coreY += sin * coreU + cos * coreV;
    }
    return sweep.place(low, high, first, true);
  }

  /** In free space the map's distance is over half the true one, so doubled it never decides. */
  private double ofCore(double distance) {
    return distance + Math.max(0, distance) - coreDepth;
  }

  private double rounding() {
    return ROUNDING * map.frame().resolution() + sweep.rounding();
  }
}
