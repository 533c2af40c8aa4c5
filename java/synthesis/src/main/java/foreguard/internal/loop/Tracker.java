package foreguard.internal.loop;

import foreguard.Cloud;
import foreguard.internal.loop.CloudSensor.Pose;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;

/**
 * Reports each ball whose surface is within its range, hidden or not, with its present velocity.
 *
 * @param noise the longest error of a position, by which each radius is widened
 * @param velocityNoise the longest error of a velocity
 */
public record Tracker(List<Target> targets, double range, double noise, double velocityNoise)
    implements CloudSensor.Device {

  /** A ball, whose centre has two coordinates or three. */
  public record Target(List<Signal> centre, double radius) {}

  @Override
  public Cloud read(String cloud, double time, Pose truth, Pose believed, RandomGenerator random) {
    double turn = believed.angle() - truth.angle();
    double[] origin = {truth.x(), truth.y(), truth.z()};
    double[] believedOrigin = {believed.x(), believed.y(), believed.z()};
    DoubleStream.Builder points = DoubleStream.builder();
    DoubleStream.Builder radii = DoubleStream.builder();
    DoubleStream.Builder velocities = DoubleStream.builder();
    for (Target target : targets) {
      double[] offset = new double[3];
      double[] velocity = new double[3];
      int axes = target.centre.size();
      for (int k = 0; k < axes; k++) {
        offset[k] = target.centre.get(k).at(time) - origin[k];
        velocity[k] = target.centre.get(k).rate().applyAsDouble(time);
      }
      if (length(offset) - target.radius > range) {
        continue;
      }
      double[] seen = turned(offset, turn, error(axes, noise, random));
      for (int k = 0; k < 3; k++) {
        points.add(believedOrigin[k] + seen[k]);
      }
      DoubleStream.of(turned(velocity, turn, error(axes, velocityNoise, random)))
          .forEach(velocities);
      radii.add(target.radius + noise);
    }
    return Cloud.of(
        cloud,
        time,
        3,
        points.build().toArray(),
        radii.build().toArray(),
        velocities.build().toArray());
  }

  private static double[] turned(double[] vector, double angle, double[] error) {
    double cos = Math.cos(angle);
    double sin = Math.sin(angle);
    return new double[] {
      cos * vector[0] - sin * vector[1] + error[0],
      sin * vector[0] + cos * vector[1] + error[1],
      vector[2] + error[2]
    };
  }

  /** Draws uniformly from a ball in the first axes. */
  private static double[] error(int axes, double bound, RandomGenerator random) {
    double[] error = new double[3];
    do {
      for (int k = 0; k < axes; k++) {
        error[k] = random.nextDouble(-1, 1);
      }
    } while (length(error) > 1);
    return DoubleStream.of(error).map(share -> bound * share).toArray();
  }

  private static double length(double[] vector) {
    return Math.hypot(Math.hypot(vector[0], vector[1]), vector[2]);
  }
}
