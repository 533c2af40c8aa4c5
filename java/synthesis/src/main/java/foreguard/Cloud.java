package foreguard;

import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.measured.PointCloud;
import java.util.Arrays;

/**
 * The immutable points that a sensor saw at one time, in the world's axes. Making one copies and
 * indexes them, on any thread. It may have up to 4,000,000 points.
 *
 * <p>A point with a NaN or infinite coordinate is left out. A cloud is <i>blind</i> if that leaves
 * none of its points, or if a point's radius or velocity is not finite. A blind cloud allows no
 * safe status. A cloud of no points is not blind: it says that nothing is there.
 */
public final class Cloud {
  final PointCloud points;

  private Cloud(PointCloud points) {
    this.points = points;
  }

  /**
   * Makes a cloud of points at rest, with one radius.
   *
   * @param dimensions 2 or 3
   * @param points the coordinates of each point in turn
   */
  public static Cloud of(String name, double time, int dimensions, double[] points, double radius) {
    return of(name, time, dimensions, points, new double[] {radius}, new double[0]);
  }

  /**
   * Makes a cloud of points that may move.
   *
   * @param radii one for each point, or one for all
   * @param velocities laid out as {@code points}, or none
   */
  public static Cloud of(
      String name,
      double time,
      int dimensions,
      double[] points,
      double[] radii,
      double[] velocities) {
    return new Cloud(new PointCloud(name, time, dimensions, points, radii, velocities));
  }

  /**
   * Makes a cloud from a laser's ranges, as ROS's REP 117 reads them. Infinity is no return. Minus
   * infinity is something too close to measure, and fills its ray up to {@code rangeMin}. NaN and
   * any other range beyond the limits are left out, and a scan of only those is blind.
   *
   * @param angleMin the angle of the first ray in the sensor's axes, anticlockwise
   * @param increment the angle from one ray to the next
   * @param pose the sensor's x, y and angle in the world at the time of the scan
   * @param radius that of each point, which should cover the noise and the space between rays
   */
  public static Cloud ofScan(
      String name,
      double time,
      double[] ranges,
      double angleMin,
      double increment,
      double rangeMin,
      double rangeMax,
      double[] pose,
      double radius) {
    PointCloud.checkSize(name, ranges.length);
    require(
        pose.length == 3 && Double.isFinite(pose[0] + pose[1] + pose[2] + angleMin + increment),
        name,
        "its pose or angles are not usable; give a finite x, y and angle, and finite ray angles");
    require(
        rangeMin >= 0 && rangeMin < rangeMax,
        name,
        "its limits are not in order; give 0 <= range_min < range_max");
    require(radius >= 0, name, "its radius is negative or NaN; give 0 or more");
    double[] points = new double[2 * ranges.length];
    double[] radii = new double[ranges.length];
    int count = 0;
    boolean sees = false;
    for (int ray = 0; ray < ranges.length; ray++) {
      boolean tooClose = ranges[ray] == Double.NEGATIVE_INFINITY;
      if (ranges[ray] == Double.POSITIVE_INFINITY) {
        sees = true;
      } else if (tooClose || (ranges[ray] >= rangeMin && ranges[ray] <= rangeMax)) {
        double range = tooClose ? rangeMin / 2 : ranges[ray];
        double angle = pose[2] + angleMin + ray * increment;
        points[2 * count] = pose[0] + range * Math.cos(angle);
        points[2 * count + 1] = pose[1] + range * Math.sin(angle);
        radii[count++] = radius + (tooClose ? range : 0);
      }
    }
    if (count == 0 && !sees) {
      return of(name, time, 2, new double[] {Double.NaN, Double.NaN}, radius);
    }
    return of(
        name,
        time,
        2,
        Arrays.copyOf(points, 2 * count),
        Arrays.copyOf(radii, count),
        new double[0]);
  }

  private static void require(boolean condition, String name, String causeAndFix) {
    if (!condition) {
      throw new InvalidInputException("the scan " + name + ": " + causeAndFix);
    }
  }

  /**
   * Returns what this cloud wraps.
   *
   * @hidden
   */
  @Internal
  @SuppressWarnings({"exports", "InvalidBlockTag"})
  public PointCloud points() {
    return points;
  }

  /** Returns the name under which a problem declares it. */
  public String name() {
    return points.name();
  }

  /** Returns when its points were seen. */
  public double time() {
    return points.time();
  }

  /** Returns the number of points that were kept. */
  public int size() {
    return points.tree().size();
  }

  /** Returns whether it shows no space to be clear. */
  public boolean isBlind() {
    return points.isBlind();
  }

  @Override
  public String toString() {
    return "Cloud " + name();
  }
}
