package foreguard.runtime.internal.watch;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.model.DelayLine;
import foreguard.runtime.internal.model.Linearization;
import foreguard.runtime.internal.model.Mismatch;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.model.Uncertainty;
import foreguard.runtime.internal.search.Vectors;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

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

  private static final int START_UP = 2;

  /** A correction is borne out over this share of the horizon. */
  private static final double SETTLING = 0.5;

  /** By state: the declared noise or 0, and the error in a step that counts as none. */
  final double[] declaredNoise;

  final double[] negligible;

  /** By state, the mean size of its rate. */
  final double[] usualRates;

  /**
   * By state, whether anything that is declared bears on its rate, and whether that takes a bias.
   */
  final boolean[] isBounded;

  final boolean[] fitsBias;

  /**
   * The step's length, the share of the past that it keeps, and the errors allowed in each rate.
   */
  double gap;

  double kept;
  double settling;

  /** Whether the step is among the first, whose errors are often those of an unknown input. */
  boolean isStartUp;

  final double[] above;
  final double[] below;

  private final Predictor predictor;
  private final Linearization linear;
  private final double[] switched;
  private final double[] either;
  private final double[] before;
  private final double[] after;

  StepAllowance(Predictor predictor, IntToDoubleFunction usualRate, IntPredicate takesBias) {
    this.predictor = predictor;
    linear = new Linearization(predictor);
    double[] scales = predictor.model().scales();
    declaredNoise = predictor.newState();
    negligible = predictor.newState();
    usualRates = predictor.newState();
    above = predictor.newState();
    below = predictor.newState();
    switched = predictor.newState();
    either = predictor.newState();
    before = predictor.newState();
    after = predictor.newState();
    isBounded = new boolean[scales.length];
    fitsBias = new boolean[scales.length];
    for (int i = 0; i < scales.length; i++) {
      declaredNoise[i] =
          hasDeclaredNoise(i) ? predictor.model().uncertainty().orElseThrow().noise().get(i) : 0;
      usualRates[i] = usualRate.applyAsDouble(i);
      double motion = usualRates[i] * predictor.timing().period();
      negligible[i] =
          Math.max(ROUNDING * scales[i], Math.min(OF_RANGE * scales[i], OF_MOTION * motion));
      isBounded[i] = predictor.effects().isPresent() && predictor.effects().get().bearOn(i);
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
    isStartUp = sent.newest() <= START_UP;
    settling = gap / (SETTLING * predictor.timing().horizon());
    kept = 1 - gap / (MEMORY * predictor.timing().horizon());
    Mismatch known = predictor.mismatch();
    Arrays.fill(above, 0);
    Arrays.fill(below, 0);
    Arrays.fill(switched, 0);
    int first = sent.actingAt(-gap, known.delay + known.jitter);
    int last = sent.actingAt(0, known.delay - known.jitter);
    for (int k = first; k <= last && (known.isSeen || predictor.effects().isPresent()); k++) {
      raiseTo(from, sent.input(k), known);
      copy(linear.rate, after);
      for (int i = 0; k > first && i < after.length; i++) {
        switched[i] += Math.abs(after[i] - before[i]) * Math.min(1, known.jitter / gap);
      }
      copy(after, before);
      raiseTo(to, sent.input(k), known);
      for (int i = 0; i < after.length; i++) {
        known.seenSizes[i] =
            Math.max(kept * known.seenSizes[i], linear.sizes[i] + usualRates[i] / 10);
      }
    }
    for (int i = 0; i < either.length; i++) {
      either[i] = Math.max(above[i], below[i]) + switched[i];
    }
    for (int i = 0; i < either.length; i++) {
      // Within the step, an error in one state moves the others.
      double indirect = switched[i] + gap * Vectors.absoluteDot(linear.byState[i], either);
      above[i] = ROOM * (above[i] + indirect) + negligible[i] / gap;
      below[i] = ROOM * (below[i] + indirect) + negligible[i] / gap;
    }
  }

  /** Returns the most that the disturbances added to a rate in that step. */
  double disturbance(int state) {
    return linear.declared[state];
  }

  private void raiseTo(double[] state, double[] input, Mismatch known) {
    linear.at(state, input);
    for (int i = 0; i < above.length; i++) {
      double byNoise = Vectors.absoluteDot(linear.byState[i], known.noise);
      above[i] = Math.max(above[i], linear.declaredError(i, 1) + byNoise);
      below[i] = Math.max(below[i], linear.declaredError(i, -1) + byNoise);
    }
  }
}
