package foreguard.internal.loop;

import foreguard.internal.problem.ModelDefinition;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.FilterStatus;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Predicate;

/**
 * Runs a baseline behind a safety filter, on a plant that is integrated and measured more finely
 * than the filter does it. It hands each step to a listener and keeps none. A loop belongs to one
 * thread, and may be run any number of times.
 *
 * @param table empty if the filter is online
 */
public record ClosedLoop(
    LoopSpec spec, Optional<BarrierTable> table, double period, LoopFilter filter)
    implements AutoCloseable {
  /**
   * How a run ended.
   *
   * @param diverged whether the dynamics gave NaN or overflowed after the last step
   */
  public record Outcome(Step last, boolean diverged, Interventions interventions) {
    /** Returns the least clearance of the run; NaN if it was ever undefined. */
    public double minClearance() {
      return diverged ? Double.NaN : last.leastClearance();
    }
  }

  /** Returns a loop with a new filter. Unless it is filtered, the baseline is only moved into U. */
  public static ClosedLoop of(
      LoopSpec spec, Optional<BarrierTable> table, double period, boolean filtered) {
    LoopFilter filter =
        table.isPresent()
            ? new TableLoopFilter(spec, table.get(), period, filtered)
            : new OnlineLoopFilter(spec.online().orElseThrow(), period, filtered);
    return new ClosedLoop(spec, table, period, filter);
  }

  /** Returns the number of periods in a run. The last is shorter if they do not fit evenly. */
  public static int periods(double duration, double period) {
    return (int) Math.max(1, Math.ceil(duration / period - 1e-9));
  }

  /** Returns a loop with this very filter, for a spec that differs only in its plant. */
  public ClosedLoop on(LoopSpec other) {
    return new ClosedLoop(other, table, period, filter);
  }

  /** Returns the same loop with another filter, such as this one's export to C. */
  public ClosedLoop guardedBy(LoopFilter other) {
    return new ClosedLoop(spec, table, period, other);
  }

  /**
   * Runs from the time 0, with a step for each period and one at the final time.
   *
   * @param baseline from the time and the measured state to a new array of inputs
   * @param goOn is given each step while the filter still shows its plan, and may end the run
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public Outcome run(
      double[] start,
      double duration,
      BiFunction<Double, double[], double[]> baseline,
      Predicate<Step> goOn) {
    int periods = periods(duration, period);
    ModelDefinition model = spec.problem().model().definition();
    double[] first = spec.plant().delay().firstInput().stream().mapToDouble(u -> u).toArray();
    filter.limit(0, start, first, first);
    var motion = new PlantMotion(spec, table, filter, start, first);
    Optional<CloudReadings> readings =
        spec.online().map(setup -> new CloudReadings(setup, spec.plant().seed()));
    filter.reset();
    double time = 0;
    Interventions interventions = Interventions.NONE;
    Step before = null;
    for (int index = 0; ; index++) {
      filter.prepare(time);
      double[] measured = motion.measure();
      if (readings.isPresent()) {
        readings.get().at(time, motion.state(), measured).forEach(filter::set);
      }
      double[] asked = baseline.apply(time, measured);
      double[] input = new double[first.length];
      long began = System.nanoTime();
      FilterStatus status = filter.step(time, measured, asked, input);
      long nanos = System.nanoTime() - began;
      var step =
          new Step(
              index,
              time,
              motion.state(),
              asked,
              input,
              filter.values(),
              status,
              filter.fallbackActs(),
              motion.meter.present(),
              motion.meter.least(),
              nanos);
      interventions =
          interventions.plus(Interventions.of(model, before == null ? step : before, step));
      before = step;
      if (!goOn.test(step) || index == periods) {
        return new Outcome(step, false, interventions);
      }
      time = index + 1 == periods ? duration : sampleTime(index + 1);
      if (!motion.advance(input, time)) {
        return new Outcome(step, true, interventions);
      }
    }
  }

  /** Multiplies decimals, so that the time of step 35 of 0.02 is 0.7 and not 0.7000000000000001. */
  private double sampleTime(int index) {
    return BigDecimal.valueOf(period).multiply(BigDecimal.valueOf(index)).doubleValue();
  }

  @Override
  public void close() {
    filter.close();
  }
}
