package foreguard.runtime.internal.backup;

import foreguard.runtime.internal.cbf.BackupBarrier;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.search.InputSpace;
import foreguard.runtime.internal.verifier.PlanVerifier;
import java.util.Arrays;

/**
 * Chooses the attempt to follow when none has passed. That is the fallback, unless the best so far
 * is clearly better. If the fallback breaks nothing more, it is the input nearest to the baseline
 * that makes matters no worse.
 */
final class LeastHarm {
  /** An attempt is clearly better if it does at most this share of the fallback's harm. */
  private static final double CLEARLY_LESS = 0.25;

  private static final double UNLIMITED = Double.POSITIVE_INFINITY;

  private final FallbackBackup source;
  private final PlanVerifier verifier;
  private final Candidates candidates;
  private final Smoothing smoothing;
  private final InputSpace space;
  private final double[] own;
  private final double[] input;

  LeastHarm(
      FallbackBackup source,
      Predictor predictor,
      PlanVerifier verifier,
      Candidates candidates,
      Smoothing smoothing) {
    this.source = source;
    this.verifier = verifier;
    this.candidates = candidates;
    this.smoothing = smoothing;
    space = predictor.inputSet().space();
    own = predictor.newInput();
    input = predictor.newInput();
  }

  /** Makes its choice the best candidate. */
  void choose(double[] start, double[] baseline) {
    if (!source.attemptAtOnce(candidates, start, UNLIMITED)
        || candidates.best().harm() < CLEARLY_LESS * candidates.trial().harm()) {
      return;
    }
    candidates.keepTrial();
    candidates.best().copyInput(0, own);
    boolean breaksMore = !(verifier.startClearance() < 0) && candidates.best().depth() > 0;
    if (!Arrays.equals(baseline, own)
        && !breaksMore
        && findNoWorse(start, baseline)
        && source.attempt(candidates, input, 0, UNLIMITED)) {
      candidates.keepTrial();
    }
  }

  private boolean findNoWorse(double[] start, double[] baseline) {
    BackupBarrier barrier = source.barrier;
    // On an uncertain plant, what merely seems no worse would let matters slip in each step.
    if (!(verifier.isUncertain() && barrier.leads(start))) {
      barrier.begin(start, false);
    }
    if (verifier.isUncertain()) {
      barrier.matchFallback();
    }
    return barrier.meetsNoMore()
        && barrier.solve(baseline, smoothing.guess(), input)
        && (!verifier.isSensed() || holdBack());
  }

  /**
   * Lets the input move away from the fallback's only slowly, as nothing is proved of it. Returns
   * false if it only creeps, since each scan would let it gain a little.
   */
  private boolean holdBack() {
    boolean creeps = source.creeps(input, own);
    double[] last = smoothing.continues() ? smoothing.guess() : own;
    for (int j = 0; j < input.length; j++) {
      double most = Math.abs(last[j] - own[j]) + FallbackBackup.CREEP * space.width(j);
      input[j] = Math.max(own[j] - most, Math.min(own[j] + most, input[j]));
    }
    return !creeps;
  }
}
