package foreguard.internal.online;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.internal.solver.TrackingSolver;
import foreguard.runtime.Axis;
import foreguard.runtime.internal.backup.BackupPolicy;
import foreguard.runtime.internal.backup.Candidates;
import foreguard.runtime.internal.constraint.TerminalSet;
import foreguard.runtime.internal.model.Model;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.verifier.Plan;

/**
 * The online backup policy. A new plan is an input for one period, followed by the solver's witness
 * for the state that it leads to. So each step that finds one renews the whole horizon, and the
 * held plan is followed only while none of the solver's witnesses passes verification.
 */
final class WitnessBackup implements BackupPolicy {
  /**
   * The inputs that are solved for at once, as shares of the way from the backup to the proposal.
   */
  private static final double[] SHARES = {1, 0, 0.5, 0.25, 0.75};

  /** The held plan serves other inputs than its own while this share of the horizon is left. */
  private static final double YOUNG = 0.75;

  /** A search is repeated at most this often, for points of a cloud that it did not see. */
  private static final int MOST_REPEATS = 3;

  private final Predictor predictor;
  private final TrackingSolver solver;
  private final SolvedValueFunction value;
  private final WitnessFollower follower;
  private final SolverWorld world;
  private final WarmStart warmStart;

  private final double[][] targets;
  private final double[] start;
  private final double[] reached;
  private final double[] backup;
  private final double[] blend;
  private boolean searched;
  private boolean hasJustSearched;
  private int launched;
  private int iterations;

  /** How far an input may fall short of the barrier condition, since the backup does too. */
  private double excused;

  WitnessBackup(
      Predictor predictor,
      TrackingSolver solver,
      SolvedValueFunction value,
      TerminalSet terminalSet,
      SolverWorld world) {
    this.world = world;
    this.predictor = predictor;
    this.solver = solver;
    this.value = value;
    start = predictor.newState();
    reached = predictor.newState();
    targets = new double[TrackingSolver.MOST_TARGETS][start.length];
    backup = predictor.newInput();
    blend = predictor.newInput();
    follower = new WitnessFollower(predictor);
    warmStart = new WarmStart(solver, terminalSet, predictor.timing(), backup.length);
  }

  @Override
  public void reset() {
    searched = false;
  }

  @Override
  public void arrive(double[] state, Plan last) {
    value.begin();
    launched = 0;
    iterations = 0;
    excused = 0;
    hasJustSearched = false;
    if (!RungeKutta.isFinite(state)) {
      return;
    }
    Model model = predictor.model();
    if (!searched
        || (model.areUnrelated(state, start) && model.areUnrelated(state, last.state(1)))) {
      world.start(state);
      solver.search(state);
      for (int k = 0; k < MOST_REPEATS && world.follow(state); k++) {
        solver.search(state);
      }
      value.forget();
      last.clear();
      searched = true;
      hasJustSearched = true;
    } else {
      followWraps(state);
      world.follow(state);
    }
    copy(state, start);
    value.predictAt(state);
  }

  /** When an angle wraps round, all that is known moves with it. */
  private void followWraps(double[] state) {
    for (int i = 0; i < state.length; i++) {
      Axis axis = predictor.model().states().get(i);
      double period = axis.max() - axis.min();
      double wrap = axis.isPeriodic() ? period * Math.rint((state[i] - start[i]) / period) : 0;
      if (wrap != 0) {
        solver.shift(i, wrap);
        follower.held.shift(i, wrap);
      }
    }
  }

  @Override
  public boolean findAfterProposal(Candidates candidates, double[] proposal, double floor) {
    launch(proposal, candidates.last());
    value.iterate(2);
    candidates.blame(0);
    if (shortfall(proposal) > 0) {
      value.iterate(launched);
      // The sampled H is rough enough to fall under any input, so ask no more than of the backup.
      excused = Math.max(0, shortfall(backup) + value.tolerance());
      if (shortfall(proposal) > excused) {
        return false;
      }
    }
    return tryBranches(candidates, proposal, floor, 0)
        || (isYoung(candidates.last()) && follower.tryHeld(candidates, proposal, true, floor, 0));
  }

