package foreguard.internal.robot.solid;

import foreguard.runtime.InvalidInputException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Triangles, in no order and with no orientation. It is immutable. */
public final class Mesh {
  private static final int MOST_TRIANGLES = 2_000_000;
  private static final double MOST_METRES = 1e6;

  private final double[] coordinates;

  private Mesh(double[] coordinates) {
    this.coordinates = coordinates;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Mesh mesh && Arrays.equals(coordinates, mesh.coordinates);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(coordinates);
  }

  /** Returns three times the number of triangles. */
  public int cornerCount() {
    return coordinates.length / 3;
  }

  public boolean isEmpty() {
    return coordinates.length == 0;
  }

  /** Returns a corner. Each three in a row make a triangle. */
  public Vec corner(int index) {
    return Vec.of(coordinates, 3 * index);
  }

  /** Returns nine numbers for each triangle. */
  public double[] coordinates() {
    return coordinates.clone();
  }

  public Mesh moved(Transform by) {
    return new Builder().add(this, by).build();
  }

  /** Returns the corner of the bounding box that is lowest (-1) or highest (1). */
  public Vec extreme(int sign) {
    double[] most = Arrays.copyOf(coordinates, 3);
    for (int i = 0; i < coordinates.length; i++) {
      if (sign * coordinates[i] > sign * most[i % 3]) {
        most[i % 3] = coordinates[i];
      }
    }
    return Vec.of(most, 0);
  }

  /** Returns whether each edge belongs to an even number of triangles, so that none is a rim. */
  public boolean isClosed() {
    long unpaired = 0;
    for (int i = 0; i < cornerCount(); i++) {
      unpaired ^= mix(hash(i) + hash(i % 3 == 2 ? i - 2 : i + 1));
    }
    return unpaired == 0;
  }

  private long hash(int corner) {
    long hash = 0;
    for (int axis = 0; axis < 3; axis++) {
      hash = mix(hash + Math.round(1e9 * coordinates[3 * corner + axis]) + 1);
    }
    return hash;
  }

  private static long mix(long bits) {
    long product = (bits ^ (bits >>> 31)) * 0x9e3779b97f4a7c15L;
    return product ^ (product >>> 29);
  }

  /** Collects triangles. Its refusals leave it to the caller to name the file. */
  public static final class Builder {
    private static final int MOST_FANS = 8;

    private double[] coordinates = new double[9 * 64];
    private int size;

    /**
     * Adds a fan of triangles, which covers a flat polygon even if that is not convex. Programs cut
     * a warped one in different ways, so it gets a fan from each corner.
     */
    public Builder polygon(List<Vec> corners) {
      int count = corners.size();
      // An odd number of fans leaves the outline unpaired, as isClosed needs.
      int fans = count > 3 && count <= MOST_FANS && isWarped(corners) ? count | 1 : 1;
      for (int hub = 0; hub < fans; hub++) {
        for (int i = 2; i < count; i++) {
          corner(corners.get(hub % count));
          corner(corners.get((hub + i - 1) % count));
          corner(corners.get((hub + i) % count));
        }
      }
      return this;
    }

    private static boolean isWarped(List<Vec> corners) {
      Vec first = corners.get(0);
      Vec normal = corners.get(2).minus(first).cross(corners.get(3).minus(corners.get(1)));
      return corners.stream()
          .anyMatch(at -> Math.abs(at.minus(first).dot(normal)) > 1e-6 * normal.length());
    }

    public Builder add(Mesh mesh, Transform by) {
      for (int i = 0; i < mesh.cornerCount(); i++) {
        corner(by.point(mesh.corner(i)));
      }
      return this;
    }

    private void corner(Vec at) {
      if (!(at.length() <= MOST_METRES)) {
        throw new InvalidInputException(
            "a vertex is at (%s, %s, %s). Check the numbers, the units and the scale."
                .formatted(at.x(), at.y(), at.z()));
      }
      if (size == 9 * MOST_TRIANGLES) {
        throw new InvalidInputException(
            "there are over " + MOST_TRIANGLES + " triangles. Simplify the mesh.");
      }
      if (size == coordinates.length) {
        coordinates = Arrays.copyOf(coordinates, 2 * size);
      }
      coordinates[size++] = at.x();
      coordinates[size++] = at.y();
      coordinates[size++] = at.z();
    }

    public Mesh build() {
      return new Mesh(Arrays.copyOf(coordinates, size));
    }
  }
}
