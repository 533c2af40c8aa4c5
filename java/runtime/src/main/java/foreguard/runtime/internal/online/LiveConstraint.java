package foreguard.runtime.internal.online;

import foreguard.runtime.internal.constraint.ProbedConstraint;
import foreguard.runtime.internal.proximity.CloudProbe;
import java.util.Arrays;
import java.util.List;

/** An online problem's h, which knows how it changes with the time. */
public final class LiveConstraint extends ProbedConstraint {
  private final boolean usesTime;
  private final boolean isSensed;

  /** Each gap at its worst for all time to come, if it is to a cloud that moves, and else large. */
  private final double[] worstGaps;

  private boolean moves;

  LiveConstraint(ProblemTapes tapes) {
    super(tapes.h(), tapes.states());
    usesTime = tapes.usesTime();
    isSensed = !tapes.clouds().isEmpty();
    worstGaps = new double[tapes.h().gaps().size()];
    Arrays.fill(worstGaps, CloudProbe.FAR);
    setParameters(tapes.usualValues());
    tapes.clouds().forEach(cloud -> replace(cloud.sample()));
  }

  /** Measures to a feed's present points from now on. */
  void follow(CloudFeed feed) {
    replace(feed.points());
    List<Integer> gaps = feed.terms.gaps();
    for (int k = 0; k < gaps.size(); k++) {
      worstGaps[gaps.get(k)] = feed.moves() ? -CloudProbe.FAR : CloudProbe.FAR;
    }
    moves = false;
    for (double gap : worstGaps) {
      moves |= gap < 0;
    }
  }

  @Override
  public boolean isSensed() {
    return isSensed;
  }

  @Override
  public boolean variesInTime() {
    return usesTime || moves;
  }

  @Override
  public double shelter(double[] state) {
    if (usesTime) {
      return Double.NEGATIVE_INFINITY;
    }
    return moves ? valueWith(state, worstGaps) : Double.POSITIVE_INFINITY;
  }
}