  @Override
  public boolean findBackup(Candidates candidates, double[] proposal, double floor) {
    Plan last = candidates.last();
    launch(proposal, last);
    value.iterate(launched);
    if (tryBranches(candidates, backup, floor, 0) || tryBranchesAtOnce(candidates, floor, 0)) {
      return true;
    }
    warmStart.suggest(last);
    if (!isYoung(last)
        && value.iterate(launched + 1)
        && tryBranches(candidates, backup, floor, 0)) {
      return true;
    }
    last.copyInput(0, blend);
    return follower.tryHeld(candidates, blend, true, 0, candidates.best().harm())
        || follower.tryHeld(candidates, blend, false, 0, candidates.best().harm())
        || tryBranchesAtOnce(candidates, 0, candidates.best().harm())
        || tryBranches(candidates, backup, 0, candidates.best().harm());
  }

  /** That takes a full search, so it is tried only in a step that began with one. */
  @Override
  public boolean findGentler(Candidates candidates, double[] proposal) {
    if (!hasJustSearched || !solver.searchGently(start)) {
      return false;
    }
    value.begin();
    value.forget();
    value.predictAt(start);
    launched = 0;
    if (findBackup(candidates, proposal, 0)) {
      return true;
    }
    solver.search(start);
    value.predictAt(start);
    return false;
  }

  @Override
  public boolean findAfterBlend(Candidates candidates, double[] input, double floor) {
    return shortfall(input) <= excused
        && solver.witness(0, reached, follower.offered)
        && follower.tryOffered(candidates, input, floor, 0);
  }

  @Override
  public boolean findAfterSoftened(Candidates candidates, double[] input, double floor) {
    return tryBranches(candidates, input, floor, 0)
        || (isYoung(candidates.last()) && follower.tryHeld(candidates, input, true, floor, 0));
  }

  @Override
  public void commit(Plan plan, boolean isSpare) {
    follower.commit();
    // Under the fallback the solver is not needed, but it follows the machine to be ready.
    if (plan.isFallback() && launched == 0) {
      track(plan, true);
      if (isSpare) {
        value.defer(2);
      } else {
        value.iterate(2);
      }
    }
    conclude(plan);
    iterations = value.iterations();
  }

  /** Does the work that the last step deferred, since its H is wanted after all. */
  void finish(Plan plan) {
    if (value.finish()) {
      conclude(plan);
    }
  }

  /** Returns the iterations that the last step made itself. */
  int iterations() {
    return iterations;
  }

  private void conclude(Plan plan) {
    value.conclude();
    if (plan.isFallback() && !Double.isFinite(value.lastValue())) {
      warmStart.suggest(plan);
      track(plan, false);
      value.iterate(3);
      value.conclude();
      value.predictIfLost();
    }
  }

  private void track(Plan plan, boolean canWait) {
    copy(start, targets[0]);
    copy(plan.state(1), targets[1]);
    value.launch(targets, 2, canWait);
  }

  /** The proposal saw only the tangent plane of H, which a ridge cuts off. This is H itself. */
  private double shortfall(double[] input) {
    return advance(input, reached) ? value.shortfall(reached) : Double.POSITIVE_INFINITY;
  }

  private boolean isYoung(Plan last) {
    return last.passed() && last.size() > YOUNG * predictor.timing().knots();
  }

  /**
   * Starts solving at the step's state, and where the proposal, the backup and their blends lead.
   */
  private void launch(double[] proposal, Plan last) {
    if (launched > 0) {
      return;
    }
    if (last.passed()) {
      last.copyInput(0, backup);
    } else if (solver.witness(0, start, follower.offered)) {
      follower.offered.apply(0, start, predictor.inputSet(), backup);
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
    value.launch(targets, launched, isYoung(last));
  }

  private boolean advance(double[] input, double[] end) {
    return predictor.predictFinely(start, input, predictor.timing().period(), end);
  }

  /** Tries an input, followed by the witness of each of the solver's branches, the best first. */
  private boolean tryBranches(
      Candidates candidates, double[] input, double floor, double harmLimit) {
    boolean finite = advance(input, reached);
    for (int rank = 0; finite && solver.witness(rank, reached, follower.offered); rank++) {
      if (follower.tryOffered(
          candidates, input, floor, Math.min(harmLimit, candidates.best().harm()))) {
        return true;
      }
    }
    return false;
  }

  private boolean tryBranchesAtOnce(Candidates candidates, double floor, double harmLimit) {
    for (int rank = 0; solver.witness(rank, start, follower.offered); rank++) {
      if (follower.tryOfferedAtOnce(
          candidates, start, floor, Math.min(harmLimit, candidates.best().harm()))) {
        return true;
      }
    }
    return false;
  }
}
