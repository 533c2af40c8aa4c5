package foreguard.runtime.internal.verifier;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.FilterStatus;
import foreguard.runtime.internal.constraint.ConstraintSet;
import foreguard.runtime.internal.constraint.TerminalSet;
import foreguard.runtime.internal.fallback.FallbackPolicy;
import foreguard.runtime.internal.model.Cadence;
import foreguard.runtime.internal.model.DelayLine;
import foreguard.runtime.internal.model.Model;
import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.model.Uncertainty;
import foreguard.runtime.internal.tube.Tube;
import java.util.Arrays;
import java.util.Optional;

/**
 * The only source of a safe status, for tables, online problems and disturbances alike. A step is
 * safe if, in this step, the verifier has itself found all of the following:
 *
 * <ol>
 *   <li>the inputs that are still under way keep every constraint, up to the plan's start;
 *   <li>every input of the plan is in U, and the first lasts as long as the {@link Cadence} says;
 *   <li>the plan keeps every constraint at all times, as a {@link Rollout} proves. With a robust
 *       table, it is simulated against the {@link WorstCaseDisturbance};
 *   <li>the plan reaches the terminal set, or the fallback settles after it in a {@link
 *       FallbackTail};
 *   <li>if the plant is uncertain, the same holds for the plan's whole tube, as the {@link
 *       TubeVerifier} finds. The rest of the {@link Commitment} is such a plan too.
 * </ol>
 *
 * <p>The other parts only suggest plans, so a fault in them can cost a safe status but not give
 * one.
 */
public final class PlanVerifier {
  private static final double DOUBTFUL = 1e-3;

  private final ConstraintSet constraints;
  private final TerminalSet terminalSet;

  private final PlanTiming timing;
  private final Rollout rollout;
  private final PlanRecorder recorder;
  private final boolean isRobust;
  private final Optional<FallbackTail> tail;
  private final Predictor predictor;
  private final DelayLine sent;
  private final Cadence cadence;
  private final TubeVerifier tubes;
  private final Commitment commitment;

  /** Whether anything is declared that no robust table covers. */
  private final boolean isDeclared;

  private final double longestPlan;

  /** A small clearance, which gives the harm of a doubt its unit. */
  private final double reserve;

  /** The time ahead at which the last plan under the fallback ended. */
  private double frozenAt;

  private long step;

  private double startClearance;
  private boolean isFinite;
  private boolean isClearUntilStart;

  /**
   * Prepares all the working memory.
   *
   * @param allowance under disturbances, how deep in the terminal set the first input must end
   */
  public PlanVerifier(
      Predictor predictor,
      DelayLine sent,
      ConstraintSet constraints,
      TerminalSet terminalSet,
      double allowance,
      Optional<FallbackPolicy> fallback) {
    this.predictor = predictor;
    this.sent = sent;
    reserve = Math.max(allowance, Double.MIN_NORMAL);
    cadence = sent.cadence;
    this.constraints = constraints;
    this.terminalSet = terminalSet;

    timing = predictor.timing();
    rollout = new Rollout(predictor, constraints);
    isRobust = predictor.integrator().cases() > 1;
    tail = fallback.map(policy -> new FallbackTail(policy, constraints, timing));
    longestPlan = timing.longestPlan() + tail.map(FallbackTail::length).orElse(0.0);
    tubes = new TubeVerifier(predictor, sent, rollout, terminalSet, isRobust ? allowance : 0, tail);
    Optional<WorstCaseDisturbance> disturbance =
        isRobust
            ? Optional.of(new WorstCaseDisturbance(predictor, rollout, terminalSet, allowance))
            : Optional.empty();
    recorder = new PlanRecorder(predictor, sent, rollout, disturbance, tubes);
    commitment = new Commitment(predictor, tubes);
    Model model = predictor.model();
    isDeclared =
        model.uncertainty().filter(Uncertainty::hasWidth).isPresent()
            || (!isRobust && !model.disturbances().isEmpty());
  }

  /** Returns an empty plan, for {@link #verify} to fill. */
  public Plan newPlan() {
    return newPlan(tubes.newTube());
  }

  private Plan newPlan(Tube tube) {
    int knots = Math.max(timing.knots(), tail.map(end -> end.knots).orElse(0));
    var plan = new Plan(knots, recorder.start.length, predictor.newInput().length, tube);
    plan.clear();
    return plan;
  }

