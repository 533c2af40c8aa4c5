package foreguard.runtime.internal.filter;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.cbf.Fault;
import foreguard.runtime.internal.fallback.FallbackPolicy;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.verifier.Plan;
import java.util.Optional;

/**
 * Replaces what a step cannot use. The predicted state stands in for one that is not a number, and
 * then, as for such a baseline, the fallback's input stands in for the baseline.
 */
final class StandIns {
  /** What the step works with. */
  final double[] state;

  final double[] baseline;
  double time;

  /** Whether a cloud cannot be trusted in this step. */
  boolean isBlind;

  private final Predictor predictor;
  private final Optional<FallbackPolicy> fallback;
  private final double[] lastInput;
  private final double[] predicted;
  private final boolean mends;
  private boolean hasLastStep;
  private boolean usedFallback;

  /** Prepares to mend, or else, as the paper's filter does, to take everything as it comes. */
  StandIns(Predictor predictor, Optional<FallbackPolicy> fallback, boolean mends) {
    this.mends = mends;
    this.predictor = predictor;
    this.fallback = fallback;
    state = predictor.newState();
    predicted = predictor.newState();
    baseline = predictor.newInput();
    lastInput = predictor.newInput();
  }

  /** Takes a step's arguments, and returns whether any had to be replaced. */
  Fault take(double now, double[] measured, double[] asked, Plan last) {
    usedFallback = false;
    if (!mends
        || (Double.isFinite(now) && RungeKutta.isFinite(measured) && RungeKutta.isFinite(asked))) {
      time = now;
      copy(measured, state);
      copy(asked, baseline);
      return Fault.NONE;
    }
    double period = predictor.timing().period();
    predictor.integrator().selectMidpoints();
    boolean known = hasLastStep && predictor.predict(state, lastInput, period, predicted);
    time = Double.isFinite(now) || !known ? now : time + period;
    for (int i = 0; i < state.length; i++) {
      state[i] = Double.isFinite(measured[i]) || !known ? measured[i] : predicted[i];
    }
    chooseInDoubt(last, baseline);
    return Fault.INVALID_INPUT;
  }

  /** Puts the fallback's input in the baseline's place if a cloud is stale, and returns whether. */
  Fault mindClouds(Plan last) {
    if (isBlind) {
      chooseInDoubt(last, baseline);
    }
    return isBlind ? Fault.STALE_CLOUD : Fault.NONE;
  }

  /** Returns the baseline, or its stand-in if the barriers could not be read. */
  double[] baselineUnder(Fault fault, Plan last) {
    if (mends && fault == Fault.INVALID_INPUT) {
      chooseInDoubt(last, baseline);
    }
    return baseline;
  }

  /** Writes the fallback's input, or without a fallback that of the last plan. */
  private void chooseInDoubt(Plan last, double[] input) {
    usedFallback = fallback.isPresent();
    if (usedFallback) {
      for (int i = 0; i < state.length; i++) {
        predicted[i] =
            Double.isFinite(state[i]) ? state[i] : fallback.get().fallback().roles().usual(i);
      }
      fallback.get().choose(predicted, input);
    } else if (last.size() > 1) {
      last.copyInput(1, input);
    } else {
      copy(predictor.inputSet().member(), input);
    }
  }

  /** Returns whether the fallback's input stood in for the last baseline. */
  boolean usedFallback() {
    return usedFallback;
  }

  /** Learns the input that acts until the next step. */
  void end(double[] input) {
    copy(input, lastInput);
    hasLastStep = true;
  }

  void reset() {
    hasLastStep = false;
  }
}
