package foreguard.runtime.internal.watch;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.PlantEstimate;
import foreguard.runtime.internal.fallback.Braking;
import foreguard.runtime.internal.fallback.Compensation;
import foreguard.runtime.internal.fallback.FallbackPolicy;
import foreguard.runtime.internal.fallback.InputOffsets;
import foreguard.runtime.internal.fallback.JointBiases;
import foreguard.runtime.internal.fallback.Samples;
import foreguard.runtime.internal.fallback.StateRoles;
import foreguard.runtime.internal.model.DelayLine;
import foreguard.runtime.internal.model.InputBounds;
import foreguard.runtime.internal.model.Mismatch;
import foreguard.runtime.internal.model.Model;
import foreguard.runtime.internal.model.PathTracer;
import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.model.RungeKutta;
import java.util.Optional;

/**
 * Compares each state with its prediction from the last. What the declared bounds do not explain
 * goes into the {@link MismatchEstimate}. While the model is exact, that costs one prediction a
 * step.
 */
public final class Watcher {
  /**
   * Steps further apart than this share of the horizon, or closer than this share of a period, tell
   * nothing.
   */
  private static final double GAP = 0.25;

  /** A state has jumped if it is off by this many times its usual motion. */
  private static final double JUMP = 5;

  private final Predictor predictor;
  private final DelayLine sent;
  private final boolean isOn;

  private final RungeKutta integrator;
  private final PathTracer tracer;
  private final StepAllowance allowance;
  private final DelayRivals rivals;
  private final MismatchEstimate estimate;
  private final double[] last;
  private final double[] predicted;
  private double lastTime;
  private double lastJump;
  private boolean hasErred;

  /** Prepares to watch a plant whose inputs act after a delay, as far as the filter was told. */
  public Watcher(
      Predictor predictor,
      DelayLine sent,
      Optional<FallbackPolicy> fallback,
      double delay,
      boolean isOn) {
    this.predictor = predictor;
    this.sent = sent;
    this.isOn = isOn;
    Model model = predictor.model();
    predictor.integrator().selectMidpoints();
    var samples =
        new Samples(new StateRoles(model.states()), predictor.inputSet(), predictor.uncorrected());
    Optional<Braking> braking = fallback.flatMap(policy -> policy.fallback().braking());
    Optional<Compensation> offsets = fallback.flatMap(policy -> compensation(policy, samples));
    integrator = new RungeKutta(predictor.uncorrected(), model.states().size());
    tracer = new PathTracer(integrator, model.widths(), PathTracer.TOLERANCE);
    allowance =
        new StepAllowance(
            predictor,
            i -> braking.map(robot -> robot.usualRate(i, samples)).orElse(samples.speed(i)),
            i -> offsets.isEmpty() || offsets.get().reach(i));
    rivals = new DelayRivals(delay, predictor.timing(), model.states().size());
    estimate = new MismatchEstimate(predictor, rivals, allowance, offsets);
    last = predictor.newState();
    predicted = predictor.newState();
    reset();
  }

  private static Optional<Compensation> compensation(FallbackPolicy policy, Samples samples) {
    return policy
        .fallback()
        .braking()
        .<Compensation>map(braking -> new JointBiases(policy, braking))
        .or(() -> InputOffsets.of(policy, samples));
  }

  /** Returns the longest delay that it may find or allow for. */
  public static double longestDelay(Model model, PlanTiming timing, double told) {
    return Math.max(
        DelayRivals.delays(told, timing).max().orElseThrow(),
        model.delay().map(InputBounds::max).orElse(0.0));
  }

  /** Returns what users may read. */
  public PlantEstimate estimate() {
    return estimate;
  }

  /** Forgets all that it has seen. */
  public void reset() {
    lastTime = Double.NaN;
    lastJump = Double.NEGATIVE_INFINITY;
    hasErred = false;
    rivals.clear();
    estimate.reset();
  }

  /** Leaves out the step to the next state, over which f is not known. */
  public void skip() {
    lastTime = Double.NaN;
  }

  /** Takes a measured state, once the delay line is at its time. */
  public void observe(double time, double[] state) {
    PlanTiming timing = predictor.timing();
    double gap = time - lastTime;
    if (isOn
        && gap >= GAP * timing.period()
        && gap <= Math.max(GAP * timing.horizon(), 2 * timing.period())) {
      compare(time, state, gap);
    } else if (hasErred
        && !Double.isNaN(gap)
        && (gap < 0 || gap > timing.period() || predictor.model().areUnrelated(state, last))) {
      reset();
    }
    lastTime = time;
    copy(state, last);
  }

  private void compare(double time, double[] state, double gap) {
    Model model = predictor.model();
    DelayGuess adopted = estimate.adopted();
    integrator.selectMidpoints();
    predict(adopted, state, gap, true);
    if (model.areUnrelated(state, predicted) && model.areUnrelated(state, last)) {
      reset();
      return;
    }
    Mismatch known = predictor.mismatch();
    boolean isKnown =
        adopted.isKnown
            && (model.delay().isEmpty() || sent.actingAt(-gap, known.delay + known.jitter) > 0);
    if (!isKnown || isLoneJump(adopted, time, gap)) {
      return;
    }
    for (int i = 0; i < state.length; i++) {
      hasErred |= Math.abs(adopted.errors[i]) * gap > allowance.negligible[i];
    }
    if (hasErred) {
      for (DelayGuess guess : rivals.all) {
        if (!guess.equals(adopted)) {
          predict(guess, state, gap, false);
        }
      }
      allowance.measure(last, state, gap, sent);
      if (RungeKutta.isFinite(allowance.above) && rivals.all[0].isKnown) {
        rivals.learn(allowance);
        estimate.update();
      }
    }
  }

  /** One jump, as when a robot finds itself on its map anew, says nothing of the steps to come. */
  private boolean isLoneJump(DelayGuess guess, double time, double gap) {
    boolean jumps = false;
    for (int i = 0; i < last.length; i++) {
      double most =
          JUMP
              * (allowance.usualRates[i] * gap
                  + predictor.mismatch().noise[i]
                  + allowance.negligible[i]);
      jumps |= Math.abs(guess.errors[i]) * gap > most && !allowance.hasDeclaredNoise(i);
    }
    boolean isLone = jumps && time - lastJump > predictor.timing().horizon();
    lastJump = jumps ? time : lastJump;
    return isLone;
  }

  /** Predicts a state from the last under a guess, and gives the guess its errors. */
  private void predict(DelayGuess guess, double[] state, double gap, boolean carefully) {
    double step = predictor.timing().fineStep();
    int k = sent.actingAt(-gap, guess.delay);
    guess.isKnown = k > 0;
    copy(last, predicted);
    for (double from = -gap; from < -1e-6 * gap && k <= sent.newest(); k++) {
      double to = Math.min(0, sent.end(k, guess.delay));
      if (carefully) {
        tracer.advance(predicted, sent.input(k), to - from, step, predicted);
      } else {
        integrator.advance(
            predicted, sent.input(k), to - from, PlanTiming.count(to - from, step), predicted);
      }
      from = to;
    }
    guess.isKnown &= RungeKutta.isFinite(predicted);
    for (int i = 0; i < last.length; i++) {
      guess.errors[i] = predictor.model().difference(i, state, predicted) / gap;
      guess.motions[i] = (predicted[i] - last[i]) / gap;
    }
  }
}