  /** Returns one of which only the path is verified. It never makes a status safe. */
  public Plan newPath() {
    Plan path = newPlan(new Tube(0, 0, 0));
    path.isPathOnly = true;
    return path;
  }

  /**
   * Starts a step, which voids all earlier results. It follows the inputs that are under way, and
   * writes the state at which this step's input will act. Plans start there.
   */
  public void begin(double time, double[] state, double[] arrival) {
    step++;
    double lead = predictor.delay();
    recorder.lead = lead;
    // A robust table counts on inputs that act at once.
    recorder.isUncertain = isDeclared || predictor.mismatch().isSeen || (isRobust && lead > 0);
    constraints.moveTo(time, lead + longestPlan);
    cadence.moveTo(time, timing);
    recorder.arrive(state, Double.isFinite(time));
    copy(recorder.start, arrival);

    startClearance = Double.NaN;
    isFinite = Double.isFinite(time) && RungeKutta.isFinite(recorder.start);
    isClearUntilStart = rollout.harm() == 0 && !sent.hasLost(lead + predictor.mismatch().jitter);
  }

  /** Returns the least clearance at the start of this step's plans. */
  public double startClearance() {
    if (Double.isNaN(startClearance)) {
      startClearance = constraints.clearance(recorder.start, recorder.lead);
    }
    return startClearance;
  }

  /**
   * Simulates a control law into a plan, and records whether it {@linkplain Plan#passed passed}.
   *
   * @param size the number of inputs, at most one more than the timing's knots
   * @param firstSpan the periods for which input 1 is held
   * @param floor the clearance to keep; it counts as at least 0
   * @param harmLimit the harm beyond which the candidate is of no interest
   * @return whether it was simulated to its end. If not, the plan is empty but for its culprit
   */
  public boolean verify(
      ControlLaw law, int size, int firstSpan, double floor, double harmLimit, Plan plan) {
    recorder.begin(firstSpan, timing.span(), floor, harmLimit, true, plan);
    boolean complete = recorder.follow(law, size, false, plan);
    // Longer steps have larger errors, which may be all that it fell below the floor for.
    if (!complete && recorder.hasJoined && rollout.depth < floor) {
      recorder.begin(firstSpan, timing.span(), floor, harmLimit, false, plan);
      complete = recorder.follow(law, size, false, plan);
    }
    return finish(complete, floor, harmLimit, plan);
  }

  /**
   * The same for an opening of at most {@code size} inputs that the fallback follows, until it has
   * settled.
   */
  public boolean verifyWithFallback(
      ControlLaw opening, int size, int firstSpan, double floor, double harmLimit, Plan plan) {
    boolean mayFreeze = isUncertain() && !plan.isPathOnly;
    boolean complete = fallBack(opening, size, firstSpan, floor, harmLimit, mayFreeze, plan);
    // A frozen tube is a little wider at its end, which may be all that it failed for.
    boolean failsAtEnd = plan.isFrozen && plan.lacksTube && rollout.ahead > frozenAt;
    return failsAtEnd
        ? fallBack(opening, size, firstSpan, floor, harmLimit, false, plan)
        : complete;
  }

  private boolean fallBack(
      ControlLaw opening,
      int size,
      int firstSpan,
      double floor,
      double harmLimit,
      boolean mayFreeze,
      Plan plan) {
    FallbackTail end = tail.orElseThrow();
    recorder.begin(firstSpan, end.span, floor, harmLimit, true, plan);
    boolean complete =
        recorder.follow(opening, size, true, plan) && recorder.fallBack(end, mayFreeze, plan);
    frozenAt = rollout.ahead;
    return finish(complete, floor, harmLimit, plan);
  }

