package foreguard.runtime.internal.plan;

import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.search.InputSet;

/**
 * Finds plans among a solver's witnesses. A new plan is an input for one period, followed by the
 * witness of the state that it leads to. So each step that finds one renews the whole horizon, and
 * the held plan is followed only while the solver has nothing that flies.
 */
public final class WitnessPlanner extends WitnessFlights {
  /** The inputs that are solved for at once, as shares of the way from the backup's on. */
  private static final double[] SHARES = {1, 0, 0.5, 0.25, 0.75};

  /** The held plan serves other inputs than its own while this share of the horizon is left. */
  private static final double YOUNG = 0.75;

  private final RungeKutta integrator;
  private final double[] periods;
  private final double[][] targets;
  private final double[][] resampled;
  private final double[] previous;
  private final double[] reached;
  private final double[] backup;
  private final double[] blend;
  private boolean searched;
  private int launched;
  private double excused;

  /**
   * Prepares all the working space.
   *
   * @param periods of each state, or 0
   * @param anyTime whether a plan may meet F before its end
   */
  public WitnessPlanner(
      Flight flight,
      Witnesses solver,
      RungeKutta integrator,
      PlanTiming pace,
      InputSet inputSet,
      double[] periods,
      boolean anyTime) {
    super(flight, solver, pace, inputSet, pace.knots(), anyTime);
    this.integrator = integrator;
    this.periods = periods.clone();
    targets = new double[Witnesses.MOST_TARGETS][start.length];
    previous = new double[start.length];
    reached = new double[start.length];
    backup = new double[inputSet.space().dimension()];
    blend = new double[backup.length];
    resampled = new double[knots][];
  }

  @Override
  void forget() {
    searched = false;
  }

  @Override
  void arrive(double[] state) {
    launched = 0;
    excused = 0;
    if (!RungeKutta.isFinite(state)) {
      return;
    }
    if (!searched
        || (pace.areUnrelated(state, previous) && pace.areUnrelated(state, last.states[1]))) {
      solver.search(state);
      last.size = 0;
      searched = true;
    } else {
      followWraps(state);
    }
    copy(state, previous);
    solver.arrive(state);
  }

  private void followWraps(double[] state) {
    for (int i = 0; i < periods.length; i++) {
      double wrap =
          periods[i] > 0 ? periods[i] * Math.rint((state[i] - previous[i]) / periods[i]) : 0;
      if (wrap != 0) {
        solver.shift(i, wrap);
        for (double[] planned : held.states) {
          planned[i] += wrap;
        }
      }
    }
  }

  @Override
  boolean findAfterProposal(double[] input, double floor) {
    launch(input);
    solver.iterate(2);
    culprit = 0;
    if (shortfall(input) > 0) {
      solver.iterate(launched);
      // The sampled H is rough enough to fall under any input, so no more is asked than of the
      // backup.
      excused = Math.max(0, shortfall(backup) + solver.tolerance());
      if (shortfall(input) > excused) {
        return false;
      }
    }
    return flyBranches(input, floor, 0) || (isYoung() && flyHeld(input, true, floor, 0));
  }

  @Override
  boolean findBackup(double[] proposal, double floor) {
    launch(proposal);
    solver.iterate(launched);
    if (flyBranches(backup, floor, 0) || flyBranchesAtOnce(floor, 0)) {
      return true;
    }
    suggestHeldPlan();
    if (!isYoung() && solver.iterate(launched + 1) && flyBranches(backup, floor, 0)) {
      return true;
    }
    return flyHeld(last.inputs[0], true, 0, best.harm)
        || flyHeld(last.inputs[0], false, 0, best.harm)
        || flyBranchesAtOnce(0, best.harm)
        || flyBranches(backup, 0, best.harm);
  }

  @Override
  boolean findAfterBlend(double[] input, double floor) {
    return shortfall(input) <= excused
        && solver.policy(0, reached, offered)
        && flyOffered(input, floor, 0);
  }

  /** The proposal saw only the tangent plane of H, which a ridge cuts off. This is H itself. */
  private double shortfall(double[] input) {
    return advance(input, reached) ? solver.shortfall(reached) : Double.POSITIVE_INFINITY;
  }

  private boolean isYoung() {
    return last.isPlan() && last.size > YOUNG * knots;
  }

  private void launch(double[] proposal) {
    if (launched > 0) {
      return;
    }
    if (last.size > 0 && last.isPlan()) {
      copy(last.inputs[0], backup);
    } else if (solver.policy(0, start, offered)) {
      offered.apply(0, start, inputSet, backup);
    } else {
      copy(proposal, backup);
    }
    copy(start, targets[launched++]);
    for (double share : SHARES) {
      for (int i = 0; i < blend.length; i++) {
        blend[i] = share == 1 ? proposal[i] : backup[i] + share * (proposal[i] - backup[i]);
      }
      if (!advance(blend, targets[launched])) {
        copy(start, targets[launched]);
      }
      launched++;
    }
    solver.launch(targets, launched, isYoung());
  }

  private boolean advance(double[] input, double[] end) {
    int steps = PlanTiming.count(pace.period(), pace.fineStep());
    return integrator.advance(start, input, pace.period(), steps, end);
  }

  private boolean flyBranches(double[] input, double floor, double bearable) {
    boolean finite = advance(input, reached);
    for (int rank = 0; finite && solver.policy(rank, reached, offered); rank++) {
      if (flyOffered(input, floor, Math.min(bearable, best.harm))) {
        return true;
      }
    }
    return false;
  }

  private boolean flyBranchesAtOnce(double floor, double bearable) {
    for (int rank = 0; solver.policy(rank, start, offered); rank++) {
      if (flyOfferedAtOnce(floor, Math.min(bearable, best.harm))) {
        return true;
      }
    }
    return false;
  }

  /** The solver may have lost the held plan's branch, or left it for one that jumps an obstacle. */
  private void suggestHeldPlan() {
    if (last.size > 1 && last.isPlan()) {
      int skipped = 2 * last.first < span ? 2 : 1;
      for (int k = 0; k < knots; k++) {
        resampled[k] = last.inputs[Math.min(k + skipped, last.size - 1)];
      }
      solver.suggest(resampled);
    }
  }
}
