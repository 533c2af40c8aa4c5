package foreguard.runtime.internal.model;

/**
 * The inputs that were sent lately, from the oldest to the newest. Number 0 stands for whatever
 * acted before the first of them.
 */
public final class DelayLine {
  /** A loop may step this many times as often as its period says, and lose no input. */
  private static final int ROOM = 4;

  /** For how long each of them acts. */
  public final Cadence cadence = new Cadence();

  private final double period;
  private final double[] idle;
  private final double[][] inputs;
  private final double[] sent;
  private int oldest;
  private int size;
  private double now;
  private boolean hasDropped;

  /** Prepares a line for delays up to a longest. The idle input is taken to act at first. */
  public DelayLine(double longest, double period, double[] idle) {
    this.period = period;
    this.idle = idle;
    sent = new double[ROOM * (PlanTiming.count(longest, period) + 1)];
    inputs = new double[sent.length][idle.length];
  }

  /** Forgets what was sent. */
  public void clear() {
    size = 0;
    hasDropped = false;
    cadence.clear();
  }

  /** Starts a step. */
  public void moveTo(double time) {
    now = time;
    double newest = size > 0 ? sent[index(size - 1)] : time;
    if (newest > time) {
      size = 0;
      hasDropped = false;
    }
    for (int k = 0; newest == time && k < size; k++) {
      // The caller's clock stands still, so each step counts as one period.
      sent[index(k)] -= period;
    }
  }

  /** Returns the number of the newest input. */
  public int newest() {
    return size;
  }

  /** Returns the most inputs that it holds. */
  public int capacity() {
    return sent.length;
  }

  /** Returns the number of the input that acts just after a time from this step, under a delay. */
  public int actingAt(double ahead, double delay) {
    int k = size;
    while (k > 0 && end(k - 1, delay) > ahead + 1e-6 * period) {
      k--;
    }
    return k;
  }

  /** Returns whether an input that may still act was dropped, as steps came far too often. */
  public boolean hasLost(double delay) {
    return hasDropped && actingAt(0, delay) == 0;
  }

  /** Returns an input. Do not change it. */
  public double[] input(int k) {
    return k == 0 ? idle : inputs[index(k - 1)];
  }

  /** Returns the time from this step until an input is replaced. It may be past already. */
  public double end(int k, double delay) {
    return k == size ? delay : sent[index(k)] - now + delay;
  }

  /** Records this step's input. */
  public void send(double[] input) {
    if (!Double.isFinite(now)) {
      return;
    }
    if (size == sent.length) {
      hasDropped = true;
      oldest = index(1);
      size--;
    }
    int at = index(size++);
    sent[at] = now;
    System.arraycopy(input, 0, inputs[at], 0, input.length);
  }

  private int index(int age) {
    return oldest + age < sent.length ? oldest + age : oldest + age - sent.length;
  }
}
