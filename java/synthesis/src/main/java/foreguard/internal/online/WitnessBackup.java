package foreguard.internal.online;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.internal.solver.TrackingSolver;
import foreguard.runtime.internal.backup.BackupPolicy;
import foreguard.runtime.internal.backup.Candidates;
import foreguard.runtime.internal.constraint.Constraint;
import foreguard.runtime.internal.fallback.Fallback;
import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.online.LiveProblem;
import foreguard.runtime.internal.verifier.Plan;

/**
 * The online backup policy. A new plan is an input for one period, followed by the solver's witness
 * for the state that it leads to. So each step that finds one renews the whole horizon, and the
 * held plan is followed only while none of the solver's witnesses passes verification.
 *
 * <p>The solver is the dear part, so it runs only when it must. While the barrier condition is far
 * from binding, the last witness serves under its feedback, and is solved again every few steps.
 * Beside a fallback that stops the machine it is a <em>spare</em>, and sleeps while that serves.
 */
final class WitnessBackup implements BackupPolicy {
  /**
   * The inputs that are solved for at once, as shares of the way from the backup to the proposal.
   */
  private static final double[] SHARES = {1, 0, 0.5};

  /** The held plan serves other inputs than its own while this share of the horizon is left. */
  private static final double YOUNG = 0.75;

  /** A witness is solved again after this share of the horizon, and dropped after twice that. */
  private static final double FRESH = 0.04;

  /** A spare that was woken in vain is left to sleep for so many steps, unless it is needed. */
  private static final int REST = 200;

  /** A step that has had so many plans verified tries only the best branch from then on. */
  private static final int MANY_PLANS = 6;

  private static final int BISECTIONS = 5;

  private final Predictor predictor;
  private final Constraint h;
  private final double gamma;
  private final Track track;
  private final TrackingSolver solver;
  private final SolvedValueFunction value;
  private final StepBudget budget;
  private final Handover handover;
  private final WitnessFollower follower;
  private final boolean isSpare;
  private final int freshSteps;

  private final double[][] targets;
  private final double[] start;
  private final double[] reached;
  private final double[] backup;
  private final double[] blend;

  /** The steps since the solver last ran, and whether it should run in this one. */
  private int age;

  private boolean isDue;
  private int restLeft;
  private boolean isLost;
  private boolean hasTriedGently;
  private int launched;

  /** How far an input may fall short of the barrier condition, since the backup does too. */
  private double excused;

  WitnessBackup(
      LiveProblem live,
      Track track,
      SolvedValueFunction value,
      StepBudget budget,
      Handover handover,
      double gamma) {
    this.track = track;
    this.value = value;
    this.budget = budget;
    this.handover = handover;
    this.gamma = gamma;
    predictor = live.predictor;
    h = live.h;
    solver = track.solver;
    // Rest is no refuge from what moves, so there the solver has to be ready.
    isSpare =
        live.design.filter().fallback().filter(Fallback::rests).isPresent()
            && !live.design.tapes().usesTime();
    freshSteps =
        PlanTiming.count(FRESH * predictor.timing().horizon(), predictor.timing().period());
    start = track.state;
    reached = predictor.newState();
    targets = new double[TrackingSolver.MOST_TARGETS][start.length];
    backup = predictor.newInput();
    blend = predictor.newInput();
    follower = new WitnessFollower(predictor);
  }

  @Override
  public boolean mayRival(boolean isPromising) {
    return !isLost || (isPromising && restLeft == 0);
  }

  @Override
  public boolean takesLead(double[] baseline, double[] last, boolean isHeld) {
    return handover.leads(start, baseline, last, isHeld);
  }

  @Override
  public void reset() {
    handover.reset();
    restLeft = 0;
    track.lose();
  }

  @Override
  public void arrive(double[] state, Plan last) {
    budget.begin();
    launched = 0;
    excused = 0;
    if (++age > 2 * freshSteps) {
      track.lose();
    }
    boolean isFinite = RungeKutta.isFinite(state);
    isLost = !(isFinite && track.moveTo(state, last.state(1), follower.held));
    if (!isLost) {
      value.predictAt(state);
    } else if (isFinite && !isSpare) {
      wake();
    } else {
      value.forget();
    }
  }

  /** Begins a search, if the solver has nothing to go on from. */
  private void wake() {
    if (isLost) {
      isLost = false;
      hasTriedGently = false;
      restLeft = REST;
      track.place();
      search(false);
    }
  }

  private void search(boolean gently) {
    solver.restart(start, gently);
    track.warmStart.suggestFallback(start);
    budget.beginSearch();
    budget.seek();
    age = 0;
    launched = 0;
    isDue = true;
    value.forget();
    value.predictAt(start);
  }

  @Override
  public boolean findAfterProposal(Candidates candidates, double[] proposal, double floor) {
    wake();
    candidates.blame(0);
    if (findAtEase(candidates, proposal, floor)) {
      return true;
    }
    launch(proposal, candidates.last());
    budget.iterate(1);
    if (shortfall(proposal) > 0) {
      budget.iterate(launched);
      // The sampled H is rough enough to fall under any input, so ask no more than of the backup.
      excused = Math.max(0, shortfall(backup) + value.tolerance());
      if (shortfall(proposal) > excused) {
        return false;
      }
    }
    return findAfterSoftened(candidates, proposal, floor);
  }

