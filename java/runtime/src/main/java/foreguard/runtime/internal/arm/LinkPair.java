package foreguard.runtime.internal.arm;

import foreguard.runtime.internal.proximity.CloudProbe;
import java.util.Arrays;

/** A hierarchy of spheres and its target, with the search for their least gap. For one thread. */
final class LinkPair {
  /** A search may settle for a leaf that is this share further from an edge than the nearest. */
  private static final double LOOSENESS = 0.3;

  /** A link that lies flat on something touches it in several places, which take turns. */
  private static final int REMEMBERED = 4;

  final Target target;

  /** The usual gap, if that is always small; else infinity. */
  final double room;

  /** The leaves that were nearest when a barrier asked, the latest first; -1 for none. */
  final int[] recent = new int[REMEMBERED];

  /** The leaf that the last search found. */
  private int nearest;

  private final Frames frames;
  private final Linkage linkage;
  private final int top;
  private final int other;
  private final int ancestor;
  private final double[] point = new double[3];
  private final double[] direction = new double[3];
  private double bar;
  private double edge;
  private double looseness;

  LinkPair(Frames frames, int top, Target target, double room) {
    this.room = room;
    this.frames = frames;
    this.top = top;
    this.target = target;
    linkage = frames.linkage;
    other = target.node() < 0 ? 0 : linkage.nodeBodies()[target.node()];
    ancestor = linkage.ancestor(linkage.nodeBodies()[top], other);
    Arrays.fill(recent, -1);
  }

  /** Bounds the change of the gap while each joint moves by up to some amount. */
  double sweep(double[] moves) {
    return frames.sweep(top, ancestor, moves)
        + (other == ancestor ? 0 : frames.sweep(target.node(), ancestor, moves));
  }

  /** Returns the gap, or a limit if the gap is no less. */
  double least(double limit) {
    return least(limit, 0, 0);
  }

  /**
   * Returns whether the gap is below a limit. The further it is from an edge, the less it tries.
   */
  boolean isWithin(double limit, double edge) {
    return least(limit, edge, LOOSENESS) < limit;
  }

  private double least(double limit, double edge, double looseness) {
    this.edge = edge;
    this.looseness = looseness;
    bar = limit;
    search(top, gap(top, bar));
    return bar;
  }

  private void search(int node, double gap) {
    if (!(gap < bar)) {
      return;
    }
    int second = linkage.seconds()[node];
    if (second < 0 || gap <= -CloudProbe.FAR) {
      bar = gap - looseness * Math.abs(gap - edge);
      nearest = node;
      return;
    }
    double toFirst = gap(node + 1, bar);
    double toSecond = gap(second, bar);
    boolean isInOrder = toFirst <= toSecond;
    search(isInOrder ? node + 1 : second, isInOrder ? toFirst : toSecond);
    search(isInOrder ? second : node + 1, isInOrder ? toSecond : toFirst);
  }

  /** Returns a node's gap. Beyond a limit, it may be infinity. */
  double gap(int node, double limit) {
    frames.locate(node, point);
    double reach = limit + linkage.radius(node);
    double distance = target.distance(point, reach);
    return distance >= Math.min(reach, CloudProbe.FAR)
        ? Double.POSITIVE_INFINITY
        : distance - linkage.radius(node);
  }

  /**
   * Returns a bound from above on the gap at the target's poses, after {@link #least} found any.
   */
  double most() {
    return gap(nearest, Double.POSITIVE_INFINITY) + target.spread();
  }

  /** Puts the nearest leaf first among the recent ones. */
  void remember() {
    int at = 0;
    while (at < REMEMBERED - 1 && recent[at] != nearest) {
      at++;
    }
    System.arraycopy(recent, 0, recent, 1, at);
    recent[0] = nearest;
  }

  /** Writes the slopes of the last {@link #gap} by the pose, and returns whether it has any. */
  boolean slopes(double[] slopes) {
    if (!target.away(point, direction)) {
      return false;
    }
    double length =
        Math.sqrt(
            direction[0] * direction[0]
                + direction[1] * direction[1]
                + direction[2] * direction[2]);
    for (int i = 0; i < 3; i++) {
      direction[i] /= length;
    }
    Arrays.fill(slopes, 0);
    frames.addSlopes(linkage.nodeBodies()[top], point, direction, 1, slopes);
    frames.addSlopes(other, point, direction, -1, slopes);
    target.slopes(direction, slopes, linkage.joints());
    return length > 0;
  }
}
