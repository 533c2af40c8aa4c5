package foreguard.runtime.internal.arm;

import foreguard.runtime.internal.measured.PointCloud;
import foreguard.runtime.internal.measured.Sensed;
import foreguard.runtime.internal.proximity.Body;
import foreguard.runtime.internal.proximity.CloudProbe;

/** The cloud of a name. Its pose is the time. */
final class CloudTarget implements Target {
  private final CloudProbe probe;
  private final double drift;

  /** Each holds a point and a time. */
  private final double[] low = new double[4];

  private final double[] high = new double[4];
  private final double[] range = new double[2];
  private int nearest;

  CloudTarget(String name, double drift) {
    this.drift = drift;
    probe = new CloudProbe(Body.inSpace(0, 0, 0, 0), name, drift);
  }

  @Override
  public void place(double[] from, double[] to, int first) {
    low[3] = from[first];
    high[3] = drift == 0 && probe.cloud().tree().velocities.length == 0 ? low[3] : to[first];
  }

  @Override
  public double distance(double[] point, double limit) {
    System.arraycopy(point, 0, low, 0, 3);
    System.arraycopy(point, 0, high, 0, 3);
    return probe.below(low, high, limit);
  }

  @Override
  public double spread() {
    probe.bound(low, high, 0, range);
    return range[1] - range[0];
  }

  @Override
  public boolean away(double[] point, double[] direction) {
    PointCloud cloud = probe.cloud();
    nearest = cloud.tree().size() > 0 ? probe.lastNearest() : -1;
    for (int i = 0; i < 3 && nearest >= 0; i++) {
      double moved = cloud.velocity(nearest, i) * (low[3] - cloud.time());
      direction[i] = point[i] - cloud.position(nearest, i) - moved;
    }
    return nearest >= 0;
  }

  @Override
  public void slopes(double[] direction, double[] slopes, int first) {
    slopes[first] = -drift;
    for (int i = 0; i < 3; i++) {
      slopes[first] -= direction[i] * probe.cloud().velocity(nearest, i);
    }
  }

  @Override
  public void replace(Sensed content) {
    probe.replace(content);
  }
}