  /**
   * Tries the last witness as it is, if H has room to spare. The plan then shows whether it has
   * that room in truth.
   */
  private boolean findAtEase(Candidates candidates, double[] input, double floor) {
    double ample = value.ample();
    if (isDue
        || !advance(input, reached)
        || !(solver.predict(reached) >= ample)
        || !solver.witness(0, reached, follower.offered)
        || !follower.tryOffered(candidates, input, floor, 0)) {
      return false;
    }
    Plan plan = candidates.best();
    for (int k = 1; k <= plan.size() && !isDue; k++) {
      isDue = h.value(plan.state(k)) - gamma * (plan.ahead(k) - plan.ahead(1)) < ample;
    }
    return true;
  }

  @Override
  public boolean findBackup(Candidates candidates, double[] proposal, double floor) {
    wake();
    Plan last = candidates.last();
    launch(proposal, last);
    budget.iterate(launched);
    if (findBetween(candidates, proposal, floor)
        || tryBranches(candidates, backup, floor, 0)
        || tryBranchesAtOnce(candidates, floor, 0)) {
      return true;
    }
    track.warmStart.suggest(last);
    if (!isYoung(last) && explore() && tryBranches(candidates, backup, floor, 0)) {
      return true;
    }
    last.copyInput(0, blend);
    return follower.tryHeld(candidates, blend, true, 0, candidates.best().harm())
        || follower.tryHeld(candidates, blend, false, 0, candidates.best().harm())
        || tryBranchesAtOnce(candidates, 0, candidates.best().harm())
        || tryBranches(candidates, backup, 0, candidates.best().harm());
  }

  /** Bisects on H alone towards a proposal that falls short, which spares all but one plan. */
  private boolean findBetween(Candidates candidates, double[] proposal, double floor) {
    if (!(shortfall(proposal) > excused)) {
      return false;
    }
    double share = 0;
    for (int k = 1; k <= BISECTIONS; k++) {
      mix(proposal, share + 1.0 / (1 << k));
      share += shortfall(blend) <= excused ? 1.0 / (1 << k) : 0;
    }
    mix(proposal, share);
    return share > 0 && findAfterBlend(candidates, blend, floor);
  }

  /** Spends the rest of the budget on cold starts, and returns whether any was left. */
  private boolean explore() {
    boolean hasSought = budget.seek();
    return budget.iterate(launched + 1) || hasSought;
  }

  /** That takes a search of its own, so it is tried once, in a search that has found a witness. */
  @Override
  public boolean findGentler(Candidates candidates, double[] proposal) {
    if (hasTriedGently && solver.isGentle() && !budget.isSearching()) {
      search(false);
    } else if (!hasTriedGently && solver.canEase() && budget.isSearching() && value.isKnown()) {
      hasTriedGently = true;
      search(true);
    } else {
      return false;
    }
    return findBackup(candidates, proposal, 0);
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
  public void commit(Plan plan) {
    follower.commit();
    restLeft = plan.isFallback() ? Math.max(0, restLeft - 1) : 0;
    if (plan.passed() && (isSpare || value.isKnown())) {
      hasTriedGently = false;
      budget.endSearch();
    }
    if (launched == 0 && !isSpare && plan.size() > 0 && (isDue || age >= freshSteps)) {
      copy(plan.state(1), targets[launched++]);
      start(true);
      if (!value.isKnown()) {
        track.warmStart.suggest(plan);
      }
      budget.iterate(value.isKnown() ? 1 : 2);
    }
    if (launched > 0) {
      isDue = !solver.hasSolved() || !value.isKnown();
    }
  }

  /** The proposal saw only the tangent plane of H, which a ridge cuts off. This is H itself. */
  private double shortfall(double[] input) {
    return advance(input, reached) ? value.shortfall(reached) : Double.POSITIVE_INFINITY;
  }

  private boolean isYoung(Plan last) {
    return last.passed() && last.size() > YOUNG * predictor.timing().knots();
  }

  /** Starts solving where the proposal, the backup and their blend lead. */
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
    for (double share : SHARES) {
      mix(proposal, share);
      if (!advance(blend, targets[launched])) {
        copy(start, targets[launched]);
      }
      launched++;
    }
    start(isYoung(last));
  }

  private void start(boolean canWait) {
    solver.launch(targets, launched, canWait);
    budget.setPatient(canWait);
    age = 0;
  }

  /** Writes the blend that is a share of the way from the backup to the proposal. */
  private void mix(double[] proposal, double share) {
    for (int i = 0; i < blend.length; i++) {
      blend[i] = share == 1 ? proposal[i] : backup[i] + share * (proposal[i] - backup[i]);
    }
  }

  private boolean advance(double[] input, double[] end) {
    return predictor.predictFinely(start, input, predictor.timing().period(), end);
  }

  /** Tries an input, followed by the witness of each of the solver's branches, the best first. */
  private boolean tryBranches(
      Candidates candidates, double[] input, double floor, double harmLimit) {
    boolean finite = advance(input, reached);
    for (int rank = 0; finite && offer(rank, reached); rank++) {
      if (follower.tryOffered(
          candidates, input, floor, Math.min(harmLimit, candidates.best().harm()))) {
        return true;
      }
    }
    return false;
  }

  private boolean offer(int rank, double[] state) {
    return (rank == 0 || follower.attempts < MANY_PLANS)
        && solver.witness(rank, state, follower.offered);
  }

  private boolean tryBranchesAtOnce(Candidates candidates, double floor, double harmLimit) {
    for (int rank = 0; offer(rank, start); rank++) {
      if (follower.tryOfferedAtOnce(
          candidates, start, floor, Math.min(harmLimit, candidates.best().harm()))) {
        return true;
      }
    }
    return false;
  }
}
