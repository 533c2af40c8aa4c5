package foreguard.runtime.internal.model;

/**
 * The inputs that have been sent but do not act yet. Until a new one does, the plant gets {@link
 * #count} inputs in turn. Without a delay there are none.
 */
public final class DelayLine {
  /** A loop may step this many times as often as its period says, and lose no input. */
  private static final int ROOM = 4;

  /** For how long each of them acts. */
  public final Cadence cadence = new Cadence();

  private final double delay;
  private final double period;
  private final double[] idle;
  private final double[][] inputs;
  private final double[] sent;
  private int oldest;
  private int size;
  private double now;

  /** Prepares a line in which the idle input acts until the first one arrives. */
  public DelayLine(double delay, double period, double[] idle) {
    this.delay = delay;
    this.period = period;
    this.idle = idle;
    sent = new double[ROOM * (PlanTiming.count(delay, period) + 1)];
    inputs = new double[sent.length][idle.length];
  }

  /** Returns the time from a step until its input acts. */
  public double delay() {
    return delay;
  }

  /** Forgets what was sent. */
  public void clear() {
    size = 0;
    cadence.clear();
  }

  /** Starts a step, and drops the inputs that have been replaced by then. */
  public void moveTo(double time) {
    now = time;
    if (!isInUse()) {
      return;
    }
    double newest = size > 0 ? sent[index(size - 1)] : time;
    if (newest > time) {
      size = 0;
    }
    for (int k = 0; newest == time && k < size; k++) {
      // The caller's clock stands still, so each step counts as one period.
      sent[index(k)] -= period;
    }
    while (size > 1 && sent[index(1)] + delay <= time) {
      dropOldest();
    }
  }

  /** Returns the number of inputs that act before this step's does. */
  public int count() {
    return isInUse() ? size + 1 : 0;
  }

  /** Returns one of them. Do not change it. */
  public double[] input(int k) {
    return k == 0 ? idle : inputs[index(k - 1)];
  }

  /** Returns the time from this step until that input is replaced. It may be past already. */
  public double end(int k) {
    return k == size ? delay : sent[index(k)] + delay - now;
  }

  /** Records this step's input. */
  public void send(double[] input) {
    if (!isInUse()) {
      return;
    }
    if (size == sent.length) {
      dropOldest();
    }
    int at = index(size++);
    sent[at] = now;
    System.arraycopy(input, 0, inputs[at], 0, input.length);
  }

  private boolean isInUse() {
    return delay > 0 && Double.isFinite(now);
  }

  private int index(int age) {
    return (oldest + age) % sent.length;
  }

  private void dropOldest() {
    oldest = index(1);
    size--;
  }
}
