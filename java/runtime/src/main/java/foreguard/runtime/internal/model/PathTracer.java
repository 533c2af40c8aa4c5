package foreguard.runtime.internal.model;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.tape.BoundedDynamics;
import java.util.Arrays;

/**
 * Integrates under a constant input, one {@link PathSegment} at a time, and controls the error
 * along the very path that it follows. For one thread; it allocates nothing.
 *
 * <p>The error has two parts. That of a smooth f is estimated from the steps themselves. What their
 * samples may have missed is bounded over the segment's box: RK4's weights are positive, so a part
 * of f that ranges over r moves a state by at most r times the duration more than RK4 says. A
 * segment that is over the tolerance is halved. An f without bounds has only the first part.
 */
public final class PathTracer {
  /** A fine error for a segment, as a share of each state's range. */
  public static final double TOLERANCE = 1e-5;

  /** A segment of this share of the longest step needs no bound, which 0 / 0 does not have. */
  private static final double SHORTEST = 0x1p-20;

  /**
   * A hold may take so many tries, besides one for each step of the longest kind. It is given up
   * once an eighth of them are spent, if the rest would not suffice at that pace.
   */
  private static final int MOST_TRIES = 2048;

  /** The segment that {@link #next} traced last. */
  public final PathSegment segment;

  private final RungeKutta integrator;
  private final double[] scales;
  private final double tolerance;
  private final double[] roughness;

  private double time;
  private double left;
  private double longestStep;
  private double usualStep;
  private double duration;
  private int tries;

  /** The most that the next segment and each of its steps may last. */
  private double span;

  private double step;

  /**
   * Prepares the working space.
   *
   * @param scales the range of each state
   * @param tolerance the error of a segment, as a share of that
   */
  public PathTracer(RungeKutta integrator, double[] scales, double tolerance) {
    this.integrator = integrator;
    this.scales = Arrays.stream(scales).map(scale -> scale > 0 ? scale : 1).toArray();
    this.tolerance = tolerance;
    segment = new PathSegment(integrator, scales.length);
    roughness = new double[scales.length];
  }

  /** Begins to hold an input from some time on, in steps of at most some length. */
  public void begin(double from, double duration, double longestStep) {
    this.longestStep = longestStep;
    usualStep = longestStep;
    time = from;
    left = duration;
    step = longestStep;
    span = PathSegment.MOST_STEPS * step;
    this.duration = duration;
    tries = 0;
  }

  /** Lets that hold try a longer step first. It is halved for good whenever it errs too much. */
  public void hurry(double longerStep) {
    longestStep = Math.max(usualStep, longerStep);
    step = longestStep;
    span = 2 * step;
  }

  /** Returns whether some of the duration is left. */
  public boolean hasNext() {
    return left > 0;
  }

  /**
   * Traces the next segment, and moves a state to its end. Returns false, and leaves NaN in the
   * state, if f is undefined on the path or cannot be integrated to the tolerance.
   */
  public boolean next(double[] state, double[] input) {
    boolean succeeds = skim(state, input);
    segment.draw();
    return succeeds;
  }

  /** The same, but the segment's points are not drawn. */
  public boolean skim(double[] state, double[] input) {
    while (++tries <= MOST_TRIES / 8 || keepsPace()) {
      double length = left <= span ? left : left / Math.ceil(left / span - 1e-9);
      boolean isShortest = length <= SHORTEST * usualStep;
      segment.start = time;
      segment.steps =
          length <= 2 * step
              ? 2
              : Math.min(PathSegment.MOST_STEPS, 2 * PlanTiming.count(length, 2 * step));
      segment.step = length / segment.steps;
      segment.trace(state, input);
      double smooth = excess();
      double whole = smooth <= 1 && !isShortest && addRoughness(input, length) ? excess() : smooth;
      if (whole <= 1) {
        segment.copyEnd(state);
        time += length;
        left -= length;
        // Doubling multiplies the estimate by 32, and the bound at a kink by 4.
        step = smooth < 1. / 32 ? Math.min(longestStep, 2 * step) : step;
        span = Math.min(whole - smooth < 0.25 ? 2 * span : span, PathSegment.MOST_STEPS * step);
        return true;
      }
      if (isShortest || (tries > MOST_TRIES / 64 && !segment.repeats(input))) {
        break;
      }
      span = length / 2;
      step = smooth <= 1 ? step : segment.step / 2;
      if (segment.step > usualStep) {
        longestStep = Math.max(usualStep, segment.step / 2);
        step = Math.min(step, longestStep);
      }
    }
    Arrays.fill(state, Double.NaN);
    left = 0;
    return false;
  }

  /** Writes the state after some time to {@code end}, and returns whether that succeeded. */
  public boolean advance(
      double[] state, double[] input, double duration, double longestStep, double[] end) {
    copy(state, end);
    begin(0, duration, longestStep);
    while (hasNext()) {
      skim(end, input);
    }
    return RungeKutta.isFinite(end);
  }

  private boolean keepsPace() {
    return tries <= (MOST_TRIES + PlanTiming.count(duration, usualStep)) * (1 - left / duration);
  }

  private boolean addRoughness(double[] input, double length) {
    boolean isRough =
        integrator.dynamics() instanceof BoundedDynamics f
            && f.isRough(segment.low, segment.high, input, segment.steps / 2., roughness);
    for (int i = 0; isRough && i < roughness.length; i++) {
      segment.error[i] += length * roughness[i];
    }
    return isRough;
  }

  /** Returns the largest error over its tolerance, or NaN. */
  private double excess() {
    double most = 0;
    for (int i = 0; i < scales.length; i++) {
      most = Math.max(most, segment.error[i] / (scales[i] + segment.high[i] - segment.low[i]));
    }
    return most / tolerance;
  }
}
