package foreguard.internal.loop;

import java.util.List;
import java.util.Locale;

/**
 * The errors of a plant's measurements.
 *
 * @param bounds for each state, the most by which it errs
 */
public record Noise(List<Double> bounds, Kind kind) {
  /** How each error moves within its bound. Only white noise is sure to average out. */
  public enum Kind {
    /** Uniform, and new at each step. */
    WHITE,
    /** At one bound throughout. */
    BIAS,
    /** A slow random walk. */
    WANDER,
    /** Jumps from bound to bound at random steps. */
    BANG_BANG;

    /** Returns its name in a scenario file. */
    public String label() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /** Returns whether any measurement errs. */
  public boolean isPresent() {
    return bounds.stream().anyMatch(bound -> bound > 0);
  }
}
