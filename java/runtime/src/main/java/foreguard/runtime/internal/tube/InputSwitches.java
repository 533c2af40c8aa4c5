package foreguard.runtime.internal.tube;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.model.DelayLine;
import foreguard.runtime.internal.model.Mismatch;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.search.InputSpace;
import foreguard.runtime.internal.search.Vectors;
import java.util.Arrays;

/** What an uncertain delay does: each change from one input to the next may come early or late. */
final class InputSwitches {
  /** The change of the rates at the last knot that was added. */
  final double[] jump;

  private final Predictor predictor;
  private final Mismatch mismatch;
  private final DelayLine sent;
  private final double[] rate;
  private final double[] change;
  private final double[] probe;

  InputSwitches(Predictor predictor, DelayLine sent) {
    this.predictor = predictor;
    this.sent = sent;
    mismatch = predictor.mismatch();
    jump = predictor.newState();
    rate = predictor.newState();
    change = predictor.newState();
    probe = predictor.newInput();
  }

  /** Adds the switch at a knot to errors that have been carried to the next. */
  void addKnot(Tube tube, int k, KnotModel model, Zonotope errors) {
    if (mismatch.jitter > 0) {
      double[] before = k > 0 ? tube.inputs[k - 1] : sent.input(sent.actingAt(0, mismatch.delay));
      switchOf(tube.states[k], before, tube.inputs[k], jump);
      for (int i = 0; i < change.length; i++) {
        change[i] = Vectors.dot(model.transition[i], jump);
      }
      errors.add(change, mismatch.jitter);
    }
  }

  /**
   * An input that was replaced by now, but for the jitter, may still act. So may any of U at first.
   */
  void addInputsInDoubt(double[] state, Zonotope errors) {
    int first = sent.actingAt(0, mismatch.delay + mismatch.jitter);
    for (int k = first; k < sent.actingAt(0, mismatch.delay); k++) {
      switchOf(state, sent.input(k), sent.input(k + 1), change);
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
    Arrays.fill(jump, 0);
  }

  /** Writes by how much the rates change as one input gives way to another. */
  private void switchOf(double[] state, double[] from, double[] to, double[] difference) {
    predictor.integrator().dynamics().evaluate(state, from, rate);
    predictor.integrator().dynamics().evaluate(state, to, difference);
    Vectors.addMultiple(difference, -1, rate);
  }
}
