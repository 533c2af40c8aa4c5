package foreguard.runtime;

import java.util.Objects;

/**
 * Evenly spaced nodes along one state. Both ends are nodes, on a periodic axis too, where they are
 * the same state.
 *
 * <p>An axis of one point is the single node {@code min}: its {@link #max()} equals its {@link
 * #min()}, and it is not periodic.
 */
public final class Axis {
  /** Nodes closer than this, relative to their size, cannot be told apart reliably. */
  private static final double LEAST_RELATIVE_SPACING = 1e-13;

  private static final double LEAST_SPACING = 1e-100;
  private static final double LARGEST_END = 1e100;

  private final double min;
  private final double max;
  private final int points;
  private final boolean periodic;

  private Axis(double min, double max, int points, boolean periodic) {
    validate(min, max, points);
    // Adding zero turns -0.0 into 0.0, so that equal axes give equal files.
    this.min = min + 0.0;
    this.max = points == 1 ? this.min : max + 0.0;
    this.points = points;
    this.periodic = periodic && points > 1;
  }

  /** Returns an axis of {@code points} nodes from {@code min} to {@code max}, ends included. */
  public static Axis of(double min, double max, int points) {
    return new Axis(min, max, points, false);
  }

  /** Returns an axis on which {@code max} is the same state as {@code min}. */
  public static Axis periodic(double min, double max, int points) {
    return new Axis(min, max, points, true);
  }

  /** Returns a periodic axis from -pi to pi. */
  public static Axis angle(int points) {
    return periodic(-Math.PI, Math.PI, points);
  }

  private static void validate(double min, double max, int points) {
    if (!(Math.abs(min) <= LARGEST_END && Math.abs(max) <= LARGEST_END)) {
      throw new InvalidInputException(
          "an axis runs from %s to %s; give finite ends, within the limit of 1e100"
              .formatted(min, max));
    }
    if (points < 1) {
      throw new InvalidInputException("an axis has " + points + " points; give it at least 1");
    }
    if (min > max) {
      throw new InvalidInputException(
          "an axis has min %s above max %s; swap them".formatted(min, max));
    }
    double size = Math.max(Math.abs(min), Math.abs(max));
    double least = Math.max(LEAST_SPACING, LEAST_RELATIVE_SPACING * size);
    if (points > 1 && (max - min) / (points - 1) < least) {
      throw new InvalidInputException(
          "an axis from %s to %s has no room for %s distinct points; widen it, or use 1 point"
              .formatted(min, max, points));
    }
  }

  /** Returns the first node. */
  public double min() {
    return min;
  }

  /** Returns the last node. */
  public double max() {
    return max;
  }

  /** Returns the number of nodes, both ends included. */
  public int points() {
    return points;
  }

  /** Returns whether states wrap around, with the period {@code max - min}. */
  public boolean isPeriodic() {
    return periodic;
  }

  /** Returns the distance between neighbouring nodes, or 0 on an axis of one point. */
  public double spacing() {
    return points == 1 ? 0 : (max - min) / (points - 1);
  }

  /** Returns a node. Where {@code min == -max}, mirrored nodes are exact negatives. */
  public double node(int index) {
    Objects.checkIndex(index, points);
    int last = points - 1;
    if (index == 0) {
      return min;
    }
    return index == last ? max : (min * (last - index) + max * index) / last;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Axis axis
        && min == axis.min
        && max == axis.max
        && points == axis.points
        && periodic == axis.periodic;
  }

  @Override
  public int hashCode() {
    return Objects.hash(min, max, points, periodic);
  }

  @Override
  public String toString() {
    return "[" + min + ", " + max + "] in " + points + (periodic ? " periodic points" : " points");
  }
}
