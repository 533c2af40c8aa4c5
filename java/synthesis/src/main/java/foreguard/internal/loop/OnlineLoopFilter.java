package foreguard.internal.loop;

import foreguard.OnlineFilter;
import foreguard.internal.online.OnlineSystem;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.HeldPlan;
import foreguard.runtime.SafetyFilter;
import foreguard.runtime.internal.filter.TableFilter;
import java.util.Map;

/** An online filter, which is told its parameters before each step. */
public final class OnlineLoopFilter implements LoopFilter {
  private final OnlineFilter filter;
  private final Map<String, Signal> parameters;
  private final SafetyFilter limiter;
  private final boolean filtered;

  /** A filter that does not act solves nothing either, so it has no values. */
  OnlineLoopFilter(OnlineSetup setup, double period, boolean filtered) {
    this.filtered = filtered;
    parameters = setup.signals();
    limiter =
        TableFilter.limiter(
            OnlineSystem.of(setup.problem().definition()).plant(),
            OnlineSystem.extentOf(setup.problem().definition().model()));
    filter = setup.settings().apply(OnlineFilter.builder(setup.problem()).period(period)).build();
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
  public boolean fallbackActs() {
    return filtered && filter.fallbackActs();
  }

  @Override
  public HeldPlan plan() {
    return filter.plan();
  }

  @Override
  public Settings settings() {
    return new Settings(filter.period(), filter.slope(), filter.margin(), filter.lookahead());
  }

  @Override
  public void close() {
    filter.close();
  }
}
