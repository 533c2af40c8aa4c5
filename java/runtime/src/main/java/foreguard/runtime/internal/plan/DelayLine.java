package foreguard.runtime.internal.plan;

import foreguard.runtime.internal.model.PlanTiming;

/** The inputs that have been sent but do not act yet, and where they will take the system. */
public final class DelayLine {
  /** A loop may step this many times as often as its period says, and lose no input. */
  private static final int ROOM = 4;

  private final Flight flight;
  private final double delay;
  private final double period;
  private final double[] idle;
  private final double[][] inputs;
  private final double[] sent;
  private int oldest;
  private int size;

  /** Prepares a line in which the idle input acts until the first one arrives. */
  public DelayLine(Flight flight, double delay, double period, double[] idle) {
    this.flight = flight;
    this.delay = delay;
    this.period = period;
    this.idle = idle;
    sent = new double[ROOM * (PlanTiming.count(delay, period) + 1)];
    inputs = new double[sent.length][idle.length];
  }

  /** Forgets what was sent. */
  public void clear() {
    size = 0;
  }

  /** Records an input. */
  public void send(double time, double[] input) {
    if (size == sent.length) {
      dropOldest();
    }
    int at = index(size++);
    sent[at] = time;
    System.arraycopy(input, 0, inputs[at], 0, input.length);
  }

  /** Writes the state at which an input sent now will act. Returns whether the way is clear. */
  public boolean predict(double time, double[] state, double[] arrival) {
    double newest = size > 0 ? sent[index(size - 1)] : time;
    if (newest > time) {
      clear();
    }
    for (int k = 0; newest == time && k < size; k++) {
      // The caller's clock stands still, so each step counts as one period.
      sent[index(k)] -= period;
    }
    while (size > 1 && sent[index(1)] + delay <= time) {
      dropOldest();
    }
    flight.start(state, 0, 0, Double.POSITIVE_INFINITY);
    for (int k = 0; k <= size; k++) {
      double until = k == size ? delay : sent[index(k)] + delay - time;
      if (until - flight.ahead > 1e-9 * period) {
        flight.hold(k == 0 ? idle : inputs[index(k - 1)], until - flight.ahead);
      }
    }
    System.arraycopy(flight.state, 0, arrival, 0, arrival.length);
    return flight.harm() == 0;
  }

  private int index(int age) {
    return (oldest + age) % sent.length;
  }

  private void dropOldest() {
    oldest = index(1);
    size--;
  }
}
