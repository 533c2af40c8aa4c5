package foreguard.internal.loop;

import foreguard.runtime.BarrierTable;
import foreguard.runtime.internal.geometry.ObstacleFrame;
import foreguard.runtime.internal.geometry.PoseStates;
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.storage.TableData;
import foreguard.runtime.internal.table.GridTable;
import foreguard.runtime.internal.tape.IntervalTape;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.stream.Stream;

/**
 * Keeps the least true clearance along a path. Between two points, interval arithmetic bounds h on
 * the box that they span. Where that bound is well below the least so far, the segment is bisected,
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
  private final PriorityQueue<Segment> open =
      new PriorityQueue<>(Comparator.comparingDouble(Segment::bound));
  private double least = Double.POSITIVE_INFINITY;

  /** A point of the path, also in one obstacle's own states. */
  @SuppressWarnings("ArrayRecordComponent") // Points are never compared.
  private record Point(double time, double[] state, double[] local, double shift, double value) {}

  private record Segment(Point from, Point to, double bound) {}

  /** Begins a path at the time 0. Without a table, the time is the last state. */
  ClearanceMeter(
      LoopSpec spec, Optional<BarrierTable> table, RungeKutta integrator, double[] start) {
    Optional<TableData> data = table.map(GridTable::dataOf);
    Tape h =
        data.map(stored -> stored.plant().orElseThrow().constraint())
            .orElseGet(() -> spec.online().orElseThrow().constraint());
    List<String> states =
        Stream.concat(spec.problem().model().stateNames().stream(), Stream.of("<t>"))
            .limit(start.length)
            .toList();
    Optional<PoseStates> pose = data.flatMap(stored -> stored.geometry().pose());
    constraint = new TapeFunction(h);
    bounds = new IntervalTape(h);
    this.integrator = integrator;
    tracks = spec.obstacles();
    frames =
        tracks.stream()
            .map(track -> track.place(new ObstacleFrame(states, states, pose), 0))
            .toList();
    low = new double[start.length];
    high = new double[start.length];
    latest = new Point[tracks.size()];
    Arrays.setAll(latest, track -> measure(track, 0, start));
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
    return Arrays.stream(latest).mapToDouble(Point::value).min().orElseThrow();
  }

  /** Returns the least clearance of the path, or NaN if it was undefined somewhere. */
  double least() {
    return least;
  }

  private void search(int track, Point from, Point to, double[] input) {
    open.clear();
    offer(from, to);
    for (int done = 0; done < MAX_BISECTIONS && !open.isEmpty(); done++) {
      Segment segment = open.remove();
      if (!matters(segment.bound)) {
        return;
      }
      double half = (segment.to.time - segment.from.time) / 2;
      double[] state = new double[low.length];
      integrator.advance(segment.from.state, input, half, 1, state);
      Point middle = measure(track, segment.from.time + half, state);
      offer(segment.from, middle);
      offer(middle, segment.to);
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
      open.add(new Segment(from, to, bound));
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
