package foreguard.internal.loop;

import foreguard.runtime.Barrier;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.HeldPlan;
import foreguard.runtime.PlantEstimate;
import foreguard.runtime.SafetyFilter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A table's filter, with a barrier for each obstacle. */
final class TableLoopFilter implements LoopFilter {
  private final List<Track> tracks;
  private final int[] moving;
  private final SafetyFilter filter;
  private final List<Barrier> barriers = new ArrayList<>();
  private final boolean filtered;
  private final BarrierField field;

  /** A filter with no barrier left, which only keeps an input in U. */
  private final SafetyFilter limiter;

  TableLoopFilter(LoopSpec spec, BarrierTable table, double period, boolean filtered) {
    this.filtered = filtered;
    tracks = spec.obstacles();
    field = new BarrierField(table, tracks);
    SafetyFilter.Builder builder = spec.filter().apply(SafetyFilter.builder(table).period(period));
    filter = (filtered ? builder : builder.plans(false).delay(0).watch(false)).build();
    limiter = builder.plans(false).delay(0).watch(false).build();
    limiter.remove(limiter.add(table));
    for (Track track : tracks) {
      Signal shift = track.shift();
      Barrier barrier = filter.add(table);
      track.place(barrier, 0);
      barriers.add(
          shift.isConstant() ? barrier.shift(shift.at(0)) : barrier.shift(shift.newFunction()));
    }
    moving = IntStream.range(0, tracks.size()).filter(i -> tracks.get(i).moves()).toArray();
  }

  @Override
  public void reset() {
    filter.reset();
  }

  @Override
  public void prepare(double time) {
    for (int i : moving) {
      tracks.get(i).place(barriers.get(i), time);
    }
  }

  @Override
  public FilterStatus step(double time, double[] state, double[] baseline, double[] input) {
    // Where it does not act, the filter still reads the barriers.
    FilterStatus status = filter.step(time, state, baseline, input);
    return filtered ? status : limit(time, state, baseline, input);
  }

  @Override
  public FilterStatus limit(double time, double[] state, double[] baseline, double[] input) {
    return limiter.step(time, state, baseline, input);
  }

  @Override
  public double[] values() {
    return barriers.stream().mapToDouble(Barrier::value).toArray();
  }

  @Override
  public double barrier(double time, double[] state) {
    return field.extendedBarrier(time, state);
  }

  @Override
  public boolean fallbackActs() {
    return filtered && filter.fallbackActs();
  }

  @Override
  public HeldPlan plan() {
    return filter.plan();
  }

  @Override
  public PlantEstimate estimate() {
    return filter.estimate();
  }

  @Override
  public Settings settings() {
    return Settings.of(filter);
  }

  @Override
  public List<String> warnings(double duration, Runnable poll) {
    List<String> warnings = new ArrayList<>(filtered ? filter.warnings() : List.of());
    for (int i = 0; i < barriers.size(); i++) {
      poll.run();
      String name = "obstacle " + i + ": ";
      double until = tracks.get(i).shift().isConstant() ? 0 : duration;
      barriers.get(i).checkShift(0, until).ifPresent(breach -> warnings.add(name + breach));
    }
    return warnings;
  }
}
