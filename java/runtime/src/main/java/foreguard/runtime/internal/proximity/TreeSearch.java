package foreguard.runtime.internal.proximity;

import static foreguard.runtime.internal.measured.BallTree.BALL;
import static foreguard.runtime.internal.measured.BallTree.BOX;
import static foreguard.runtime.internal.measured.BallTree.LINKS;

import foreguard.runtime.internal.measured.BallTree;

/**
 * Finds the least gap from a sweep to the balls of a tree, over a span of time. It starts in the
 * leaf that was nearest last time, which never changes a gap. It may change how tight a bound is
 * where a {@link Divider} is used. For one thread.
 */
final class TreeSearch {
  /** In a tree of more balls, too many lie where the box round a sweep is a poor bound. */
  private static final int DENSE = 4096;

  private final Sweep sweep;
  private final Passage passage;
  private final Divider divider;
  private final double drift;
  private final boolean ofWalls;
  private final int[] waiting = new int[BallTree.DEEPEST + 1];
  private final double[] bounds = new double[waiting.length];
  private BallTree tree;
  private int leaf;

  /** The span of time: its ends, its middle, half its length, and its furthest from 0. */
  private double from, to, middle, half, longest;

  /** Whether the box round the sweep, or that round a path, is larger than the thing itself. */
  private boolean isRough;

  /** Whether a node that the box round the sweep lets through is tried with a line too. */
  private boolean divides;

  private double least;
  private int nearest;

  TreeSearch(Sweep sweep, BallTree tree, double drift, boolean ofWalls) {
    this.sweep = sweep;
    this.drift = drift;
    this.ofWalls = ofWalls;
    passage = new Passage(sweep);
    divider = new Divider(sweep);
    use(tree);
  }

  /** Searches this tree from now on, with no memory of earlier searches. */
  void use(BallTree other) {
    tree = other;
    divides = !ofWalls && !sweep.body.inSpace && (!sweep.body.fillsItsBox() || tree.size() > DENSE);
    leaf = other.links.length / LINKS - 1;
  }

  /** Sets the span, in the time since the balls were where the tree has them. */
  void during(double start, double end) {
    from = start;
    to = end;
    middle = (start + end) / 2;
    half = (end - start) / 2 * Sweep.STRETCH;
    longest = Math.abs(middle) + half;
  }

  /** Returns the ball that gave the last result. */
  int nearest() {
    return nearest;
  }

  /** Returns the least gap, or over poses or times a bound on it. The tree must hold a ball. */
  double least() {
    return least(Double.POSITIVE_INFINITY) - sweep.body.radius;
  }

  /** The same without the body's radius, or a limit if no ball is nearer than that. */
  double least(double limit) {
    int[] links = tree.links;
    isRough = sweep.body.isPolygon() || half > 0 || !sweep.isOnePose();
    least = limit;
    divider.forget();
    int count = queueFromLeaf();
    while (count > 0) {
      if (bounds[--count] < least && !(divides && isDividedOff(waiting[count]))) {
        int child = links[LINKS * waiting[count] + BallTree.CHILD];
        if (child == 0) {
          scan(waiting[count]);
        } else {
          double first = toNode(child);
          double second = toNode(child + 1);
          boolean firstIsNearer = first < second;
          waiting[count] = firstIsNearer ? child + 1 : child;
          bounds[count++] = firstIsNearer ? second : first;
          waiting[count] = firstIsNearer ? child : child + 1;
          bounds[count++] = firstIsNearer ? first : second;
        }
      }
    }
    return least;
  }

  /** Returns the gap to the nearest ball alone, after the sweep or the span has changed. */
  double toNearest() {
    return closely(BALL * nearest) - sweep.body.radius;
  }

  /**
   * Queues the last nearest leaf, and after it the siblings on its way to the root. Returns how
   * many.
   */
  private int queueFromLeaf() {
    int depth = tree.links[LINKS * leaf + BallTree.DEPTH];
    waiting[depth] = leaf;
    bounds[depth] = Double.NEGATIVE_INFINITY;
    for (int node = leaf, k = depth - 1; k >= 0; k--) {
      waiting[k] = node ^ 1;
      bounds[k] = toNode(node ^ 1);
      node = tree.links[LINKS * node + BallTree.PARENT];
    }
    return depth + 1;
  }

