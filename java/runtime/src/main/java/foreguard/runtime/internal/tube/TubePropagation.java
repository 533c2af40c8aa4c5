package foreguard.runtime.internal.tube;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.algebra.Matrices;
import foreguard.runtime.internal.model.DelayLine;
import foreguard.runtime.internal.model.Linearization;
import foreguard.runtime.internal.model.Mismatch;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.search.InputSpace;
import foreguard.runtime.internal.search.Vectors;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/**
 * Finds the feedback and the boxes of a {@link Tube} whose path is given. The errors are a {@link
 * Zonotope}, which starts as the box of the noise and is carried along the linearised closed loop.
 * At each knot it grows by what the constants and the disturbances do, by the noise that the
 * feedback answers, by the jitter of the switch to the knot's input, and by the curvature of f
 * across the box. Feedback that could ask for more than an input's room is scaled down until it
 * cannot, so the loop never saturates.
 */
public final class TubePropagation {
  /** Within this share of each range, a path counts as in its last motion. */
  private static final double SLIGHTLY_OFF = 0.03;

  /** Two to this power of knots stand for very many. */
  private static final int SQUARINGS = 10;

  /** A radius that gains less than this share in a knot does not grow. */
  private static final double SLIGHT = 1e-3;

  private final Predictor predictor;
  private final boolean isCoupled;
  private final Mismatch mismatch;
  private final InputSwitches switches;
  private final Curvature curvature;
  private final Linearization linear;
  private final KnotModel[] models;
  private final TrackingGains gains;
  private final Zonotope errors;
  private final double[] scales;
  private final double[][] scratch;
  private final double[][] loop;
  private final double[] point;

  private final double[] box;
  private final double[] shares;
  private final double[] jitters;

  /** The model of the last knot that was followed. */
  private int lastModel;

  /**
   * Prepares for tubes of so many inputs.
   *
   * @param isCoupled whether inputs that each move a rate far mostly cancel in it, as an arm's
   *     torques do. What they make of the noise is then not boxed input by input
   */
  public TubePropagation(Predictor predictor, DelayLine sent, int capacity, boolean isCoupled) {
    this.isCoupled = isCoupled;
    this.predictor = predictor;
    switches = new InputSwitches(predictor, sent);
    mismatch = predictor.mismatch();
    linear = new Linearization(predictor);
    scales = predictor.model().scales();
    int states = scales.length;
    shares = predictor.newInput();
    jitters = predictor.newInput();

    curvature = new Curvature(predictor, linear.isFree);
    int constants = linear.byConstant.length;
    models =
        Stream.generate(() -> new KnotModel(states, shares.length, constants))
            .limit(capacity)
            .toArray(KnotModel[]::new);
    gains = new TrackingGains(predictor, linear.isFree, capacity);
    errors = new Zonotope(scales, shares.length, constants);
    scratch = new double[states][states];
    loop = new double[states][states];
    point = new double[states];

    box = new double[states];
  }

  /**
   * Finds a tube's gains and radii. Where the path has all but come to its last motion, all knots
   * share one model. There it stops as soon as the tube no longer grows, or else after a horizon,
   * and the last box stands for the rest. One that seeks shelter goes on, as it must shrink into
   * it.
   *
   * @param goesOn is told of each knot whose radii are known at both ends, and may give the tube up
   */
  public void complete(Tube tube, IntPredicate goesOn) {
    int steady = firstSteadyKnot(tube);
    for (int k = 0; k <= steady; k++) {
      int at = k < steady ? k : tube.size - 1;
      for (int i = 0; i < point.length; i++) {
        point[i] = (tube.states[at][i] + tube.states[at + 1][i]) / 2;
      }
      linear.at(point, tube.inputs[at]);
      models[k].set(linear, mismatch, tube.duration(at), scales, scratch);
    }
    for (int i = 0; tube.isFrozen && i < point.length; i++) {
      models[steady].box[i] += Math.abs(linear.rate[i]);
    }
    gains.design(tube, models, steady);
    errors.start(mismatch.noise);
    switches.addInputsInDoubt(tube.states[0], errors);
    errors.hull(tube.radii[0]);

    double enough = tube.times[tube.opening] + predictor.timing().horizon();
    int k = 0;
    for (boolean isDone = false; k < tube.size && !isDone; k++) {
      boolean hasRoom = cross(tube, k, Math.min(k, steady));
      if (!goesOn.test(k)) {
        return;
      }
      isDone =
          tube.settles
              && !tube.seeksShelter
              && k >= steady
              && hasRoom
              && (tube.times[k + 1] >= enough || !grows(tube, k));
    }
    lastModel = Math.min(k - 1, steady);
    blur(tube, k, lastModel);
    tube.fedUntil = k;
    for (; k < tube.size; k++) {
      copy(tube.radii[k], tube.radii[k + 1]);
      if (!goesOn.test(k)) {
        return;
      }
    }
  }

  /** Forgets the earlier tubes, whose feedback a new one may otherwise take over. */
  public void forget() {
    gains.forget();
  }

