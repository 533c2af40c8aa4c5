package foreguard.runtime.internal.proximity;

import foreguard.runtime.internal.measured.PointCloud;
import foreguard.runtime.internal.measured.Probe;
import foreguard.runtime.internal.measured.Sensed;

/**
 * Measures from a body to the cloud of a name. A pose is x, y, the angle or z, and the time. At the
 * time t, a point is within its radius + drift |t - t0| of p + v (t - t0).
 */
public final class CloudProbe implements Probe {
  /** The gap to an empty cloud, and the most to any. That to a blind cloud is minus this. */
  public static final double FAR = 1e6;

  private static final double ROUNDING = 1e-9;

  private final Sweep sweep;
  private final TreeSearch search;
  private final double drift;
  private PointCloud cloud;

  /** Starts with an empty cloud. */
  public CloudProbe(Body body, String name, double drift) {
    this.drift = drift;
    cloud = new PointCloud(name, 0, 3, new double[0], new double[0], new double[0]);
    sweep = new Sweep(body);
    search = new TreeSearch(sweep, cloud.tree(), drift, false);
  }

  @Override
  public void replace(Sensed content) {
    if (content instanceof PointCloud other && other.name().equals(cloud.name())) {
      cloud = other;
      search.use(other.tree());
    }
  }

  @Override
  public double at(double[] pose, int first) {
    return place(pose, pose, first) ? least() : Double.NaN;
  }

  @Override
  public void bound(double[] low, double[] high, int first, double[] range) {
    if (!place(low, high, first)) {
      range[0] = cloud.tree().size() == 0 ? least() : Double.NEGATIVE_INFINITY;
      range[1] = FAR;
      return;
    }
    range[0] = least();
    range[1] = range[0];
    if (cloud.tree().size() > 0) {
      double half = (high[first + 3] - low[first + 3]) / 2;
      double change = sweep.slack() + (speed(search.nearest()) + drift) * half;
      double middle = low[first + 3] - cloud.time() + half;
      sweep.spread(0, 0, 0);
      search.during(middle, middle);
      range[0] -= ROUNDING + sweep.rounding();
      range[1] = Math.min(FAR, search.toNearest() + change + ROUNDING + sweep.rounding());
    }
  }

  /** Returns the place in the cloud's tree of the point with the least gap, or -1 for none. */
  public int nearest(double[] pose, int first) {
    search.use(cloud.tree());
    return Math.abs(at(pose, first)) < FAR ? search.nearest() : -1;
  }

  /**
   * Returns the bound from below alone, for a body of no radius; or a limit, if that is less. It is
   * far quicker where the cloud is beyond the limit.
   */
  public double below(double[] low, double[] high, double limit) {
    if (!place(low, high, 0) || cloud.tree().size() == 0) {
      return cloud.tree().size() == 0 ? least() : Double.NEGATIVE_INFINITY;
    }
    double least = search.least(limit);
    return least < limit ? least - sweep.rounding() : limit;
  }

  /** Returns the place in the cloud's tree of the point that gave the last result. */
  public int lastNearest() {
    return search.nearest();
  }

  /** Returns the cloud that it measures to. */
  public PointCloud cloud() {
    return cloud;
  }

  private boolean place(double[] low, double[] high, int first) {
    double from = low[first + 3] - cloud.time();
    double to = high[first + 3] - cloud.time();
    search.during(from, to);
    return Math.abs(from) + Math.abs(to) < 1e100
        && sweep.place(low, high, first, cloud.dimensions() == 2);
  }

  private double least() {
    return cloud.tree().size() > 0 ? Math.min(FAR, search.least()) : cloud.isBlind() ? -FAR : FAR;
  }

  private double speed(int point) {
    double x = cloud.velocity(point, 0);
    double y = cloud.velocity(point, 1);
    double z = cloud.velocity(point, 2);
    return Math.sqrt(x * x + y * y + z * z);
  }
}
