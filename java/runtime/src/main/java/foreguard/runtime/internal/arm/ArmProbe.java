package foreguard.runtime.internal.arm;

import foreguard.runtime.internal.measured.Probe;
import foreguard.runtime.internal.measured.Sensed;
import foreguard.runtime.internal.proximity.CloudProbe;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Measures the least gap from a robot's spheres to a solid, a cloud or its own other links. A pose
 * is the joints' positions, and then the solid's centre or the time. On a box of poses, each pair
 * loses what its own joints can move it by.
 */
public final class ArmProbe implements Probe {
  private static final double ROUNDING = 1e-9;

  /** Takes the places where a robot is near to something. */
  public interface Contacts {
    /**
     * Takes a gap of a pair, with its slopes by the pose.
     *
     * @param room the pair's usual gap if that is always small, and else infinity
     * @param doubt what a bound on it loses to the joints' errors
     */
    void touch(int pair, double gap, double room, double doubt, double[] slopes);
  }

  private final Frames frames;
  private final LinkPair[] pairs;
  private final double[] middle;
  private final double[] halves;
  private final double[] slopes;

  /** The pair that was least, which is searched first. */
  private int last;

  private ArmProbe(Frames frames, LinkPair[] pairs, int targetArity) {
    this.frames = frames;
    this.pairs = pairs;
    middle = new double[frames.linkage.joints()];
    halves = new double[middle.length];
    slopes = new double[middle.length + targetArity];
  }

  /** Measures between the linkage's pairs. */
  public static ArmProbe toItself(Linkage linkage) {
    var frames = new Frames(linkage);
    int[] tops = linkage.pairs();
    return new ArmProbe(
        frames,
        IntStream.range(0, tops.length / 2)
            .mapToObj(
                k ->
                    new LinkPair(
                        frames,
                        tops[2 * k + 1],
                        new LinkTarget(frames, tops[2 * k]),
                        linkage.rooms()[k]))
            .toArray(LinkPair[]::new),
        0);
  }

  /** Measures from the bodies that move to all within a radius of a box, or to all that is not. */
  public static ArmProbe toSolid(Linkage linkage, double[] sides, double radius, boolean isFence) {
    return to(linkage, new SolidTarget(sides, radius, isFence), 3);
  }

  /** Measures from them to the cloud of a name. */
  public static ArmProbe toCloud(Linkage linkage, String name, double drift) {
    return to(linkage, new CloudTarget(name, drift), 1);
  }

  private static ArmProbe to(Linkage linkage, Target target, int arity) {
    var frames = new Frames(linkage);
    return new ArmProbe(
        frames,
        Arrays.stream(linkage.roots())
            .skip(1)
            .filter(root -> root >= 0)
            .mapToObj(root -> new LinkPair(frames, root, target, Double.POSITIVE_INFINITY))
            .toArray(LinkPair[]::new),
        arity);
  }

  @Override
  public double at(double[] pose, int first) {
    return place(pose, pose, first) ? least(CloudProbe.FAR, false) : Double.NaN;
  }

  @Override
  public void bound(double[] low, double[] high, int first, double[] range) {
    bound(low, high, first, CloudProbe.FAR, range);
  }

  @Override
  public void bound(double[] low, double[] high, int first, double enough, double[] range) {
    double limit = Math.min(enough, CloudProbe.FAR);
    boolean isFinite = place(low, high, first);
    range[0] = isFinite ? least(limit, true) : Double.NEGATIVE_INFINITY;
    range[1] = CloudProbe.FAR;
    if (isFinite && range[0] < limit) {
      range[1] = pairs[last].most() + pairs[last].sweep(halves) + ROUNDING;
    }
  }

  private boolean place(double[] low, double[] high, int first) {
    double size = 0;
    for (int i = first; i < first + slopes.length; i++) {
      size += Math.abs(low[i]) + Math.abs(high[i]);
    }
    if (!(size < 1e100)) {
      return false;
    }
    for (int j = 0; j < middle.length; j++) {
      middle[j] = (low[first + j] + high[first + j]) / 2;
      halves[j] = (high[first + j] - low[first + j]) / 2;
    }
    frames.place(middle);
    if (pairs.length > 0) {
      pairs[0].target.place(low, high, first + middle.length);
    }
    return true;
  }

  private double least(double limit, boolean isBox) {
    double least = limit;
    for (int k = 0, start = last; k < pairs.length; k++) {
      int at = (start + k) % pairs.length;
      double sweep = isBox ? pairs[at].sweep(halves) + ROUNDING : 0;
      double gap = pairs[at].least(least + sweep);
      if (gap < least + sweep) {
        least = gap - sweep;
        last = at;
      }
    }
    return least;
  }

  /** Returns the number of pairs: a link or a body, and what it is measured to. */
  public int pairs() {
    return pairs.length;
  }

  /** Returns the most contacts that it reports at a pose. */
  public int mostContacts() {
    return Arrays.stream(pairs).mapToInt(pair -> pair.recent.length).sum();
  }

  /**
   * Reports the gaps that could fall to some level, a few for each pair. They only advise.
   *
   * @param moves how far each joint might move
   * @param errors how far each may be off besides
   */
  public void report(
      double[] pose, int first, double level, double[] moves, double[] errors, Contacts contacts) {
    if (!place(pose, pose, first)) {
      return;
    }
    for (int k = 0; k < pairs.length; k++) {
      LinkPair pair = pairs[k];
      double doubt = pair.sweep(errors);
      double limit = level + doubt + pair.sweep(moves);
      if (pair.isWithin(limit, level + doubt)) {
        pair.remember();
        for (int leaf : pair.recent) {
          double gap = leaf < 0 ? limit : pair.gap(leaf, limit);
          if (gap < limit && pair.slopes(slopes)) {
            contacts.touch(k, gap, pair.room, doubt, slopes);
          }
        }
      }
    }
  }

  /** Forgets which leaves were nearest. */
  public void forget() {
    for (LinkPair pair : pairs) {
      Arrays.fill(pair.recent, -1);
    }
  }

  @Override
  public void replace(Sensed content) {
    if (pairs.length > 0) {
      pairs[0].target.replace(content);
    }
  }
}