  private int firstSteadyKnot(Tube tube) {
    InputSpace space = predictor.inputSet().space();
    int end = tube.size - 1;
    for (int k = end - 1; k >= tube.firstFed; k--) {
      boolean isLike =
          tube.settles
              && Math.abs(tube.duration(k) - tube.duration(end)) < 1e-9 * tube.duration(end);
      for (int i = 0; i < scales.length; i++) {
        isLike &=
            linear.isFree[i]
                || Math.abs(tube.states[k][i] - tube.states[end][i]) <= SLIGHTLY_OFF * scales[i];
      }
      for (int j = 0; j < shares.length; j++) {
        isLike &=
            Math.abs(tube.inputs[k][j] - tube.inputs[end][j]) <= SLIGHTLY_OFF * space.width(j);
      }
      if (!isLike) {
        return k + 1;
      }
    }
    return Math.min(tube.firstFed, end);
  }

  private static boolean grows(Tube tube, int k) {
    boolean grows = false;
    for (int i = 0; i < tube.radii[k].length; i++) {
      grows |=
          tube.radii[k + 1][i] > (1 + SLIGHT) * tube.radii[k][i]
              || tube.radii[k][i] > (1 + SLIGHT) * tube.radii[Math.max(0, k - 1)][i];
    }
    return grows;
  }

  /**
   * Carries the errors over a knot, and returns whether its feedback had all the room that it
   * needs.
   */
  private boolean cross(Tube tube, int k, int model) {
    boolean hasRoom = true;
    blur(tube, k, model);
    for (int j = 0; j < shares.length; j++) {
      copy(gains.gains[model][j], tube.gains[k][j]);
      feed(
          tube.gains[k][j],
          j,
          tube.blurs[k],
          k < tube.firstFed ? 0 : gains.room(tube.inputs[k], j));
      hasRoom &= shares[j] == 1;
    }
    double[][] answer = models[model].control;
    if (isCoupled) {
      Matrices.multiply(answer, tube.gains[k], scratch);
      answer = scratch;
    }
    double[] noise = isCoupled ? tube.blurs[k] : jitters;
    for (int i = 0; i < box.length; i++) {
      double[] control = models[model].control[i];
      double byFeedback =
          mismatch.gainError[i] == 0
              ? 0
              : errors.pushed(control, shares) + Vectors.absoluteDot(answer[i], noise);
      box[i] = models[model].box[i] + mismatch.gainError[i] * byFeedback / tube.duration(k);
    }
    errors.move(models[model], shares);
    errors.addImage(answer, noise);
    curvature.addTo(box, tube, k);
    errors.addImage(models[model].integral, box);
    switches.addKnot(tube, k, models[model], errors);
    errors.hull(tube.radii[k + 1]);
    return hasRoom;
  }

  /**
   * Writes the rates at which the last tube would go on growing if its last knot lasted: what is
   * left of that knot's errors after very many knots under its feedback. Feedback that was scaled
   * down counts as none.
   *
   * @param countsSeen whether the errors that were only seen count, besides the declared ones
   */
  public void measureDrift(Tube tube, boolean countsSeen, double[] drift) {
    KnotModel last = models[lastModel];
    for (int i = 0; i < drift.length; i++) {
      copy(last.transition[i], loop[i]);
      for (int j = 0; j < shares.length; j++) {
        Vectors.addMultiple(
            loop[i], shares[j] < 1 ? 0 : last.control[i][j], tube.gains[tube.fedUntil - 1][j]);
      }
    }
    for (int k = 0; k < SQUARINGS; k += 2) {
      Matrices.multiply(loop, loop, scratch);
      Matrices.multiply(scratch, scratch, loop);
    }
    Matrices.multiply(loop, last.integral, scratch);
    for (int i = 0; i < drift.length; i++) {
      drift[i] = Vectors.absoluteDot(scratch[i], countsSeen ? last.box : last.declared);
      for (double[] column : last.byConstant) {
        drift[i] += Math.abs(Vectors.dot(scratch[i], column));
      }
      drift[i] /= tube.duration(tube.fedUntil - 1);
    }
  }

  /**
   * The feedback sees a measurement that is predicted over the delay, and maybe not the last
   * switch.
   */
  private void blur(Tube tube, int knot, int model) {
    double unseen =
        knot == 0
            ? 0
            : Math.max(
                0,
                Math.min(
                    mismatch.jitter, mismatch.delay + mismatch.jitter - tube.duration(knot - 1)));
    for (int i = 0; i < point.length; i++) {
      tube.blurs[knot][i] =
          mismatch.noise[i]
              + mismatch.delay * models[model].doubt[i]
              + unseen * Math.abs(switches.jump[i]);
    }
  }

  private void feed(double[] row, int input, double[] blur, double room) {
    double byNoise = Vectors.absoluteDot(row, blur);
    double needed = errors.feed(input, row) + byNoise;
    shares[input] = needed > room ? room / needed : 1;
    jitters[input] = shares[input] * byNoise;

    for (int i = 0; i < row.length; i++) {
      row[i] *= shares[input];
    }
  }
}
