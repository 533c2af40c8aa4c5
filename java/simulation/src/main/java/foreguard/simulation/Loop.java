package foreguard.simulation;

import foreguard.internal.loop.ClosedLoop;
import foreguard.internal.loop.OnlineSetup;
import foreguard.internal.loop.Track;
import foreguard.internal.loop.TruePlant;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.List;
import java.util.Optional;

/**
 * The control loop of a scenario.
 *
 * @param baseline from the states, then the time, to the inputs
 * @param warnings about the scenario itself
 */
record Loop(
    List<Double> start,
    double duration,
    double period,
    Tape baseline,
    FilterSettings filter,
    TruePlant plant,
    List<Track> obstacles,
    List<String> warnings,
    Optional<OnlineSetup> online) {

  ClosedLoop closedLoop(Optional<BarrierTable> stored, boolean filtered) {
    if (online.isPresent()) {
      return ClosedLoop.online(online.get(), period, filtered);
    }
    BarrierTable table = stored.orElseThrow();
    return filtered
        ? ClosedLoop.of(table, period, filter::applyTo, obstacles)
        : ClosedLoop.unfiltered(table, period, filter::applyTo, obstacles);
  }

  /** Returns the baseline, for one thread. */
  ClosedLoop.Baseline controller() {
    var function = new TapeFunction(baseline);
    return (time, state) -> function.apply(state, new double[] {time});
  }

  double[] startState() {
    return start.stream().mapToDouble(Double::doubleValue).toArray();
  }
}
