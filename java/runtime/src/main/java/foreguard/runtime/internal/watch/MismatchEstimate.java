package foreguard.runtime.internal.watch;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.PlantEstimate;
import foreguard.runtime.internal.fallback.Compensation;
import foreguard.runtime.internal.model.InputBounds;
import foreguard.runtime.internal.model.Mismatch;
import foreguard.runtime.internal.model.Predictor;
import java.util.Arrays;
import java.util.Optional;

/**
 * Turns what was declared and what the fits show into the {@link Mismatch} that plans allow for. A
 * state whose errors the declared bounds explain keeps those bounds, and is not corrected.
 */
final class MismatchEstimate implements PlantEstimate {

  /** The most that is reserved for a gain that has not shown itself yet. */
  private static final double UNSEEN_GAIN = 0.05;

  /** The same at first, when most motions have not been seen at all. */
  private static final double FIRST_GAIN = 0.1;

  private final Predictor predictor;
  private final Mismatch mismatch;
  private final DelayRivals rivals;
  private final StepAllowance step;
  private final Optional<Compensation> offsets;
  private final Optional<InputBounds> declaredDelay;
  private DelayGuess adopted;
  private boolean exceedsBounds;

  MismatchEstimate(
      Predictor predictor, DelayRivals rivals, StepAllowance step, Optional<Compensation> offsets) {
    this.predictor = predictor;
    this.rivals = rivals;
    this.step = step;
    this.offsets = offsets;
    mismatch = predictor.mismatch();
    declaredDelay = predictor.model().delay();
    adopted = rivals.all[0];
  }

  /** Returns the guess of the delay by which the declared bounds are judged. */
  DelayGuess adopted() {
    return adopted;
  }

  void reset() {
    adopted = rivals.all[0];
    copy(step.declaredNoise, mismatch.spread);
    Arrays.fill(mismatch.seenSizes, 0);
    publish(adopted);
  }

  void update() {
    DelayGuess leader = rivals.leader();
    boolean isDeclared =
        declaredDelay.isPresent()
            && leader.delay >= declaredDelay.get().min()
            && leader.delay <= declaredDelay.get().max();
    if (!adopted.explainsAll() && !isDeclared) {
      adopted = leader;
    }
    publish(leader);
  }

  private void publish(DelayGuess leader) {
    double least =
        declaredDelay.isPresent()
            ? Math.min(adopted.delay, declaredDelay.get().min())
            : adopted.delay;
    double most =
        declaredDelay.isPresent()
            ? Math.max(adopted.delay, declaredDelay.get().max())
            : adopted.delay;
    mismatch.delay = (least + most) / 2;
    mismatch.jitter = (most - least) / 2;
    mismatch.isSeen = false;
    exceedsBounds = declaredDelay.isPresent() && !adopted.equals(rivals.all[0]);
    boolean isBelieved = leader.isBelieved();
    for (int i = 0; i < leader.fits.length; i++) {
      RateFit fit = leader.fits[i];
      RateFit judged = adopted.fits[i];
      boolean counts = judged.isUnexplained && (isBelieved || step.hasDeclaredNoise(i));
      boolean hasLeft = counts && step.isBounded[i] && fit.outlastsNoise;
      boolean corrects = counts && isBelieved && (hasLeft || !step.isBounded[i]);
      mismatch.noise[i] = Math.max(step.declaredNoise[i], counts ? fit.noise : 0);
      mismatch.rateError[i] = counts ? fit.rateError : 0;
      mismatch.gain[i] = corrects ? 1 + fit.gain : 1;
      mismatch.bias[i] = corrects ? fit.bias : 0;
      mismatch.gainError[i] = 0;
      if (corrects) {
        reserveForCorrection(fit, i);
      }
      exceedsBounds |= hasLeft || (counts && step.hasDeclaredNoise(i));
    }
    if (offsets.isPresent()) {
      offsets.get().cancel(mismatch, predictor.uncorrected());
    }
    for (int i = 0; i < leader.fits.length; i++) {
      double inOneStep =
          mismatch.noise[i]
              - step.declaredNoise[i]
              + mismatch.rateError[i] * predictor.timing().period();
      mismatch.isSeen |= inOneStep > step.negligible[i];
    }
    predictor.correct();
  }

  /**
   * A correction may be wrong while it is new. Until the motion has varied, a bias may be a gain,
   * or the reverse. And a fit may have taken in a disturbance, which can turn round at any time.
   */
  private void reserveForCorrection(RateFit fit, int i) {
    double motion = Math.abs(fit.meanMotion());
    double correction = Math.abs(fit.gain * fit.meanMotion() + fit.bias);
    double usual = Math.max(motion, step.usualRates[i]);
    double asGain = step.fitsBias[i] && usual > 0 ? fit.ambiguity(usual) * correction / usual : 0;
    double unseen = Math.min(UNSEEN_GAIN, fit.gainDoubt + Math.abs(fit.gain - fit.usualGain));
    mismatch.gainError[i] =
        Math.max(Math.min(1, asGain), Math.max(FIRST_GAIN * fit.novelty, unseen));
    mismatch.rateError[i] +=
        Math.max(Math.min(1, asGain) * motion, Math.abs(fit.bias - fit.usualBias))
            + step.disturbance(i);
  }

  @Override
  public double delay() {
    return adopted.explainsAll() && declaredDelay.isEmpty() ? adopted.delay : rivals.leader().delay;
  }

  @Override
  public double noise(int state) {
    return mismatch.noise[state];
  }

  @Override
  public double gain(int state) {
    return mismatch.gain[state];
  }

  @Override
  public double bias(int state) {
    return mismatch.bias[state];
  }

  @Override
  public double rateError(int state) {
    return mismatch.rateError[state];
  }

  @Override
  public boolean exceedsBounds() {
    return exceedsBounds;
  }
}
