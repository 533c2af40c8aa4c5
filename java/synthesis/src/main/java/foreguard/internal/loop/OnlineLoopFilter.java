package foreguard.internal.loop;

import foreguard.OnlineFilter;
import foreguard.internal.online.OnlineSystem;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.HeldPlan;
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.search.InputSearch;
import foreguard.runtime.internal.search.InputSet;
import foreguard.runtime.internal.search.InputSpace;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** An online filter, which is told its parameters before each step. */
public final class OnlineLoopFilter implements LoopFilter {
  private final OnlineFilter filter;
  private final Map<String, Signal> parameters;
  private final InputSet inputSet;
  private final InputSearch limiter;
  private final boolean filtered;

  /** A filter that does not act solves nothing either, so it has no values. */
  OnlineLoopFilter(OnlineWorld world, double period, boolean filtered) {
    this.filtered = filtered;
    parameters = world.signals();
    double[] ones = new double[world.problem().model().inputs().size()];
    Arrays.fill(ones, 1);
    inputSet = OnlineSystem.of(world.problem()).inputSet(InputSpace.diagonal(ones));
    limiter = new InputSearch(inputSet.space(), inputSet, inputSet.count());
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
    return filtered ? filter.step(time, state, baseline, input) : FilterStatus.UNCHANGED;
  }

  @Override
  public FilterStatus limit(double time, double[] state, double[] baseline, double[] input) {
    double[] wanted = baseline.clone();
    boolean finite = RungeKutta.isFinite(wanted);
    limiter.solve(finite ? wanted : inputSet.member(), inputSet.member(), input);
    if (!finite) {
      return FilterStatus.INVALID_INPUT;
    }
    return Arrays.equals(input, wanted) ? FilterStatus.UNCHANGED : FilterStatus.CORRECTED;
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
