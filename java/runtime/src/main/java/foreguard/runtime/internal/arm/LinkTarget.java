package foreguard.runtime.internal.arm;

/** Another link of the same robot. */
final class LinkTarget implements Target {
  private final Frames frames;
  private final int top;
  private final double[] spheres;
  private final int[] seconds;

  /** The point in the link's body, and the search for its nearest leaf. */
  private double x, y, z, least;

  private int nearest;

  LinkTarget(Frames frames, int top) {
    this.frames = frames;
    this.top = top;
    spheres = frames.linkage.spheres();
    seconds = frames.linkage.seconds();
  }

  @Override
  public int node() {
    return top;
  }

  @Override
  public double distance(double[] point, double limit) {
    int body = frames.linkage.nodeBodies()[top];
    x = frames.inBody(body, point, 0);
    y = frames.inBody(body, point, 1);
    z = frames.inBody(body, point, 2);
    least = limit;
    search(top, to(top));
    return least;
  }

  private void search(int node, double distance) {
    if (!(distance < least)) {
      return;
    }
    int second = seconds[node];
    if (second < 0) {
      least = distance;
      nearest = node;
      return;
    }
    double toFirst = to(node + 1);
    double toSecond = to(second);
    boolean isInOrder = toFirst <= toSecond;
    search(isInOrder ? node + 1 : second, isInOrder ? toFirst : toSecond);
    search(isInOrder ? second : node + 1, isInOrder ? toSecond : toFirst);
  }

  private double to(int node) {
    double u = x - spheres[4 * node];
    double v = y - spheres[4 * node + 1];
    double w = z - spheres[4 * node + 2];
    return Math.sqrt(u * u + v * v + w * w) - spheres[4 * node + 3];
  }

  @Override
  public boolean away(double[] point, double[] direction) {
    frames.locate(nearest, direction);
    for (int i = 0; i < 3; i++) {
      direction[i] = point[i] - direction[i];
    }
    return true;
  }
}
