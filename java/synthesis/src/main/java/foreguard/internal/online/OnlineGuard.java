package foreguard.internal.online;

import foreguard.Problem;
import foreguard.Reach;
import foreguard.internal.problem.Varying;
import foreguard.internal.solver.TrackedProgram;
import foreguard.internal.solver.TrackingSolver;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.internal.constraint.Shift;
import foreguard.runtime.internal.filter.BarrierCondition;
import foreguard.runtime.internal.filter.Guard;
import foreguard.runtime.internal.filter.Tuning;
import foreguard.runtime.internal.geometry.ObstacleFrame;
import foreguard.runtime.internal.measured.Measured;
import foreguard.runtime.internal.model.ModelSamples;
import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.plan.WitnessPlanner;
import foreguard.runtime.internal.search.InputSet;
import foreguard.runtime.internal.value.PlacedBarrier;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/** The table filter's {@link Guard}, with a solver as its one barrier and its source of plans. */
public final class OnlineGuard implements AutoCloseable {
  private final Guard guard;
  private final GivenTapes tapes;
  private final TrackingSolver solver;
  private final SolvedBarrier barrier;
  private final Insistence insistence;
  private final double[] wanted;
  private final double[] givens;
  private final double[] timedState;
  private final double horizon;

  /** Compiles the system for a period. The budget is the most iterations in a step. */
  public OnlineGuard(OnlineSystem system, InputSet inputSet, Tuning tuning, int budget) {
    Varying form = Varying.of(system.problem());
    List<String> states = system.domain().names();
    givens = form.usualValues();
    timedState = new double[states.size()];
    tapes = new GivenTapes(form);
    var trials = new ModelSamples(OnlineSystem.extentOf(form.model()).axes(), inputSet.space());
    var pace =
        new PlanTiming(system.horizon(), tuning.period(), Double.POSITIVE_INFINITY, trials, tapes);
    insistence =
        new Insistence(tapes, inputSet.space(), pace, tuning.period(), system.positionRanges());
    wanted = new double[inputSet.space().dimension()];
    Problem paced = inWholePeriods(system.problem(), pace, tuning.period());
    horizon = paced.horizon();
    var program = new TrackedProgram(paced);
    DoubleUnaryOperator alpha = tuning.alphaFor(system.plant());
    var integrator = new RungeKutta(tapes, states.size());
    double[] periods = system.periods();
    boolean anyTime = paced.reach() == Reach.ANY;
    solver = program.open();
    DoubleUnaryOperator decay =
        b -> b + tuning.period() * (tuning.margin() - alpha.applyAsDouble(b));
    var solved = new SolvedBarrier(program, solver, tapes, decay, states.size(), budget);
    barrier = solved;
    guard =
        new Guard(
            tapes,
            states.size(),
            inputSet,
            tuning,
            pace,
            Optional.of(
                flight ->
                    new WitnessPlanner(
                        flight, solved, integrator, pace, inputSet, periods, anyTime)));
    var placed = new PlacedBarrier(solved, new ObstacleFrame(states, states), new Shift(alpha));
    guard.add(placed, new BarrierCondition(placed, alpha, tuning));
  }

  /** A loop can follow a witness only if its inputs change at samples. */
  private static Problem inWholePeriods(Problem problem, PlanTiming pace, double period) {
    double knot = pace.span() * period;
    return problem.toBuilder()
        .horizon(pace.knots() * knot, pace.knots())
        .substeps(PlanTiming.count(knot, pace.fineStep()))
        .build();
  }

  /** Forgets all that earlier steps have left. */
  public void reset() {
    guard.reset();
    insistence.relent();
  }

  /** Returns the guard, for its plan. */
  public Guard guard() {
    return guard;
  }

  /** Returns the length of a new plan, less its first period. */
  public double horizon() {
    return horizon;
  }

  /** Sets the parameter at a position. */
  public void set(int parameter, double value) {
    givens[1 + parameter] = value;
  }

  /** Replaces the map of the same name. The held plan counts only if it flies on the new one. */
  public void replace(Measured map) {
    tapes.replace(map);
    solver.replace(map);
  }

  /** Filters one input. */
  public FilterStatus step(double time, double[] state, double[] baseline, double[] input) {
    timedState[timedState.length - 1] = time;
    System.arraycopy(state, 0, timedState, 0, state.length);
    tapes.give(givens);
    solver.give(givens);
    barrier.begin(guard.course());
    System.arraycopy(baseline, 0, wanted, 0, wanted.length);
    FilterStatus status = guard.step(time, timedState, wanted, input);
    barrier.conclude();
    if (status.isSafe()) {
      insistence.watch(timedState, wanted, input);
    } else {
      insistence.relent();
    }
    return status;
  }

  /** Returns H at the last step. */
  public double value() {
    return barrier.value;
  }

  /** Returns its gradient, with the time's part last if there is one. Do not change it. */
  public double[] gradient() {
    return barrier.gradient;
  }

  /** Returns whether that value was solved for, and not predicted. */
  public boolean isSolved() {
    return barrier.solved;
  }

  /** Returns how much of its budget the last step spent. */
  public int iterations() {
    return barrier.iterations;
  }

  @Override
  public void close() {
    solver.close();
  }
}
