package foreguard.internal.loop;

import foreguard.runtime.Barrier;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.HeldPlan;
import foreguard.runtime.SafetyFilter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A table's filter, with a barrier for each obstacle. */
final class TableLoopFilter implements LoopFilter {
  private final List<Track> tracks;
  private final int[] moving;
  private final SafetyFilter guard;
  private final List<Barrier> barriers;
  private final boolean filtered;

  /** A filter with no barrier, which only keeps an input in U. */
  private final SafetyFilter limiter;

  TableLoopFilter(
      BarrierTable table, SafetyFilter.Builder builder, List<Track> tracks, boolean filtered) {
    this.tracks = List.copyOf(tracks);
    this.filtered = filtered;
    SafetyFilter filter = filtered ? builder.build() : plain(builder);
    guard = filter;
    limiter = plain(builder);
    barriers = tracks.stream().map(track -> add(filter, table, track)).toList();
    moving = IntStream.range(0, tracks.size()).filter(i -> tracks.get(i).moves()).toArray();
  }

  private static SafetyFilter plain(SafetyFilter.Builder builder) {
    return builder.plans(false).delay(0).build();
  }

  private static Barrier add(SafetyFilter filter, BarrierTable table, Track track) {
    Signal shift = track.shift();
    Barrier barrier = filter.add(table);
    track.place(barrier, 0);
    return shift.isConstant() ? barrier.shift(shift.at(0)) : barrier.shift(shift.value());
  }

  @Override
  public void reset() {
    guard.reset();
  }

  @Override
  public void prepare(double time) {
    for (int i : moving) {
      tracks.get(i).place(barriers.get(i), time);
    }
  }

  @Override
  public FilterStatus step(double time, double[] state, double[] baseline, double[] input) {
    return guard.step(time, state, baseline, input);
  }

  @Override
  public FilterStatus limit(double time, double[] state, double[] baseline, double[] input) {
    return limiter.step(time, state, baseline, input);
  }

  @Override
  public double[] values() {
    double[] values = new double[barriers.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = barriers.get(i).value();
    }
    return values;
  }

  @Override
  public HeldPlan plan() {
    return guard.plan();
  }

  @Override
  public double slope() {
    return guard.slope();
  }

  @Override
  public double margin() {
    return guard.margin();
  }

  @Override
  public double lookahead() {
    return guard.lookahead();
  }

  @Override
  public List<String> warnings(double duration, Runnable poll) {
    List<String> warnings = new ArrayList<>(filtered ? guard.warnings() : List.of());
    for (int i = 0; i < barriers.size(); i++) {
      poll.run();
      String name = "obstacle " + i + ": ";
      double until = tracks.get(i).shift().isConstant() ? 0 : duration;
      barriers.get(i).checkShift(0, until).ifPresent(breach -> warnings.add(name + breach));
    }
    return warnings;
  }

  @Override
  public void close() {}
}
