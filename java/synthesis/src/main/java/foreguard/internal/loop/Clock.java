package foreguard.internal.loop;

import java.math.BigDecimal;

/** The sample times of a run: one a period from 0, and one at the final time. */
public final class Clock {
  private final double duration;
  private final BigDecimal period;
  private final int steps;

  /** The last period is shorter where the period does not divide the duration. */
  public Clock(double duration, double period) {
    this.duration = duration;
    this.period = BigDecimal.valueOf(period);
    steps = (int) Math.max(1, Math.ceil(duration / period - 1e-9));
  }

  /** Returns the number of periods, which is the index of the final sample. */
  public int steps() {
    return steps;
  }

  /** Multiplies decimals, so that the time of step 35 of 0.02 is 0.7 and not 0.7000000000000001. */
  public double time(int step) {
    return step == steps ? duration : period.multiply(BigDecimal.valueOf(step)).doubleValue();
  }
}