  private void scan(int node) {
    int start = BALL * tree.links[LINKS * node + BallTree.FROM];
    int end = BALL * tree.links[LINKS * node + BallTree.TO];
    int likeliest = divides ? leastBeyond(start, end) : start;
    measure(node, likeliest);
    for (int at = start; at < end; at += BALL) {
      if (at != likeliest) {
        measure(node, at);
      }
    }
  }

  private void measure(int node, int at) {
    if (divides && divider.clears(beyond(at), least + tree.balls[at + 3] + drift * longest)) {
      return;
    }
    double gap = roughly(at);
    if (gap < least) {
      gap = isRough ? Math.max(gap, closely(at)) : gap;
      if (gap < least) {
        least = gap;
        nearest = at / BALL;
        leaf = node;
      }
    }
  }

  private int leastBeyond(int start, int end) {
    int best = start;
    double lowest = Double.POSITIVE_INFINITY;
    for (int at = start; at < end; at += BALL) {
      double beyond = beyond(at);
      if (beyond < lowest) {
        lowest = beyond;
        best = at;
      }
    }
    return best;
  }

  /** Bounds {@link #roughly} from below for the balls of a node. */
  private double toNode(int node) {
    double[] p = tree.boxes;
    double[] v = tree.velocityBoxes;
    int at = BOX * node;
    double gap =
        v.length == 0
            ? sweep.toBox(p[at], p[at + 1], p[at + 2], p[at + 4], p[at + 5], p[at + 6])
            : sweep.toBox(
                p[at] + v[at] * middle,
                p[at + 1] + v[at + 1] * middle,
                p[at + 2] + v[at + 2] * middle,
                p[at + 4] + v[at + 4] * longest + Math.abs(v[at]) * half,
                p[at + 5] + v[at + 5] * longest + Math.abs(v[at + 1]) * half,
                p[at + 6] + v[at + 6] * longest + Math.abs(v[at + 2]) * half);
    return gap - (p[at + 3] + p[at + 7]) - drift * longest;
  }

  /** Returns the gap between the boxes round the sweep and round a ball's path. */
  private double roughly(int at) {
    double[] p = tree.balls;
    double[] v = tree.velocities;
    double gap =
        v.length == 0
            ? sweep.toPoint(p[at], p[at + 1], p[at + 2])
            : sweep.toBox(
                p[at] + v[at] * middle,
                p[at + 1] + v[at + 1] * middle,
                p[at + 2] + v[at + 2] * middle,
                Math.abs(v[at]) * half,
                Math.abs(v[at + 1]) * half,
                Math.abs(v[at + 2]) * half);
    return gap - p[at + 3] - drift * longest;
  }

  /** Finds a line for a node, and returns whether it shows that none of its balls is nearer. */
  private boolean isDividedOff(int node) {
    double[] p = tree.boxes;
    double[] v = tree.velocityBoxes;
    int at = BOX * node;
    double distance = least + p[at + 3] + p[at + 7] + drift * longest;
    return v.length == 0
        ? divider.divides(p[at], p[at + 1], p[at + 4], p[at + 5], distance)
        : divider.divides(
            p[at] + v[at] * middle,
            p[at + 1] + v[at + 1] * middle,
            p[at + 4] + v[at + 4] * longest + Math.abs(v[at]) * half,
            p[at + 5] + v[at + 5] * longest + Math.abs(v[at + 1]) * half,
            distance);
  }

  /** Returns how far the path of a ball's centre is beyond the line of its leaf. */
  private double beyond(int at) {
    double[] p = tree.balls;
    double[] v = tree.velocities;
    return v.length == 0
        ? divider.beyond(p[at], p[at + 1])
        : Math.min(
            divider.beyond(p[at] + v[at] * from, p[at + 1] + v[at + 1] * from),
            divider.beyond(p[at] + v[at] * to, p[at + 1] + v[at + 1] * to));
  }

  private double closely(int at) {
    double[] p = tree.balls;
    double[] v = tree.velocities;
    boolean moves = v.length > 0;
    double vx = moves ? v[at] : 0;
    double vy = moves ? v[at + 1] : 0;
    double vz = moves ? v[at + 2] : 0;
    passage.start(
        p[at] + vx * from, p[at + 1] + vy * from, p[at + 2] + vz * from, drift * Math.abs(from));
    passage.end(p[at] + vx * to, p[at + 1] + vy * to, p[at + 2] + vz * to, drift * Math.abs(to));
    return passage.gap(ofWalls) - p[at + 3];
  }
}
