package foreguard.runtime.internal.verifier;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.model.Mismatch;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.tube.Tube;
import java.util.Arrays;

/**
 * The last tube that passed. It holds for all that the plant may do, so the filter can go on along
 * it under its feedback when no new plan passes. That is often so after a measurement at the edge
 * of the noise, from which a new tube would start too close.
 */
final class Commitment {
  /** A state may be this share of its range outside the tube, for the error of integration. */
  private static final double TOLERANCE = 1e-4;

  /** A gain may change by this much unnoticed. */
  private static final double SLIGHT_GAIN = 0.01;

  /** So may a rate, by what moves its state this many tolerances in a horizon. */
  private static final double SLIGHT_SHIFT = 10;

  /** An error of a rate is given with about this share to spare. */
  private static final double HEADROOM = 0.2;

  private final Predictor predictor;
  private final TubeVerifier verifier;
  private final Mismatch mismatch;
  private final double[] tolerances;
  private final double[] error;
  private final double[] planned;

  /** The input that is being held, and what the tube allowed for. */
  private final double[] input;

  private final double[] noise;
  private final double[] rateError;
  private final double[] gainError;
  private final double[] gain;
  private final double[] bias;
  private double delay;
  private Tube tube;
  private boolean isHeld;
  private int knot;
  private double time;

  Commitment(Predictor predictor, TubeVerifier verifier) {
    this.predictor = predictor;
    this.verifier = verifier;
    mismatch = predictor.mismatch();
    tube = verifier.newTube();
    tolerances =
        Arrays.stream(predictor.model().scales()).map(scale -> TOLERANCE * scale).toArray();
    error = predictor.newState();
    planned = predictor.newState();
    noise = predictor.newState();
    rateError = predictor.newState();
    gainError = predictor.newState();
    gain = predictor.newState();
    bias = predictor.newState();
    input = predictor.newInput();
  }

  /** Learns which plan a step has chosen, and how wide the fallback's tubes are. */
  void commit(Plan plan, double now) {
    if (plan.isFallback && (plan.hasTube || (plan.lacksTube && plan.size > 0))) {
      mismatch.follow(plan.tube.radii, plan.tube.fedUntil);
    }
    if (plan.hasTube) {
      take(plan, now);
    } else if (!plan.isResumed) {
      drop();
    }
  }

  private void take(Plan plan, double now) {
    Tube spent = tube;
    tube = plan.tube;
    plan.tube = spent;
    plan.hasTube = false;
    isHeld = true;
    time = now;
    knot = tube.opening;
    delay = mismatch.delay;
    copy(tube.inputs[knot], input);
    copy(mismatch.noise, noise);
    copy(mismatch.rateError, rateError);
    copy(mismatch.gainError, gainError);
    copy(mismatch.gain, gain);
    copy(mismatch.bias, bias);
  }

  /** Only the rest of a lap is checked again, so from now on the whole of its box must be clear. */
  void doubtLap() {
    tube.isLap = false;
  }

  void drop() {
    isHeld = false;
  }

  /** Moves on to a step, and fills a plan with what is left. Returns whether that still holds. */
  boolean resume(double now, double[] start, Plan plan) {
    double period = predictor.timing().period();
    predictor.integrator().selectMidpoints();
    isHeld = isHeld && Math.rint((now - time) / period) == 1 && allowsForAll();
    if (!isHeld) {
      return false;
    }
    // The knots keep their places among the steps, whatever the jitter of the clock.
    time = now;
    for (int k = knot; k <= tube.size; k++) {
      tube.times[k] -= period;
    }
    boolean isNewKnot = tube.times[knot + 1] < delay + period / 2;
    knot += isNewKnot ? 1 : 0;
    isHeld =
        knot < Math.min(tube.size, tube.fedUntil)
            && follow(start, isNewKnot)
            && verifier.passesAgain(tube, knot);
    if (isHeld) {
      fill(start, plan);
    }
    return isHeld;
  }

  /** Returns whether the plant as it is now estimated is still one that the tube was made for. */
  private boolean allowsForAll() {
    boolean allows = delay == mismatch.delay;
    for (int i = 0; i < noise.length; i++) {
      double shift =
          Math.abs(mismatch.bias[i] - bias[i])
              + mismatch.rateError[i]
              - (1 + HEADROOM) * rateError[i];
      allows &=
          mismatch.noise[i] <= noise[i]
              && shift * predictor.timing().horizon() <= SLIGHT_SHIFT * tolerances[i]
              && Math.abs(mismatch.gain[i] - gain[i]) <= gainError[i] + SLIGHT_GAIN;
    }
    return allows;
  }

  /** Chooses the input, and returns whether the state is within the tube. */
  private boolean follow(double[] start, boolean isNewKnot) {
    predictor.predictFinely(
        tube.states[knot], tube.inputs[knot], delay - tube.times[knot], planned);
    for (int i = 0; i < error.length; i++) {
      error[i] = predictor.model().difference(i, start, planned);
    }
    if (isNewKnot) {
      tube.feedBack(knot, error, input);
      predictor.inputSet().limit(input);
    }
    return tube.holds(knot, error, tolerances);
  }

  private void fill(double[] start, Plan plan) {
    double period = predictor.timing().period();
    plan.clear();
    plan.put(0, input, start, delay);
    predictor.predictFinely(start, input, period, planned);
    int next = tube.times[knot + 1] < delay + 1.5 * period ? knot + 1 : knot;
    plan.put(
        1, next == knot || next == tube.size ? input : tube.inputs[next], planned, delay + period);
    plan.size = 1;
    for (int k = next + 1; k <= tube.size && plan.size + 1 < plan.times.length; k++) {
      plan.put(++plan.size, tube.inputs[Math.min(k, tube.size - 1)], tube.states[k], tube.times[k]);
    }
    plan.firstSpan = plan.size < 2 ? 1 : (int) Math.rint((plan.times[2] - plan.times[1]) / period);
    plan.span = (int) Math.rint(tube.duration(tube.size - 1) / period);
    plan.isFallback = true;
    plan.opening = 1;
    plan.lacksTube = false;
    plan.isResumed = true;
    plan.harm = 0;
    plan.depth = 0;
    plan.terminalDepth = 0;
    plan.culprit = -1;
  }
}