  /** Judges the end and the tube of a plan that was recorded, unless it was given up. */
  private boolean finish(boolean complete, double floor, double harmLimit, Plan plan) {
    plan.culprit = rollout.culprit;
    if (!complete) {
      return false;
    }
    recorder.end(plan);
    boolean hasSettled = plan.terminalDepth >= 0;
    findTerminalDepth(plan);
    boolean isInSet = !hasSettled && plan.terminalDepth >= 0;
    if (plan.harm == 0
        && plan.terminalDepth < 0
        && !plan.isFallback
        && tail.isPresent()
        && tail.get().settles(rollout)) {
      plan.terminalDepth = 0;
    }
    plan.step = step;
    plan.issuer = plan.isPathOnly ? plan : this;
    if (!isUncertain() || plan.isPathOnly || !plan.passed()) {
      return true;
    }
    boolean toEnd = plan.isFallback && harmLimit == Double.POSITIVE_INFINITY;
    plan.hasTube = tubes.verify(plan, isInSet, Math.max(0, floor), toEnd);
    plan.lacksTube = !plan.hasTube;
    if (plan.lacksTube) {
      plan.culprit = rollout.culprit;
      plan.harm = doubt(plan);
    }
    if (plan.harm > harmLimit) {
      plan.clear();
    }
    return plan.size > 0;
  }

  private void findTerminalDepth(Plan plan) {
    for (int k = plan.size; k >= terminalSet.firstKnot(plan.size) && plan.terminalDepth < 0; k--) {
      double depth = terminalSet.depth(plan.states[k], plan.times[k]);
      if (tail.isPresent()
          && !terminalSet.holdsBeyondRanges()
          && !tail.get().isInRange(plan.states[k])) {
        depth = Math.min(depth, -Double.MIN_NORMAL);
      }
      plan.terminalDepth = depth > plan.terminalDepth ? depth : plan.terminalDepth;
    }
  }

  /**
   * Returns the harm of a plan whose path is clear but not its tube. It is slight beside that of a
   * path that is not clear, and the less the more clearance the path keeps.
   */
  private double doubt(Plan plan) {
    double most = 0;
    double sum = 0;
    for (int k = 1; k <= plan.size; k++) {
      double closeness =
          1 / (1 + Math.max(0, constraints.clearance(plan.states[k], plan.times[k])) / reserve);
      most = Math.max(most, closeness);
      sum += closeness;
    }
    return Math.max(Double.MIN_NORMAL, DOUBTFUL * reserve * (most + sum / plan.size));
  }

  /**
   * Fills a plan with the rest of the last tube that was {@linkplain #commit committed}, and
   * returns whether that passes again.
   */
  public boolean resume(Plan plan) {
    if (!isUncertain()
        || cadence.isLate()
        || !commitment.resume(constraints.time(), recorder.start, plan)) {
      return false;
    }
    plan.issuer = this;
    plan.step = step;

    return true;
  }

  /** Learns which plan a step has chosen. Its tube, if that passed, is the one to go on with. */
  public void commit(Plan plan) {
    commitment.commit(plan, constraints.time());
  }

  /** Learns that h has changed, so that what was seen of it along the committed tube is void. */
  public void changeWorld() {
    commitment.doubtLap();
  }

  /** Forgets the committed tube, as when f has changed. */
  public void forget() {
    tubes.forget();
    commitment.drop();
  }

  /** Returns whether a constraint rests on a sensor's points. Only a filter's only one can. */
  public boolean isSensed() {
    return constraints.size() > 0 && constraints.get(0).constraint().isSensed();
  }

  /** Returns the state that was given for this step. Do not change it. */
  public double[] measured() {
    return tubes.underWay.states[0];
  }

  /** Returns whether this step's plans need a tube. */
  public boolean isUncertain() {
    return recorder.isUncertain;
  }

  /**
   * Returns the status of an input: safe if it starts a plan that passed in this step, and
   * otherwise {@code INFEASIBLE}. With no constraints at all, any input of U is safe.
   */
  public FilterStatus certify(Plan plan, double[] baseline, double[] input) {
    boolean proved =
        isFinite
            && (constraints.size() == 0
                ? predictor.inputSet().admits(input)
                : isCertificate(plan, input));
    if (!proved || !RungeKutta.isFinite(baseline)) {
      return FilterStatus.INFEASIBLE;
    }
    return Arrays.equals(input, baseline) ? FilterStatus.UNCHANGED : FilterStatus.CORRECTED;
  }

  private boolean isCertificate(Plan plan, double[] input) {
    return plan.issuer.equals(this)
        && plan.step == step
        && plan.passed()
        && Arrays.equals(input, plan.inputs[0])
        && !cadence.stillActs(plan.times[plan.size] - recorder.lead)
        && !(cadence.isLate() && isRobust)
        && isClearUntilStart
        && startClearance() >= 0;
  }
}
