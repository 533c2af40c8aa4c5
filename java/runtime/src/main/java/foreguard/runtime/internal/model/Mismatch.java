package foreguard.runtime.internal.model;

import java.util.Arrays;

/**
 * How the plant is taken to differ from the model in the present step. It starts from what is
 * declared, and only the watcher changes it.
 */
public final class Mismatch {
  /** By state, the most by which a measurement errs. */
  public final double[] noise;

  /** By state, what the rate may be off by: an amount, and a share of the rate. */
  public final double[] rateError;

  public final double[] gainError;

  /**
   * The largest {@linkplain Linearization#sizes size} of each rate at which that amount was seen.
   */
  public final double[] seenSizes;

  /** The corrected rate is gain f + bias. */
  public final double[] gain;

  public final double[] bias;

  /** An input acts after the delay, give or take the jitter. */
  public double delay;

  public double jitter;

  /** Whether any error has been seen that is worth a reserve. */
  public boolean isSeen;

  /** By state, about the largest radius of the fallback's last tubes. It only advises. */
  public final double[] spread;

  private final double[] scales;

  Mismatch(double[] scales) {
    this.scales = scales;
    int states = scales.length;
    spread = new double[states];
    noise = new double[states];
    rateError = new double[states];
    gainError = new double[states];
    seenSizes = new double[states];
    gain = new double[states];
    bias = new double[states];
    Arrays.fill(gain, 1);
  }

  /** Moves the spread towards the largest of some radii: quickly up, and slowly down. */
  public void follow(double[][] radii, int last) {
    for (int i = 0; i < spread.length && last > 0; i++) {
      double most = 0;
      for (int k = 0; k <= last; k++) {
        most = radii[k][i] > most ? Math.min(radii[k][i], scales[i] / 4) : most;
      }
      spread[i] += (most > spread[i] ? 0.3 : 0.05) * (most - spread[i]);
    }
  }

  /** Returns whether no state moves further than the errors seen in its rate would in some time. */
  public boolean hides(double[] from, double[] to, double time) {
    for (int i = 0; i < rateError.length; i++) {
      if (!(Math.abs(to[i] - from[i]) <= rateError[i] * time)) {
        return false;
      }
    }
    return isSeen;
  }

  /** Returns whether f needs any correction. */
  boolean corrects() {
    boolean corrects = false;
    for (int i = 0; i < gain.length; i++) {
      corrects |= gain[i] != 1 || bias[i] != 0;
    }
    return corrects;
  }
}
