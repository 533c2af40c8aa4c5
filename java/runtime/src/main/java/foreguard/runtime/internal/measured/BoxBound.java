package foreguard.runtime.internal.measured;

/** Bounds a {@link CellDistance} on a box, in cells. Its class comment defines f, g and d. */
final class BoxBound {
  /** No slope of f is above sqrt 3 in a free cell, or sqrt 2 + sqrt(1/2) in another. */
  private static final double STEEPEST = 2.2;

  /** A box with more corners than this is bounded from its centre, and its caller may halve it. */
  private static final int MOST_CORNERS = 400;

  private BoxBound() {}

  /** Bounds f on the box with the centre (u, v) and the half sides a and b. */
  static void of(CellDistance f, double u, double v, double a, double b, double[] range) {
    boolean small = (2 * a + 2) * (2 * b + 2) <= MOST_CORNERS;
    if (small && f.covers(u - a, v - b) && f.covers(u + a, v + b) && scan(f, u, v, a, b, range)) {
      return;
    }
    // d has slope 1, and f is within 1 of it.
    double radius = Math.sqrt(a * a + b * b);
    double change = Math.min(STEEPEST * radius, radius + 1);
    double centre = f.at(u, v);
    range[0] = centre - change;
    range[1] = centre + change;
  }

  /**
   * The lines between cells cut the box into rectangles. On one of w by h, g is the interpolant of
   * its corners less at most (w^2 + h^2) / 4. Returns whether f is sqrt g on the whole box.
   */
  private static boolean scan(
      CellDistance f, double u, double v, double a, double b, double[] range) {
    int left = (int) (u - a);
    int right = (int) Math.ceil(u + a);
    int bottom = (int) (v - b);
    int top = (int) Math.ceil(v + b);
    double least = Double.POSITIVE_INFINITY;
    double most = 0;
    for (int row = bottom; row <= top; row++) {
      double y = row == bottom ? v - b : row == top ? v + b : row;
      int below = Math.min((int) y, Math.max(0, top - 1));
      double t = y - below;
      double first = f.squared(u - a, y);
      double last = f.squared(u + a, y);
      double lowest = first < last ? first : last;
      double highest = first < last ? last : first;
      for (int column = left + 1; column < right; column++) {
        double g = f.square(column, below);
        g = t == 0 ? g : g + t * (f.square(column, below + 1) - g) - t * (1 - t);
        lowest = g < lowest ? g : lowest;
        highest = g > highest ? g : highest;
      }
      least = lowest < least ? lowest : least;
      most = highest > most ? highest : most;
    }
    least -= Math.min(a * a, 0.25) + Math.min(b * b, 0.25);
    range[0] = Math.sqrt(least);
    range[1] = Math.sqrt(most);
    return least >= 1;
  }
}
