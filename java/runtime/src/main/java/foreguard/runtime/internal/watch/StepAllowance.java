package foreguard.runtime.internal.watch;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.fallback.Samples;
import foreguard.runtime.internal.model.DelayLine;
import foreguard.runtime.internal.model.Linearization;
import foreguard.runtime.internal.model.Mismatch;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.model.Uncertainty;
import foreguard.runtime.internal.search.Vectors;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntPredicate;

/** By how much the declared bounds let each state differ from its prediction over one step. */
final class StepAllowance {
  /** An error is negligible below this share of a range, and this share of the usual motion. */
  private static final double OF_RANGE = 1e-4;

  private static final double OF_MOTION = 0.01;
  private static final double ROUNDING = 1e-7;

  /** The bounds are first order, and this makes up for it. */
  private static final double ROOM = 1.1;

  /** What has been seen fades over so many horizons. */
  private static final double MEMORY = 5;

  /** By state: the declared noise or 0, and the error in a step that counts as none. */
  final double[] declaredNoise;

  final double[] negligible;

  /** By state, whether its rate is corrected. One with declared bounds is not. */
  final boolean[] fitsGain;

  final boolean[] fitsBias;

  /** The step's length, the share of the past that it keeps, and the error allowed in each rate. */
  double gap;

  double kept;
  final double[] allowed;

  private final Predictor predictor;
  private final Linearization linear;
  private final double[] direct;
  private final double[] before;
  private final double[] after;

  StepAllowance(Predictor predictor, Samples samples, IntPredicate takesBias) {
    this.predictor = predictor;
    linear = new Linearization(predictor);
    double[] scales = predictor.model().scales();
    declaredNoise = predictor.newState();
    negligible = predictor.newState();
    allowed = predictor.newState();
    direct = predictor.newState();
    before = predictor.newState();
    after = predictor.newState();
    fitsGain = new boolean[scales.length];
    fitsBias = new boolean[scales.length];
    for (int i = 0; i < scales.length; i++) {
      declaredNoise[i] =
          hasDeclaredNoise(i) ? predictor.model().uncertainty().orElseThrow().noise().get(i) : 0;
      double motion = samples.speed(i) * predictor.timing().period();
      negligible[i] =
          Math.max(ROUNDING * scales[i], Math.min(OF_RANGE * scales[i], OF_MOTION * motion));
      fitsGain[i] = predictor.effects().isEmpty() || !predictor.effects().get().bearOn(i);
      fitsBias[i] = takesBias.test(i);
    }
  }

  boolean hasDeclaredNoise(int state) {
    Optional<Uncertainty> declared = predictor.model().uncertainty();
    return declared.isPresent() && !declared.get().noise().get(state).isNaN();
  }

  /** Measures the step that went from one state to another in some time, up to the present. */
  void measure(double[] from, double[] to, double duration, DelayLine sent) {
    gap = duration;
    kept = 1 - gap / (MEMORY * predictor.timing().horizon());
    Mismatch known = predictor.mismatch();
    Arrays.fill(direct, 0);
    Arrays.fill(allowed, 0);
    int first = sent.actingAt(-gap, known.delay + known.jitter);
    int last = sent.actingAt(0, known.delay - known.jitter);
    for (int k = first; k <= last && (known.isSeen || predictor.effects().isPresent()); k++) {
      raiseTo(from, sent.input(k), known);
      copy(linear.rate, after);
      for (int i = 0; k > first && i < after.length; i++) {
        allowed[i] += Math.abs(after[i] - before[i]) * Math.min(1, known.jitter / gap);
      }
      copy(after, before);
      raiseTo(to, sent.input(k), known);
    }
    Vectors.addMultiple(direct, 1, allowed);
    for (int i = 0; i < allowed.length; i++) {
      // Within the step, an error in one state moves the others.
      allowed[i] =
          ROOM * (direct[i] + gap * Vectors.absoluteDot(linear.byState[i], direct))
              + negligible[i] / gap;
    }
  }

  private void raiseTo(double[] state, double[] input, Mismatch known) {
    linear.at(state, input);
    for (int i = 0; i < direct.length; i++) {
      direct[i] =
          Math.max(
              direct[i],
              linear.declaredError(i) + Vectors.absoluteDot(linear.byState[i], known.noise));
    }
  }
}
