package foreguard.runtime.internal.measured;

import foreguard.runtime.InvalidInputException;
import java.util.Locale;

/**
 * What a sensor saw at one time, with its index. A point without a finite position is left out. A
 * cloud is <i>blind</i> if that leaves none of its points, or if a point that is there has no
 * usable radius or velocity. A blind cloud shows no space to be clear.
 */
public final class PointCloud implements Sensed {
  /** A coordinate beyond this counts as infinite. */
  private static final double FARTHEST = 1e30;

  /** A radius or a speed beyond this is not usable. */
  private static final double LARGEST = 1e9;

  private final String name;
  private final double time;
  private final int dimensions;
  private final BallTree tree;
  private final boolean blind;

  /**
   * Copies and indexes the points.
   *
   * @param points the coordinates of each point in turn
   * @param radii one for each point, or one for all
   * @param velocities as many as {@code points}, or none
   */
  public PointCloud(
      String name,
      double time,
      int dimensions,
      double[] points,
      double[] radii,
      double[] velocities) {
    this.name = name;
    this.time = time;
    this.dimensions = dimensions;
    int count = checkedCount(points, radii, velocities);
    int[] numbers = new int[count];
    int kept = 0;
    boolean usable = true;
    for (int i = 0; i < count; i++) {
      if (isWithin(points, i, FARTHEST)) {
        numbers[kept++] = i;
        double radius = radii[radii.length == 1 ? 0 : i];
        if (radius < 0) {
          throw error("point %s has the radius %s; give 0 or more".formatted(i, radius));
        }
        usable &= radius <= LARGEST && (velocities.length == 0 || isWithin(velocities, i, LARGEST));
      }
    }
    blind = !usable || (kept == 0 && count > 0);
    tree = new BallTree(dimensions, points, radii, velocities, numbers, blind ? 0 : kept);
  }

  /** Refuses too many points. Call it before allocating anything of that size. */
  public static void checkSize(String name, long count) {
    if (count > BallTree.MOST_BALLS) {
      throw new InvalidInputException(
          String.format(
              Locale.ROOT,
              "the cloud %s has %,d points, over the limit of %,d; thin it, and give the points"
                  + " that are left a radius that covers the others",
              name,
              count,
              BallTree.MOST_BALLS));
    }
  }

  private int checkedCount(double[] points, double[] radii, double[] velocities) {
    if (!Double.isFinite(time)) {
      throw error("its time is %s; give the time at which it was seen".formatted(time));
    }
    if ((dimensions != 2 && dimensions != 3) || points.length % dimensions != 0) {
      throw error(
          "it has %s numbers for points of %s coordinates; give 2 or 3 for each point"
              .formatted(points.length, dimensions));
    }
    int count = points.length / dimensions;
    checkSize(name, count);
    if (radii.length != 1 && radii.length != count) {
      throw error(
          "it has %s points and %s radii; give one for each point, or one for all"
              .formatted(count, radii.length));
    }
    if (velocities.length != 0 && velocities.length != points.length) {
      throw error(
          "it has %s coordinates of points and %s of velocities; give as many, or none"
              .formatted(points.length, velocities.length));
    }
    return count;
  }

  private boolean isWithin(double[] vectors, int i, double limit) {
    int at = i * dimensions;
    return Math.abs(vectors[at]) <= limit
        && Math.abs(vectors[at + 1]) <= limit
        && Math.abs(vectors[at + dimensions - 1]) <= limit;
  }

  private InvalidInputException error(String causeAndFix) {
    return new InvalidInputException("the cloud " + name + ": " + causeAndFix);
  }

  /** Refuses points in the plane, on behalf of a shape in space. */
  public void requireSpace() {
    if (dimensions == 2 && tree.size() > 0) {
      throw error(
          "its points have 2 coordinates, and a box or a sphere needs 3; add their heights");
    }
  }

  @Override
  public String name() {
    return name;
  }

  /** Returns when the points were where they are given. */
  public double time() {
    return time;
  }

  /** Returns 2 or 3. */
  public int dimensions() {
    return dimensions;
  }

  /** Returns whether it shows no space to be clear. It then holds no points. */
  public boolean isBlind() {
    return blind;
  }

  /** Returns the points that were kept, in an order of their own. */
  public BallTree tree() {
    return tree;
  }

  /** Returns a coordinate of a point, by its place in the tree. In the plane z is 0. */
  public double position(int point, int axis) {
    return tree.balls[BallTree.BALL * point + axis];
  }

  /** Returns a coordinate of a point's velocity. */
  public double velocity(int point, int axis) {
    return tree.velocities.length == 0 ? 0 : tree.velocities[BallTree.BALL * point + axis];
  }

  /** Returns a point's radius. */
  public double radius(int point) {
    return tree.balls[BallTree.BALL * point + 3];
  }
}
