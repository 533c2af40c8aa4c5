package foreguard.runtime.internal.model;

/**
 * Learns from the times of the steps for how long an input will be held. That is a period, unless
 * this step came late, and then it is as long as the gap before it. If steps come late again and
 * again, the longer hold is kept for the steps between them too.
 */
public final class Cadence {
  /** A gap of up to so many periods is jitter. */
  private static final double JITTER = 1.5;

  /** Late steps recur if there are at most so many between them. */
  private static final int MEMORY = 16;

  private double last = Double.NaN;
  private double lateGap;
  private double hold;
  private int sinceLate = MEMORY + 1;
  private boolean recurs;

  /** Forgets all steps. */
  public void clear() {
    last = Double.NaN;
    hold = 0;
    sinceLate = MEMORY + 1;
  }

  /** Starts a step. A single gap of over a horizon is a pause, after which the loop starts anew. */
  public void moveTo(double time, PlanTiming timing) {
    double gap = time - last;
    last = Double.isFinite(time) ? time : last + timing.period();
    if (Double.isFinite(gap) && gap > (JITTER + 1e-6) * timing.period()) {
      recurs = sinceLate <= MEMORY;
      hold = recurs && lateGap <= timing.horizon() ? Math.max(gap, lateGap) : gap;
      hold = recurs || gap <= timing.horizon() ? hold : 0;
      lateGap = gap;
      sinceLate = 0;
    } else {
      sinceLate = Math.min(sinceLate, MEMORY) + 1;
      hold = recurs && sinceLate <= MEMORY ? hold : 0;
    }
  }

  /** Returns whether this step's input may be held for longer than a period. */
  public boolean isLate() {
    return hold > 0;
  }

  /** Returns whether it may then still act, some time after it began to. */
  public boolean stillActs(double after) {
    return after < hold * (1 - 1e-9);
  }
}
