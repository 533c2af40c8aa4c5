package foreguard.runtime.internal.measured;

import foreguard.runtime.InvalidInputException;

/**
 * Where a map lies in the world.
 *
 * @param resolution the side of a cell
 * @param x with y, the outer corner of the first cell of the bottom row
 * @param yaw the angle of the rows, anticlockwise about that corner
 */
public record MapFrame(double resolution, double x, double y, double yaw) {
  /** Checks the numbers. */
  public MapFrame {
    if (!(resolution > 0 && Double.isFinite(resolution + 1 / resolution))) {
      throw new InvalidInputException(
          "the resolution is " + resolution + "; give the side of a cell, above 0");
    }
    if (!Double.isFinite(x + y + yaw)) {
      throw new InvalidInputException(
          "the origin is [%s, %s, %s]; give finite numbers".formatted(x, y, yaw));
    }
    x += 0.0;
    y += 0.0;
    yaw += 0.0;
  }
}
