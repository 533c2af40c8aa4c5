package foreguard.internal.loop;

import foreguard.runtime.internal.constraint.Constraint;
import foreguard.runtime.internal.constraint.Formula;
import foreguard.runtime.internal.geometry.ObstacleFrame;
import foreguard.runtime.internal.tape.IntervalTape;
import java.util.IdentityHashMap;
import java.util.function.DoubleUnaryOperator;

/**
 * The true clearance from an obstacle that follows a {@link Track}, with bounds. For one thread.
 */
final class TrackedObstacle {
  private final Track track;
  private final Constraint constraint;
  private final ObstacleFrame frame;
  private final IdentityHashMap<Signal, DoubleUnaryOperator> functions = new IdentityHashMap<>();

  /** The range of the signal at hand. */
  private double least;

  private double most;

  /** The box of the obstacle's own states that was bounded last. */
  double[][] box = {};

  TrackedObstacle(Track track, Constraint constraint, ObstacleFrame frame) {
    this.track = track;
    this.constraint = constraint;
    this.frame = track.place(frame, 0);
  }

  double clearance(double time, double[] state) {
    if (track.moves()) {
      track.place(frame, time);
    }
    return constraint.value(frame.toLocal(state, 0)) + track.shift().at(time);
  }

  /** Returns a number that the clearance is not below, in a box and a span of time. */
  double lowerBound(double[] low, double[] high, double from, double to) {
    if (track.moves()) {
      // The frame sweeps each range in one unit of time, which holds all their combinations.
      track
          .at()
          .forEach(
              (state, signal) -> {
                range(signal, from, to);
                frame.place(state, least, most - least);
              });
      if (track.turn().isPresent()) {
        range(track.turn().get(), from, to);
        frame.turn(least, most - least);
      }
    }
    box = frame.toLocal(low, high, 0, 1);
    range(track.shift(), from, to);
    return constraint.lowerBound(box[0], box[1]) + least;
  }

  boolean mayBeUndefined() {
    return constraint.mayBeUndefined();
  }

  /** A signal without a finite bound is taken to lie between its values at the two times. */
  private void range(Signal signal, double from, double to) {
    DoubleUnaryOperator function = functions.computeIfAbsent(signal, Signal::newFunction);
    if (function instanceof Formula formula) {
      IntervalTape bounds = formula.over(from, to);
      least = bounds.low(0);
      most = bounds.high(0);
      if (Double.isFinite(most - least)) {
        return;
      }
    }
    least = Math.min(signal.at(from), signal.at(to));
    most = Math.max(signal.at(from), signal.at(to));
  }
}
