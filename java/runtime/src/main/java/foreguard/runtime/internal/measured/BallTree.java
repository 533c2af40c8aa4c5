package foreguard.runtime.internal.measured;

import java.util.Arrays;

/**
 * Balls that may move at constant velocities, in a binary tree of boxes. Node 1 is the root, and
 * the nodes 2k and 2k + 1 are siblings. It is built in linear time. Nobody may change its arrays.
 */
public final class BallTree {
  /** The most balls that a tree may hold. */
  public static final int MOST_BALLS = 4_000_000;

  /** Nodes this deep are cut in the middle, wherever their balls are. */
  private static final int DEEPEST_SORTED = 64;

  /** No node has as many ancestors. */
  public static final int DEEPEST = DEEPEST_SORTED + 24;

  /** A node's links: its range of balls, its first child or 0, its parent and its depth. */
  public static final int FROM = 0, TO = 1, CHILD = 2, PARENT = 3, DEPTH = 4, LINKS = 5;

  /** The numbers of a ball or a velocity, and those of a box of either. */
  public static final int BALL = 4, BOX = 8;

  /** Widens a box for rounding, as a share of its coordinates. */
  private static final double ROUNDING = 1e-13;

  /** Each ball's x, y, z and radius. In the plane z is 0. */
  public final double[] balls;

  /** Each ball's velocity and a 0; empty if all are at rest. */
  public final double[] velocities;

  public final int[] links;

  /** For each node, the middles of its balls' four numbers, and then half their ranges. */
  public final double[] boxes;

  /** The same for their velocities, if they have any. */
  public final double[] velocityBoxes;

  /**
   * Holds the balls with the first {@code count} of some numbers, which must be finite.
   *
   * @param radii one for each point, or one for all
   * @param speeds as many as {@code points}, or none
   */
  BallTree(
      int dimensions, double[] points, double[] radii, double[] speeds, int[] numbers, int count) {
    var order = new MortonOrder(points, dimensions, numbers, count);
    links = link(order, count);
    balls = gather(points, dimensions, order, count);
    for (int i = 0; i < count; i++) {
      balls[BALL * i + 3] = radii[radii.length == 1 ? 0 : order.number(i)];
    }
    velocities = gather(speeds, dimensions, order, speeds.length == 0 ? 0 : count);
    boxes = enclose(balls);
    velocityBoxes = enclose(velocities);
    dropDuplicates();
  }

  /** Returns the number of balls. */
  public int size() {
    return balls.length / BALL;
  }

  /** A large tree has large leaves, since building it then costs more than searching it. */
  private static int[] link(MortonOrder order, int count) {
    int leaf = count > 20_000 ? 96 : 8;
    int[] links = new int[LINKS * (4 + 4 * count / leaf)];
    links[LINKS + TO] = count;
    int end = 2 * LINKS;
    for (int at = LINKS; at < end; at += LINKS) {
      int from = links[at + FROM];
      int to = links[at + TO];
      if (to - from > leaf) {
        int middle = links[at + DEPTH] < DEEPEST_SORTED ? order.split(from, to) : (from + to) / 2;
        links = end + 2 * LINKS > links.length ? Arrays.copyOf(links, 2 * end) : links;
        links[at + CHILD] = end / LINKS;
        for (int side = 0; side < 2; side++, end += LINKS) {
          links[end + FROM] = side == 0 ? from : middle;
          links[end + TO] = side == 0 ? middle : to;
          links[end + PARENT] = at / LINKS;
          links[end + DEPTH] = links[at + DEPTH] + 1;
        }
      }
    }
    return Arrays.copyOf(links, end);
  }

  private static double[] gather(double[] given, int dimensions, MortonOrder order, int count) {
    double[] rows = new double[BALL * count];
    for (int i = 0; i < count; i++) {
      int at = order.number(i) * dimensions;
      rows[BALL * i] = given[at];
      rows[BALL * i + 1] = given[at + 1];
      rows[BALL * i + 2] = dimensions == 3 ? given[at + 2] : 0;
    }
    return rows;
  }

  /** A node whose balls are all the same becomes a leaf with one of them. */
  private void dropDuplicates() {
    for (int node = 1; BOX * node < boxes.length; node++) {
      double spread = 0;
      for (int k = BOX * node + BALL; k < BOX * (node + 1); k++) {
        spread += boxes[k] + (velocities.length == 0 ? 0 : velocityBoxes[k]);
      }
      if (spread == 0) {
        links[LINKS * node + CHILD] = 0;
        links[LINKS * node + TO] = links[LINKS * node + FROM] + 1;
      }
    }
  }

  /** Returns the boxes of the nodes. A range of equal numbers is not widened. */
  private double[] enclose(double[] rows) {
    int nodes = rows.length == 0 ? 0 : links.length / LINKS;
    double[] all = new double[BOX * nodes];
    for (int node = nodes - 1; node > 0; node--) {
      for (int k = 0; k < BALL; k++) {
        findRange(rows, node, k, all);
      }
    }
    for (int at = 0; at < all.length; at += BOX) {
      for (int k = at; k < at + BALL; k++) {
        double low = all[k];
        double high = all[k + BALL];
        all[k] = (low + high) / 2;
        all[k + BALL] =
            low == high ? 0 : (high - low) / 2 + ROUNDING * (Math.abs(low) + Math.abs(high));
      }
    }
    return all;
  }

  /** Writes the least and the most of one number in a node, whose children have theirs. */
  private void findRange(double[] rows, int node, int k, double[] ranges) {
    int child = BOX * links[LINKS * node + CHILD] + k;
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    if (child >= BOX) {
      low = Math.min(ranges[child], ranges[child + BOX]);
      high = Math.max(ranges[child + BALL], ranges[child + BOX + BALL]);
    } else {
      for (int i = links[LINKS * node + FROM]; i < links[LINKS * node + TO]; i++) {
        double x = rows[BALL * i + k];
        low = x < low ? x : low;
        high = x > high ? x : high;
      }
    }
    ranges[BOX * node + k] = low;
    ranges[BOX * node + k + BALL] = high;
  }
}
