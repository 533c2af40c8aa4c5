package foreguard.runtime.internal.proximity;

import static foreguard.runtime.internal.measured.BallTree.BALL;
import static foreguard.runtime.internal.measured.BallTree.BOX;
import static foreguard.runtime.internal.measured.BallTree.LINKS;

import foreguard.runtime.internal.measured.BallTree;

/**
 * Finds the least gap from a sweep to the balls of a tree, over a span of time. It starts in the
 * leaf that was nearest last time, which changes its speed but not its result. For one thread.
 */
final class TreeSearch {
  /** In a tree of more balls, too many lie where the box round a sweep is a poor bound. */
  private static final int DENSE = 4096;

  private final Sweep sweep;
  private final Passage passage;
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

  private double least;
  private int nearest;

  TreeSearch(Sweep sweep, BallTree tree, double drift, boolean ofWalls) {
    this.sweep = sweep;
    this.drift = drift;
    this.ofWalls = ofWalls;
    passage = new Passage(sweep);
    use(tree);
  }

  /** Searches this tree from now on, with no memory of earlier searches. */
  void use(BallTree other) {
    tree = other;
    leaf = other.links.length / LINKS - 1;
  }

  /** Sets the span, in the time since the balls were where the tree has them. */
  void during(double start, double end) {
    from = start;
    to = end;
    middle = (start + end) / 2;
    half = (end - start) / 2;
    longest = Math.abs(middle) + half;
  }

  /** Returns the ball that gave the last result. */
  int nearest() {
    return nearest;
  }

  /** Returns the least gap, or over poses or times a bound on it. The tree must hold a ball. */
  double least() {
    int[] links = tree.links;
    isRough = sweep.body.isPolygon() || half > 0 || !sweep.isOnePose();
    least = Double.POSITIVE_INFINITY;
    // The bound for a node's ball may be above those for its own balls, so the order must be fixed.
    boolean testsBalls = isRough && tree.size() > DENSE;
    int count = waitFrom(testsBalls ? 1 : leaf);
    while (count > 0) {
      if (bounds[--count] < least && !(testsBalls && ballIsFurther(waiting[count]))) {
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
    return least - sweep.body.radius;
  }

  /** Returns the gap to the nearest ball alone, after the sweep or the span has changed. */
  double toNearest() {
    return closely(tree.balls, tree.velocities, BALL * nearest) - sweep.body.radius;
  }

  /** Queues a node, and after it the siblings on its way to the root. Returns how many. */
  private int waitFrom(int start) {
    int depth = tree.links[LINKS * start + BallTree.DEPTH];
    waiting[depth] = start;
    bounds[depth] = Double.NEGATIVE_INFINITY;
    for (int node = start, k = depth - 1; k >= 0; k--) {
      waiting[k] = node ^ 1;
      bounds[k] = toNode(node ^ 1);
      node = tree.links[LINKS * node + BallTree.PARENT];
    }
    return depth + 1;
  }

  private void scan(int node) {
    int end = BALL * tree.links[LINKS * node + BallTree.TO];
    for (int at = BALL * tree.links[LINKS * node + BallTree.FROM]; at < end; at += BALL) {
      double gap = roughly(at);
      if (gap < least) {
        gap = isRough ? Math.max(gap, closely(tree.balls, tree.velocities, at)) : gap;
        if (gap < least) {
          least = gap;
          nearest = at / BALL;
          leaf = node;
        }
      }
    }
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

  /** Tries a ball round a node. For a box body, that gains only if the node is small. */
  private boolean ballIsFurther(int node) {
    int at = BOX * node;
    double spread = tree.velocityBoxes.length == 0 ? 0 : diagonal(tree.velocityBoxes, at) * longest;
    double radius = diagonal(tree.boxes, at) + tree.boxes[at + 7] + spread;
    return (sweep.body.isPolygon() || radius < sweep.slack() / 2)
        && closely(tree.boxes, tree.velocityBoxes, at) - radius >= least;
  }

  private double diagonal(double[] box, int at) {
    double height = sweep.flat ? 0 : box[at + 6];
    return Math.sqrt(box[at + 4] * box[at + 4] + box[at + 5] * box[at + 5] + height * height);
  }

  private double closely(double[] p, double[] v, int at) {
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
