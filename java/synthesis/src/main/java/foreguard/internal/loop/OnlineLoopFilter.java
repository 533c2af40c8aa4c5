package foreguard.internal.loop;

import foreguard.OnlineFilter;
import foreguard.internal.online.OnlineSystem;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.HeldPlan;
import foreguard.runtime.SafetyFilter;
import foreguard.runtime.internal.filter.TableFilter;
import java.util.List;
import java.util.Map;

/** An online filter, which is told its parameters before each step. */
public final class OnlineLoopFilter implements LoopFilter {
  private final OnlineFilter filter;
  private final Map<String, Signal> parameters;
  private final SafetyFilter limiter;
  private final boolean filtered;

  /** A filter that does not act solves nothing either, so it has no values. */
  OnlineLoopFilter(OnlineSetup world, double period, boolean filtered) {
    this.filtered = filtered;
    parameters = world.signals();
    limiter =
        TableFilter.limiter(
            OnlineSystem.of(world.problem().definition()).plant(),
            OnlineSystem.extentOf(world.problem().definition().model()));
    filter = world.settings().apply(OnlineFilter.builder(world.problem()).period(period)).build();
  }

  /** Returns the filter itself. */
  public OnlineFilter online() {
    return filter;
  }

  @Override
  public void reset() {
    filter.reset();
  }

  @Override
  public void prepare(double time) {
    parameters.forEach((name, signal) -> filter.set(name, signal.at(time)));
  }

  @Override
  public FilterStatus step(double time, double[] state, double[] baseline, double[] input) {
    return filtered
        ? filter.step(time, state, baseline, input)
        : limit(time, state, baseline, input);
  }

  @Override
  public FilterStatus limit(double time, double[] state, double[] baseline, double[] input) {
    return limiter.step(time, state, baseline, input);
  }

  @Override
  public double[] values() {
    return new double[] {filter.value()};
  }

  @Override
  public HeldPlan plan() {
    return filter.plan();
  }

  @Override
  public double slope() {
    return filter.slope();
  }

  @Override
  public double margin() {
    return filter.margin();
  }

  @Override
  public double lookahead() {
    return filter.lookahead();
  }

  @Override
  public List<String> warnings(double duration, Runnable poll) {
    return List.of();
  }

  @Override
  public void close() {
    filter.close();
  }
}
