package foreguard.runtime.internal.verifier;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.constraint.TerminalSet;
import foreguard.runtime.internal.fallback.SteadyMotion;
import foreguard.runtime.internal.model.DeclaredEffects;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.tube.Tube;
import foreguard.runtime.internal.tube.TubePropagation;
import java.util.Optional;

/**
 * Judges where a tube ends: within the terminal set, or around a steady motion that stays clear.
 */
final class TubeEnd {
  /** A tube's last pace of growth is that from this share of its time on. */
  private static final double LATE = 0.75;

  private final Predictor predictor;
  private final TubePropagation propagation;
  private final TerminalSet terminalSet;
  private final Optional<FallbackTail> tail;
  private final double allowance;
  private final boolean isDisturbed;
  private final double[] point;

  TubeEnd(
      Predictor predictor,
      TubePropagation propagation,
      TerminalSet terminalSet,
      double allowance,
      Optional<FallbackTail> tail) {
    this.predictor = predictor;
    this.propagation = propagation;
    this.terminalSet = terminalSet;
    this.allowance = allowance;
    this.tail = tail;
    isDisturbed = predictor.effects().filter(DeclaredEffects::isDisturbed).isPresent();
    point = predictor.newState();
  }

  /** Cuts a tube at the last knot whose box is in the terminal set, and returns whether any is. */
  boolean endsInSet(Tube tube, int first) {
    for (int k = tube.size; k >= Math.max(first, tube.opening + 1); k--) {
      if (isInSet(tube, k)) {
        tube.size = k;
        return true;
      }
    }
    return false;
  }

  boolean endsWell(Tube tube) {
    return tube.settles
        ? tail.orElseThrow()
            .staysClear(tube.endLow, tube.endHigh, tube.isLap, tube.times[tube.size])
        : isInSet(tube, tube.size);
  }

  /** Takes from the depth at the middle what each side of the box loses at its worse end. */
  private boolean isInSet(Tube tube, int knot) {
    double[] middle = tube.states[knot];
    copy(middle, point);
    double depth = terminalSet.depth(point, tube.times[knot]);
    double left = depth - allowance;
    for (int i = 0; i < point.length && left >= 0 && depth < Double.POSITIVE_INFINITY; i++) {
      double least = depth;
      for (int side = -1; side <= 1 && tube.radii[knot][i] > 0; side += 2) {
        point[i] = middle[i] + side * tube.radii[knot][i];
        least = Math.min(least, terminalSet.depth(point, tube.times[knot]));
      }
      point[i] = middle[i];
      left -= depth - least;
    }
    return left >= 0
        && (tail.isEmpty() || terminalSet.holdsBeyondRanges() || tail.get().isInRange(middle));
  }

  /**
   * Widens the box of the steady motion by the tube, which may grow for as long again as it has so
   * far, at its last pace. What its feedback cannot hold drifts for ever, unless that was only
   * seen.
   */
  Tube widened(Tube tube) {
    int late = knotAt(tube, LATE * tube.times[tube.fedUntil]);
    propagation.measureDrift(tube, isDisturbed || !predictor.mismatch().isSeen, point);

    for (int i = 0; i < point.length; i++) {
      double radius = tube.radii[tube.size][i];
      double drift = point[i] * SteadyMotion.HORIZONS * predictor.timing().horizon();
      tube.isLap &= drift <= radius;
      radius += Math.max(0, radius - tube.radii[late][i]) / (1 - LATE) + drift;
      tube.endLow[i] -= radius;
      tube.endHigh[i] += radius;
    }
    return tube;
  }

  private static int knotAt(Tube tube, double time) {
    int knot = tube.size;
    while (knot > 0 && tube.times[knot] > time) {
      knot--;
    }
    return knot;
  }
}
