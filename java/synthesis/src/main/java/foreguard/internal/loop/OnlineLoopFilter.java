package foreguard.internal.loop;

import foreguard.Cloud;
import foreguard.OnlineFilter;
import foreguard.internal.online.OnlineSystem;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.HeldPlan;
import foreguard.runtime.PlantEstimate;
import foreguard.runtime.SafetyFilter;
import foreguard.runtime.internal.filter.TableFilter;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleBiFunction;

/** An online filter, which is told its parameters before each step. */
public final class OnlineLoopFilter implements LoopFilter {
  private final OnlineFilter filter;
  private final Map<String, Signal> parameters;
  private final Map<String, Cloud> clouds = new LinkedHashMap<>();
  private final SafetyFilter limiter;
  private final boolean filtered;
  private final ToDoubleBiFunction<Double, double[]> constraint;
  private final double[] gradient;
  private final double[] origin;

  /** A filter that does not act solves nothing either, so it has no values. */
  OnlineLoopFilter(OnlineSetup setup, double period, boolean filtered) {
    this.filtered = filtered;
    parameters = setup.signals();
    constraint = setup.newClearance();
    gradient = new double[setup.problem().model().states().size()];
    origin = new double[gradient.length];
    limiter =
        TableFilter.limiter(
            OnlineSystem.of(setup.problem().definition()).plant(),
            OnlineSystem.extentOf(setup.problem().definition().model()));
    filter =
        setup
            .settings()
            .apply(OnlineFilter.builder(setup.problem()).period(period))
            .simulated()
            .build();
  }

  @Override
  public void reset() {
    filter.reset();
    clouds.clear();
  }

  @Override
  public void set(Cloud cloud) {
    filter.set(cloud);
    clouds.put(cloud.name(), cloud);
  }

  @Override
  public Collection<Cloud> clouds() {
    return clouds.values();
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

  /** Returns the tangent plane of H, or h where that is less. */
  @Override
  public double barrier(double time, double[] state) {
    double h = constraint.applyAsDouble(time, state);
    if (filter.plan().size() == 0 || !Double.isFinite(filter.value())) {
      return h;
    }
    filter.gradient(gradient);
    filter.plan().state(0, origin);
    double plane = filter.value();
    for (int i = 0; i < origin.length; i++) {
      plane += gradient[i] * (state[i] - origin[i]);
    }
    return Math.min(plane, h);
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
    return new Settings(filter.period(), filter.slope(), filter.margin(), filter.lookahead());
  }

  @Override
  public List<String> warnings(double duration, Runnable poll) {
    return filtered ? filter.warnings() : List.of();
  }

  @Override
  public void close() {
    filter.close();
  }
}
