package foreguard.runtime.internal.fallback;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.model.Predictor;

/** Predicts a machine under its fallback, knot by knot. It advises, and proves nothing. */
public final class FallbackRun {
  /** A motion is faint below this many times the errors seen in the rates. */
  private static final double FAINT = 3;

  private final FallbackPolicy policy;
  private final Predictor predictor;
  private final SteadyMotion motion;
  private final double interval;
  private final double[] state;
  private final double[] before;
  private final double[] input;
  private double elapsed;
  private boolean steady;

  /** Prepares a run that ends a little sooner than a plan would, which is enough for advice. */
  public FallbackRun(FallbackPolicy policy, Predictor predictor) {
    this(policy, predictor, 20 * SteadyMotion.STILL);
  }

  FallbackRun(FallbackPolicy policy, Predictor predictor, double still) {
    this.policy = policy;
    this.predictor = predictor;
    motion = new SteadyMotion(policy.fallback().roles(), predictor.timing().horizon(), still);
    interval = policy.fallback().span() * predictor.timing().period();
    state = predictor.newState();
    before = predictor.newState();
    input = predictor.newInput();
  }

  /** Starts at a state. */
  public void start(double[] from) {
    copy(from, state);
    motion.start(state);
    elapsed = 0;
    steady = false;
  }

  /** Moves on to the next knot. */
  public void advance() {
    copy(state, before);
    policy.choose(state, input);
    steady = predictor.predict(state, input, interval, state) && motion.observe(state, interval);
    elapsed += interval;
  }

  /** Moves on by several knots of a circle, in one step. */
  public void leap(int knots) {
    policy.choose(state, input);
    steady =
        predictor.integrator().advance(state, input, knots * interval, 1, state)
            && motion.observe(state, knots * interval);
    elapsed += knots * interval;
  }

  /** Runs until the motion is steady, for at most some time. Returns whether it became so. */
  boolean settle(double[] from, double limit) {
    start(from);
    while (!steady && elapsed < limit) {
      advance();
    }
    return steady;
  }

  /** Returns the state at the present knot. Do not change it. */
  public double[] state() {
    return state;
  }

  /** Returns the input that led there. */
  double[] input() {
    return input;
  }

  /** Returns the time since the start. */
  public double elapsed() {
    return elapsed;
  }

  /** Returns whether the motion is steady. */
  public boolean isSteady() {
    return steady;
  }

  /** Returns whether the last knot's motion is of the size of the plant's own errors. */
  public boolean isFaint() {
    return predictor.mismatch().hides(before, state, FAINT * interval);
  }

  /** Returns whether the machine comes to rest, and has little of its motion left. */
  public boolean hasWaned() {
    return policy.fallback().rests() && motion.hasWaned();
  }

  /** Returns whether it is steady, and goes nowhere new. */
  public boolean repeats() {
    return steady && motion.repeats();
  }
}
