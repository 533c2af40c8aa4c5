package foreguard.runtime.internal.tube;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.Dynamics;
import foreguard.runtime.internal.model.DelayLine;
import foreguard.runtime.internal.model.Linearization;
import foreguard.runtime.internal.model.Mismatch;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.search.InputSpace;
import foreguard.runtime.internal.search.Vectors;
import java.util.Arrays;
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
  /** f counts as straight across a box side below this share of the range. */
  private static final double STRAIGHT = 0.01;

  private final Predictor predictor;
  private final Mismatch mismatch;
  private final DelayLine sent;
  private final Linearization linear;
  private final KnotModel[] models;
  private final TrackingGains gains;
  private final Zonotope errors;
  private final double[] scales;
  private final double[][] scratch;
  private final double[] point;
  private final double[] rate;
  private final double[] change;
  private final double[] jump;
  private final double[] box;
  private final double[] shares;
  private final double[] jitters;
  private final double[] probe;

  /** Prepares for tubes of so many inputs. */
  public TubePropagation(Predictor predictor, DelayLine sent, int capacity) {
    this.predictor = predictor;
    this.sent = sent;
    mismatch = predictor.mismatch();
    linear = new Linearization(predictor);
    scales = predictor.model().scales();
    int states = scales.length;
    shares = predictor.newInput();
    jitters = predictor.newInput();
    probe = predictor.newInput();
    int constants = linear.byConstant.length;
    models =
        Stream.generate(() -> new KnotModel(states, shares.length, constants))
            .limit(capacity)
            .toArray(KnotModel[]::new);
    gains = new TrackingGains(predictor, capacity);
    errors = new Zonotope(scales, shares.length, constants);
    scratch = new double[states][states];
    point = new double[states];
    rate = new double[states];
    change = new double[states];
    jump = new double[states];
    box = new double[states];
  }

  /** Completes a tube. Its knots before {@code known} are those of the last call. */
  public void complete(Tube tube, int known) {
    for (int k = known; k < tube.size; k++) {
      for (int i = 0; i < point.length; i++) {
        point[i] = (tube.states[k][i] + tube.states[k + 1][i]) / 2;
      }
      linear.at(point, tube.inputs[k]);
      models[k].set(linear, mismatch, tube.duration(k), scales, scratch);
    }
    gains.design(tube, models);
    errors.start(mismatch.noise);
    addInputsInDoubt(tube.states[0]);
    errors.hull(tube.radii[0]);
    Arrays.fill(jump, 0);
    for (int k = 0; k < tube.size; k++) {
      blur(tube, k, k);
      for (int j = 0; j < shares.length; j++) {
        feed(tube.gains[k][j], j, tube.blurs[k], gains.rooms[k][j]);
      }
      errors.move(models[k], shares);
      errors.addImage(models[k].control, jitters);
      curve(tube, k);
      errors.addImage(models[k].integral, box);
      double[] before = k > 0 ? tube.inputs[k - 1] : sent.input(sent.actingAt(0, mismatch.delay));
      switchOf(tube.states[k], before, tube.inputs[k], jump);
      for (int i = 0; i < change.length; i++) {
        change[i] = Vectors.dot(models[k].transition[i], jump);
      }
      errors.add(change, mismatch.jitter);
      errors.hull(tube.radii[k + 1]);
    }
    blur(tube, tube.size, tube.size - 1);
  }

  /**
   * An input that was replaced by now, but for the jitter, may still act. So may any of U at first.
   */
  private void addInputsInDoubt(double[] state) {
    int first = sent.actingAt(0, mismatch.delay + mismatch.jitter);
    for (int k = first; k < sent.actingAt(0, mismatch.delay); k++) {
      switchOf(state, sent.input(k), sent.input(k + 1 > sent.newest() ? k : k + 1), change);
      errors.add(change, sent.end(k, mismatch.delay + mismatch.jitter));
    }
    InputSpace space = predictor.inputSet().space();
    for (int j = 0; first == 0 && predictor.model().delay().isPresent() && j < probe.length; j++) {
      copy(sent.input(0), probe);
      probe[j] = space.min(j);
      switchOf(state, sent.input(0), probe, jump);
      probe[j] = space.max(j);
      switchOf(state, sent.input(0), probe, change);
      double time = sent.end(0, mismatch.delay + mismatch.jitter);
      for (int i = 0; i < change.length; i++) {
        double lopsided = (change[i] + jump[i]) / 2;
        change[i] -= lopsided;
        jump[i] = lopsided;
      }
      errors.add(change, time);
      errors.add(jump, time);
    }
  }

  /** Writes by how much the rates change as one input gives way to another. */
  private void switchOf(double[] state, double[] from, double[] to, double[] difference) {
    predictor.integrator().dynamics().evaluate(state, from, rate);
    predictor.integrator().dynamics().evaluate(state, to, difference);
    Vectors.addMultiple(difference, -1, rate);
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
          mismatch.noise[i] + mismatch.delay * models[model].doubt[i] + unseen * Math.abs(jump[i]);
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

  /** Writes the box of a knot's rate errors, with the second differences of f across the tube. */
  private void curve(Tube tube, int k) {
    Dynamics f = predictor.integrator().dynamics();
    copy(models[k].box, box);
    copy(tube.states[k], point);
    boolean hasRate = false;
    for (int j = 0; j < point.length; j++) {
      double radius = tube.radii[k][j];
      if (radius > STRAIGHT * scales[j]) {
        if (!hasRate) {
          f.evaluate(point, tube.inputs[k], rate);
          hasRate = true;
        }
        point[j] = tube.states[k][j] + radius;
        f.evaluate(point, tube.inputs[k], change);
        point[j] = tube.states[k][j] - radius;
        f.evaluate(point, tube.inputs[k], scratch[0]);
        point[j] = tube.states[k][j];
        for (int i = 0; i < point.length; i++) {
          double bend = Math.abs((change[i] + scratch[0][i]) / 2 - rate[i]);
          box[i] += bend <= 1e-12 * Math.abs(change[i]) ? 0 : bend;
        }
      }
    }
  }
}
