package foreguard.runtime.internal.online;

import foreguard.runtime.internal.measured.PointCloud;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;

/**
 * The clouds of one name, on their way from a sensor's thread to the step. Neither ever waits for
 * the other. Only the step knows the time, so it judges their stamps.
 */
public final class CloudFeed {
  /** So many clouds wait for a step. Beyond that, the one with the oldest stamp is dropped. */
  private static final int MOST_WAITING = 4;

  /** An age may exceed its limit by this, for the rounding of times. */
  private static final double ROUNDING = 1e-9;

  private static final PointCloud[] NONE = {};

  public final CloudTerms terms;
  private final PointCloud empty;

  /** In the order of their arrival. */
  private final AtomicReference<PointCloud[]> waiting = new AtomicReference<>(NONE);

  private PointCloud points;

  /** The time of the newest cloud, and whether that or a later arrival was of no use. */
  private double stamp = Double.NaN;

  private boolean isSpoilt;

  CloudFeed(CloudTerms terms) {
    this.terms = terms;
    empty = new PointCloud(terms.name(), 0, 3, new double[0], new double[0], new double[0]);
    points = empty;
  }

  /** Hands over a cloud. Any thread may do so at any time. */
  public void offer(PointCloud cloud) {
    if (terms.isInSpace()) {
      cloud.requireSpace();
    }
    waiting.updateAndGet(
        earlier -> {
          List<PointCloud> all = new ArrayList<>(List.of(earlier));
          if (all.size() == MOST_WAITING) {
            all.remove(Collections.min(all, Comparator.comparingDouble(PointCloud::time)));
          }
          all.add(cloud);
          return all.toArray(NONE);
        });
  }

  /** Takes what has arrived, at a step's finite time. Returns whether the points have changed. */
  boolean receive(double time) {
    boolean changed = false;
    for (PointCloud cloud : waiting.getAndSet(NONE)) {
      if (isFromFuture(cloud.time(), time)) {
        isSpoilt = true;
      } else if (!(cloud.time() < stamp) || isFromFuture(stamp, time)) {
        stamp = cloud.time();
        isSpoilt = cloud.isBlind();
        points = isSpoilt ? points : cloud;
        changed |= !isSpoilt;
      }
    }
    return changed;
  }

  private boolean isFromFuture(double seen, double time) {
    return seen - time > terms.maxAge() + ROUNDING;
  }

  /** Returns whether its points may be trusted at a time. */
  boolean isFresh(double time) {
    return !isSpoilt && Math.abs(time - stamp) <= terms.maxAge() + ROUNDING;
  }

  /** Returns the last points that were of use, even if they are stale. At first there are none. */
  public PointCloud points() {
    return points;
  }

  /** Returns whether a gap to those changes with the time. */
  boolean moves() {
    return points.tree().size() > 0 && (terms.drift() > 0 || points.tree().velocities.length > 0);
  }

  /** Forgets every cloud. */
  void reset() {
    waiting.set(NONE);
    points = empty;
    stamp = Double.NaN;
    isSpoilt = false;
  }
}
