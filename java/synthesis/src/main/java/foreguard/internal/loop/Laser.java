package foreguard.internal.loop;

import foreguard.Cloud;
import foreguard.internal.expr.Region;
import foreguard.internal.loop.CloudSensor.Pose;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * A scanner in the plane. Each beam lies in the middle of its share of the field of view.
 *
 * @param noise the most by which a range errs
 * @param radius that of each point
 */
public record Laser(
    List<Region> world, int beams, double fieldOfView, double range, double noise, double radius)
    implements CloudSensor.Device {

  @Override
  public Cloud read(String cloud, double time, Pose truth, Pose believed, RandomGenerator random) {
    var rays = new RayCaster(world, time);
    double increment = fieldOfView / beams;
    double first = (increment - fieldOfView) / 2;
    double[] ranges = new double[beams];
    for (int beam = 0; beam < beams; beam++) {
      double hit = rays.cast(truth.x(), truth.y(), truth.angle() + first + beam * increment, range);
      double error = noise * random.nextDouble(-1, 1);
      ranges[beam] = hit > range ? Double.POSITIVE_INFINITY : Math.max(0, hit + error);
    }
    double[] pose = {believed.x(), believed.y(), believed.angle()};
    return Cloud.ofScan(cloud, time, ranges, first, increment, 0, range + noise, pose, radius);
  }
}
