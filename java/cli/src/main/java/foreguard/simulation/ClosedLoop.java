package foreguard.simulation;

import foreguard.Problem;
import foreguard.internal.output.Numbers;
import foreguard.runtime.Barrier;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.SafetyFilter;
import foreguard.runtime.internal.filter.Predictor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** One run in progress. */
final class ClosedLoop {
  private static final int MAX_SUBSTEPS = 1000;

  private final Scenario scenario;
  private final Loop loop;
  private final BarrierTable table;
  private final SafetyFilter guard;
  private final SafetyFilter actor;
  private final Predictor plant;
  private final List<Barrier> barriers = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private double minClearance = Double.POSITIVE_INFINITY;

  /** Without the filter, one that has no barrier keeps the input in U, and the guard only looks. */
  ClosedLoop(Scenario scenario, BarrierTable table, boolean filtered) {
    this.scenario = scenario;
    this.table = table;
    loop = scenario.loop();
    guard = newFilter();
    actor = filtered ? guard : newFilter();
    plant = new Predictor(table.newDynamics(), table.grid().dimension(), 1);
    for (Obstacle obstacle : loop.obstacles()) {
      Barrier barrier = guard.add(table).shift(obstacle.shift());
      obstacle.at().forEach(barrier::at);
      String name = "obstacle " + barriers.size() + ": ";
      barrier.checkShift(0, loop.duration()).ifPresent(breach -> warnings.add(name + breach));
      barriers.add(barrier);
    }
  }

  Run run() {
    var samples = new ArrayList<Sample>();
    double[] state = loop.start().stream().mapToDouble(Double::doubleValue).toArray();
    for (int step = 0; step <= loop.steps(); step++) {
      Sample sample = control(loop.time(step), state);
      samples.add(sample);
      if (step < loop.steps()) {
        state = advance(sample, loop.time(step + 1) - sample.time);
      }
      if (!Arrays.stream(state).allMatch(Double::isFinite)) {
        minClearance = Double.NaN;
        warnings.add(
            "the dynamics gave NaN or overflowed after t = %s, so the run ends there"
                .formatted(Numbers.brief(sample.time)));
        break;
      }
    }
    return new Run(scenario, table, samples, minClearance, warnings);
  }

  private Sample control(double time, double[] state) {
    double[] stateAndTime = Arrays.copyOf(state, state.length + 1);
    stateAndTime[state.length] = time;
    double[] baseline = loop.baseline().evaluate(stateAndTime);
    double[] input = new double[baseline.length];
    FilterStatus status = guard.step(time, state, baseline, input);
    if (!actor.equals(guard)) {
      status = actor.step(time, state, baseline, input);
    }
    double[] values = barriers.stream().mapToDouble(Barrier::value).toArray();
    return new Sample(time, state, baseline, input, values, measureClearance(time, state), status);
  }

  /** The clearance counts between samples too, so that a long period cannot hide a collision. */
  private double[] advance(Sample from, double span) {
    int substeps = substeps(span);
    double[] state = from.state;
    for (int done = 1; done <= substeps; done++) {
      double[] next = new double[state.length];
      plant.predict(state, from.input, span / substeps, next);
      state = next;
      if (done < substeps) {
        measureClearance(from.time + span * done / substeps, state);
      }
    }
    return state;
  }

  private double measureClearance(double time, double[] state) {
    double least = Double.POSITIVE_INFINITY;
    for (Barrier barrier : barriers) {
      least = Math.min(least, barrier.clearance(time, state));
    }
    minClearance = Math.min(minClearance, least);
    return least;
  }

  private SafetyFilter newFilter() {
    return loop.filter()
        .applyTo(SafetyFilter.builder(table))
        .period(loop.period())
        .substeps(substeps(loop.filter().lookahead()))
        .build();
  }

  /** Enough RK4 steps that none is longer than those of the synthesis. */
  private int substeps(double span) {
    Problem problem = scenario.problem();
    double longest = problem.horizon() / problem.steps() / problem.substeps();
    return (int) Math.max(1, Math.min(MAX_SUBSTEPS, Math.ceil(span / longest - 1e-9)));
  }
}
