package foreguard.runtime.internal.backup;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.cbf.CbfQp;
import foreguard.runtime.internal.cbf.Tuning;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.search.InputSet;
import foreguard.runtime.internal.verifier.Plan;
import foreguard.runtime.internal.verifier.PlanVerifier;
import java.util.Arrays;
import java.util.Optional;

/**
 * Finds the plan of a step, which starts with the baseline or with an input close to it. Its
 * sources are the fallback, which is calm, and the backup policy, which finds the way round.
 *
 * <p>A new plan of the backup policy must keep a clearance called the <em>floor</em>. That is the
 * tuning's reserve, or less for a machine that started closer. The last plan need only stay above
 * 0, which lets it pass again from a state that is not quite as predicted.
 */
public final class PlanSearch {
  private static final int BISECTIONS = 4;

  /** H's proposal is taken only if it intervenes this many times less than the fallback's. */
  private static final double BIAS = 2;

  /** An obstacle has gone if the clearance grows this many times in a step. */
  private static final double GONE = 4;

  private final Predictor predictor;
  private final PlanVerifier verifier;
  private final BackupPolicy policy;
  private final Optional<FallbackBackup> fallback;
  private final DeadlockResolution deadlock;
  private final Candidates candidates;
  private final Smoothing smoothing;
  private final Optional<LeastHarm> leastHarm;
  private final Tuning tuning;
  private final double[] start;
  private final double[] calm;
  private final double[] backup;
  private final double[] blend;

  private double floor;

  private double lastClearance;
  private boolean hasGone;
  private boolean isNoisy;
  private boolean isAboveFloor;
  private boolean mayFollowProposal;
  private boolean isTakenOver;
  private boolean fallbackLeads;
  private int culprit = -1;

  /** Prepares all the working memory. */
  public PlanSearch(
      Predictor predictor,
      PlanVerifier verifier,
      BackupPolicy policy,
      Optional<FallbackBackup> fallback,
      DeadlockResolution deadlock,
      Tuning tuning) {
    this.predictor = predictor;
    this.verifier = verifier;
    this.policy = policy;
    this.fallback = fallback;
    this.deadlock = deadlock;
    this.tuning = tuning;
    candidates = new Candidates(verifier, predictor);
    smoothing = new Smoothing(predictor);
    leastHarm =
        fallback.map(source -> new LeastHarm(source, predictor, verifier, candidates, smoothing));
    start = predictor.newState();
    calm = predictor.newInput();
    backup = predictor.newInput();
    blend = predictor.newInput();
  }

  /** Returns the plan that the last step chose, which may be one of least harm, or empty. */
  public Plan plan() {
    return candidates.held();
  }

  /** Returns the position of the obstacle for which the last baseline was changed, or -1. */
  public int culprit() {
    return culprit;
  }

  /** Returns whether the last baseline was changed so as to leave a plan of the fallback's. */
  public boolean fallbackActs() {
    return plan().isFallback() && smoothing.corrects();
  }

  /** Starts a step, at the state where its input will act. */
  public void begin(double time, double[] state, double[] baseline) {
    copy(state, start);
    boolean continues = candidates.begin(time, start);
    double clearance = verifier.startClearance();
    // A machine that starts close may stay close, but is never let back once it has got away.
    floor = continues ? floor : 0;
    floor = clearance / 2 > floor ? Math.min(tuning.reserve(), clearance / 2) : floor;
    isAboveFloor = clearance >= floor;
    hasGone = clearance > GONE * lastClearance;
    lastClearance = clearance;
    culprit = -1;
    fallbackLeads = fallback.isPresent() && fallback.get().barrier.leads(start);
    isNoisy = fallbackLeads && (verifier.isUncertain() || verifier.isSensed());
    smoothing.begin(baseline, continues, isNoisy);
    if (fallbackLeads && !isNoisy) {
      boolean isHeld = continues && fallbackActs() && fallback.get().detour.hasFailed();
      fallbackLeads = !policy.takesLead(smoothing.asked(), smoothing.guess(), isHeld);
    }
    if (fallbackLeads) {
      fallback.get().barrier.begin(start, continues);
    }
    if (fallback.isPresent() && !(fallbackLeads && continues)) {
      fallback.get().detour.reset();
    }
    isTakenOver = deadlock.takesOver(candidates, smoothing.asked(), floor);
  }

  /** Returns whether the fallback's barrier allows the baseline, and a plan follows it. */
  public boolean passes(double[] baseline, CbfQp qp) {
    if (!fallbackLeads || isTakenOver) {
      // Where no correction is under way, H's proposal need not be found to know that it costs
      // more.
      return !isTakenOver
          && fallback.isPresent()
          && isUncorrected()
          && !qp.allows(baseline)
          && overrules(fallback.get());
    }
    double[] asked = predictor.inputSet().space().isCoupled() ? baseline : smoothing.asked();
    FallbackBackup source = fallback.get();
    boolean passes = source.passes(candidates, asked, floor, mayLand());
    culprit = source.barrier.binding();
    // A detour may be more than the barrier asks for, and noise or a new cloud may free the way at
    // a stroke. Then the correction is let go of gently, unless its cause is gone altogether.
    if (passes && !verifier.isSensed()) {
      smoothing.release();
    }
    boolean eases = source.detour.isActive() || (isNoisy && !hasGone);
    if (passes && !(eases && soften())) {
      source.detour.reset();
    }
    return passes;
  }

  /** Returns whether a correction rests on H's proposal. Otherwise that is only a rival. */
  public boolean needsProposal() {
    return !fallbackLeads || isTakenOver || !fallback.orElseThrow().barrier.isClear();
  }

