package foreguard.runtime.internal.filter;

import static foreguard.runtime.internal.filter.StepConditions.worse;

import foreguard.runtime.Dynamics;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.plan.DelayLine;
import foreguard.runtime.internal.plan.Flight;
import foreguard.runtime.internal.plan.Plan;
import foreguard.runtime.internal.plan.PlanKeeper;
import foreguard.runtime.internal.plan.PlanSource;
import foreguard.runtime.internal.plan.Planner;
import foreguard.runtime.internal.plan.Surroundings;
import foreguard.runtime.internal.search.InputSet;
import foreguard.runtime.internal.value.PlacedBarrier;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;

/** A whole step: look past the delay, let the paper's filter propose, and hold it to a plan. */
public final class Guard {
  /** Under disturbances a status rests on interpolated values, so it keeps this many reserves. */
  public static final double RESERVES_OF_HEIGHT = 3;

  private final Tuning tuning;
  private final Surroundings surroundings = new Surroundings();
  private final FilterStep proposer;
  private final PlanKeeper keeper;
  private final DelayLine delayLine;
  private final double[] arrival;
  private final double[] wanted;
  private int binding = -1;
  private double lastTime;

  /** Prepares a filter with no barriers, whose plans climb the tables. */
  public Guard(Dynamics dynamics, int states, InputSet inputSet, Tuning tuning, PlanTiming pace) {
    this(dynamics, states, inputSet, tuning, pace, Optional.empty());
  }

  /** As above, or else with the plans that a solver suggests. */
  public Guard(
      Dynamics dynamics,
      int states,
      InputSet inputSet,
      Tuning tuning,
      PlanTiming pace,
      Optional<Function<Flight, PlanSource>> solver) {
    this.tuning = tuning;
    var integrator = new RungeKutta(dynamics, states);
    var flight = new Flight(surroundings, integrator, pace, states);
    flight.requireHeight(RESERVES_OF_HEIGHT * tuning.reserve());
    proposer = new FilterStep(inputSet, new Predictions(integrator, tuning, pace), tuning, states);
    PlanSource planner =
        solver.isPresent()
            ? solver.get().apply(flight)
            : new Planner(surroundings, flight, integrator, pace, inputSet);
    proposer.setRestarts(solver.isEmpty());
    keeper = new PlanKeeper(surroundings, planner, pace, inputSet, tuning.reserve());
    delayLine = new DelayLine(flight, tuning.delay(), tuning.period(), inputSet.member());
    arrival = new double[states];
    wanted = new double[inputSet.space().dimension()];
  }

  /** Adds a barrier. */
  public void add(PlacedBarrier barrier, BarrierCondition condition) {
    surroundings.barriers().add(barrier);
    proposer.add(condition);
  }

  /** Removes the barrier at a position. */
  public void remove(int position) {
    surroundings.barriers().remove(position);
    proposer.remove(position);
    if (binding >= position) {
      binding = binding == position ? -1 : binding - 1;
    }
  }

  /** Returns the position of the barrier that bound in the last step, or -1. */
  public int binding() {
    return binding;
  }

  /** Returns the time of the last step. */
  public double time() {
    return lastTime;
  }

  /** Returns the plan of the last step, or its course of least harm. */
  public Plan course() {
    return keeper.course();
  }

  /** Forgets the plan, and the inputs under way. */
  public void reset() {
    keeper.reset();
    delayLine.clear();
  }

  /** Writes the filtered input. It may be the baseline's own array. */
  public FilterStatus step(double time, double[] state, double[] baseline, double[] input) {
    System.arraycopy(baseline, 0, wanted, 0, wanted.length);
    lastTime = time;
    surroundings.begin(time);
    boolean delayed = tuning.delay() > 0 && Double.isFinite(time);
    boolean clearMeanwhile = !delayed || delayLine.predict(time, state, arrival);
    double[] from = delayed ? arrival : state;
    keeper.arrive(from);
    FilterStatus status = proposer.run(time, from, wanted, input);
    binding = proposer.binding();
    if (tuning.plans() && proposer.hasValidState() && !surroundings.barriers().isEmpty()) {
      boolean planned = keeper.guard(time, from, tuning.delay(), input, binding);
      binding = keeper.culprit();
      status = judge(planned && clearMeanwhile, status, input);
    } else {
      keeper.forget();
    }
    if (delayed) {
      delayLine.send(time, input);
    }
    return status;
  }

  private FilterStatus judge(boolean planned, FilterStatus proposed, double[] input) {
    if (!planned || !RungeKutta.isFinite(wanted)) {
      return worse(proposed, FilterStatus.INFEASIBLE);
    }
    return Arrays.equals(input, wanted) ? FilterStatus.UNCHANGED : FilterStatus.CORRECTED;
  }
}
