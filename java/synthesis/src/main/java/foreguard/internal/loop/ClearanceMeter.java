package foreguard.internal.loop;

import foreguard.runtime.internal.geometry.ObstacleFrame;
import foreguard.runtime.internal.geometry.PoseStates;
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.tape.IntervalTape;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;

/**
 * Keeps the least true clearance along a path. Between two points, interval arithmetic bounds h on
 * the box that they span. Where that bound is well below the least so far, the stretch is bisected,
 * the lowest bound first, so that an obstacle far thinner than a substep is still found. Only
 * values at points of the path count: a loose bound costs time, and raises no false alarm.
 */
final class ClearanceMeter {
  private static final int MAX_BISECTIONS = 64;
  private static final double RELATIVE_TOLERANCE = 0.02;
  private static final double ROUNDING = 1e-12;

  private final TapeFunction constraint;
  private final IntervalTape bounds;
  private final RungeKutta integrator;
  private final List<Track> tracks;
  private final List<ObstacleFrame> frames;
  private final double[] low;
  private final double[] high;
  private final Point[] latest;
  private final PriorityQueue<Stretch> open =
      new PriorityQueue<>(Comparator.comparingDouble(Stretch::bound));
  private double least;

  /** A point of the path, also in one obstacle's own states. */
  @SuppressWarnings("ArrayRecordComponent") // Points are never compared.
  private record Point(double time, double[] state, double[] local, double shift, double value) {}

  private record Stretch(Point from, Point to, double bound) {}

  ClearanceMeter(
      Tape h,
      List<String> states,
      Optional<PoseStates> pose,
      List<Track> tracks,
      RungeKutta integrator) {
    constraint = new TapeFunction(h);
    bounds = new IntervalTape(h);
    this.integrator = integrator;
    this.tracks = tracks;
    frames =
        tracks.stream()
            .map(track -> track.place(new ObstacleFrame(states, states, pose), 0))
            .toList();
    low = new double[states.size()];
    high = new double[states.size()];
    latest = new Point[tracks.size()];
  }

  /** Begins a path. */
  void start(double time, double[] state) {
    least = Double.POSITIVE_INFINITY;
    for (int track = 0; track < latest.length; track++) {
      latest[track] = measure(track, time, state);
    }
  }

  /** Extends the path to a state that was reached under a constant input. It keeps the array. */
  void extend(double time, double[] state, double[] input) {
    for (int track = 0; track < latest.length; track++) {
      Point from = latest[track];
      latest[track] = measure(track, time, state);
      search(track, from, latest[track], input);
    }
  }

  /** Returns the clearance at the path's end. */
  double present() {
    double value = Double.POSITIVE_INFINITY;
    for (Point point : latest) {
      value = Math.min(value, point.value);
    }
    return value;
  }

  /** Returns the least clearance of the path, or NaN if it was undefined somewhere. */
  double least() {
    return least;
  }

  private void search(int track, Point from, Point to, double[] input) {
    open.clear();
    offer(from, to);
    for (int done = 0; done < MAX_BISECTIONS && !open.isEmpty(); done++) {
      Stretch stretch = open.remove();
      if (!matters(stretch.bound)) {
        return;
      }
      double half = (stretch.to.time - stretch.from.time) / 2;
      double[] state = new double[low.length];
      integrator.advance(stretch.from.state, input, half, 1, state);
      Point middle = measure(track, stretch.from.time + half, state);
      offer(stretch.from, middle);
      offer(middle, stretch.to);
    }
  }

  private void offer(Point from, Point to) {
    for (int i = 0; i < low.length; i++) {
      low[i] = Math.min(from.local[i], to.local[i]);
      high[i] = Math.max(from.local[i], to.local[i]);
    }
    double bound = bounds.lowerBound(low, high) + Math.min(from.shift, to.shift);
    bound = Double.isNaN(bound) ? Double.NEGATIVE_INFINITY : bound;
    if (matters(bound)) {
      open.add(new Stretch(from, to, bound));
    }
  }

  private boolean matters(double bound) {
    return bound < least - RELATIVE_TOLERANCE * Math.abs(least) - ROUNDING;
  }

  private Point measure(int track, double time, double[] state) {
    if (tracks.get(track).moves()) {
      tracks.get(track).place(frames.get(track), time);
    }
    double[] local = frames.get(track).toLocal(state, 0).clone();
    double shift = tracks.get(track).shift().at(time);
    double value = constraint.applyAsDouble(local) + shift;
    least = Math.min(least, value);
    return new Point(time, state, local, shift, value);
  }
}