  /**
   * Finds the plan that changes the baseline least, or else decides what to do without one.
   *
   * @param proposal the input that H proposes, for the sake of the barrier at {@code binding}
   */
  public void correct(double[] baseline, double[] proposal, int binding) {
    boolean fallsBack = fallback.isPresent() && !tuning.recovers();
    boolean isInside = fallsBack && verifier.startClearance() < 0;
    if (isTakenOver || (!isInside && find(baseline, proposal))) {
      soften();
    } else if (!candidates.resume() && fallsBack) {
      leastHarm.orElseThrow().choose(start, baseline);
    }
    culprit = culprit >= 0 ? culprit : binding;
  }

  private boolean find(double[] baseline, double[] proposal) {
    mayFollowProposal = isAboveFloor;
    if (fallback.isPresent() && findCalmly(fallback.get(), baseline, proposal)) {
      return true;
    }
    // A tube that was calm a step ago is better than a new one that is violent.
    if (fallbackLeads && candidates.held().isFallback() && candidates.resume()) {
      return true;
    }
    if (fallbackLeads
        && verifier.startClearance() >= 0
        && fallback.orElseThrow().holdsStill(verifier.measured(), baseline)) {
      return fallback.get().findAny(candidates, start);
    }
    if (followProposal(proposal)) {
      return true;
    }
    culprit = candidates.culprit() >= 0 ? candidates.culprit() : culprit;
    boolean found =
        policy.findBackup(candidates, proposal, floor)
            || (fallback.isPresent() && fallback.get().findAny(candidates, start))
            || (verifier.isUncertain() && policy.findGentler(candidates, proposal));
    if (found && isAboveFloor) {
      approach(proposal);
    }
    return found;
  }

  /** Where the fallback leads, it makes the correction. Elsewhere it can only pass the baseline. */
  private boolean findCalmly(FallbackBackup source, double[] baseline, double[] proposal) {
    if (!fallbackLeads) {
      return !isUncorrected()
          && BIAS * smoothing.cost(smoothing.asked()) < smoothing.cost(proposal)
          && overrules(source);
    }
    if (!source.barrier.isClear()) {
      return false;
    }
    // H counts on all of U, which leaves no room for a tube's feedback or the next scan.
    boolean isRival = !isNoisy && source.barrier.isNoFaster(proposal);
    source.propose(start, baseline, smoothing, calm);
    boolean prefersProposal =
        isRival
            && BIAS * smoothing.cost(proposal) < smoothing.cost(calm)
            && policy.mayRival(source.onlySteers(start, smoothing.asked(), calm));
    if (prefersProposal && followProposal(proposal) && source.isGentle(candidates.best())) {
      source.detour.drop();
    } else if (!source.findAfter(candidates, calm, floor)
        && !candidates.best().passed()
        && source.findAtOnce(candidates, start)) {
      approach(calm);
    }
    return candidates.best().passed();
  }

  /** A landing leaves a tube's feedback no room, and it is not what acts once a cloud is stale. */
  private boolean mayLand() {
    return !verifier.isUncertain() && !verifier.isSensed();
  }

  private boolean isUncorrected() {
    return smoothing.cost(smoothing.asked()) == 0;
  }

  /** Returns whether a fallback that does not lead passes a baseline to which H objects. */
  private boolean overrules(FallbackBackup source) {
    source.barrier.begin(start, false);
    return source.passes(candidates, smoothing.asked(), floor, mayLand());
  }

  /** Asks the policy for a plan that starts with H's proposal, at most once in a step. */
  private boolean followProposal(double[] proposal) {
    boolean tries = mayFollowProposal;
    mayFollowProposal = false;
    return tries && policy.findAfterProposal(candidates, proposal, floor);
  }

  /** Bisects between the best plan's input and a wanted one. Each plan found replaces the last. */
  private void approach(double[] wanted) {
    candidates.best().copyInput(0, backup);
    InputSet inputSet = predictor.inputSet();
    double reached = 0;
    for (int k = 1; k <= BISECTIONS && !Arrays.equals(backup, wanted); k++) {
      double share = reached + 1.0 / (1 << k);
      for (int i = 0; i < blend.length; i++) {
        blend[i] = inputSet.space().clamp(i, backup[i] + share * (wanted[i] - backup[i]));
      }
      if (inputSet.contains(blend)
          && (candidates.best().isFallback()
              ? fallback.orElseThrow().findAfter(candidates, blend, floor)
              : policy.findAfterBlend(candidates, blend, floor))) {
        reached = share;
      }
    }
  }

  /** Spreads a jolt over several steps, if a plan still follows. Returns whether it did. */
  private boolean soften() {
    candidates.best().copyInput(0, backup);
    for (int firmness = 1; firmness <= 2 && smoothing.soften(backup, firmness, blend); firmness++) {
      if ((!candidates.best().isFallback() && policy.findAfterSoftened(candidates, blend, floor))
          || (fallback.isPresent() && fallback.get().findAfter(candidates, blend, floor))) {
        return true;
      }
    }
    return false;
  }

  /** Ends a step, and writes the plan's first input if there is a plan. */
  public void end(double[] input) {
    candidates.commit();
    policy.commit(plan());
    if (plan().size() > 0) {
      plan().copyInput(0, input);
      culprit = plan().culprit() >= 0 ? plan().culprit() : culprit;
    }
    smoothing.end(input);
  }

  /** Stands in for all of the above in a step that has no plan to make. */
  public void skip(int binding) {
    plan().clear();
    culprit = binding;
  }

  /** Learns that the obstacle at a position was removed. */
  public void remove(int position) {
    if (culprit >= position) {
      culprit = culprit == position ? -1 : culprit - 1;
    }
  }
}
