package foreguard.runtime.internal.plan;

/**
 * A plan, or an attempt at one: inputs that are each held for whole periods, and where they lead.
 * Input 0 is for the present period. It is overwritten, so that planning never allocates.
 */
public final class Plan {
  final double[][] inputs;

  /** The state and the time ahead at the start of each input, and at the end. */
  final double[][] states;

  final double[] times;

  /** How many of the inputs are set. */
  int size;

  /** The periods for which input 1 is held. Those after it have the full span. */
  int first;

  double harm;

  /** The greatest height late in the course. */
  double end;

  int culprit;

  /** Whether its end is shown as one more knot, since it has F to show there. */
  boolean showsEnd;

  Plan(int knots, int stateCount, int inputCount) {
    inputs = new double[knots + 1][inputCount];
    states = new double[knots + 2][stateCount];
    times = new double[knots + 2];
  }

  /** Returns whether it keeps every constraint, and leads to where every barrier is at least 0. */
  boolean isPlan() {
    return harm == 0 && end >= 0;
  }

  boolean isBetterThan(Plan other) {
    return harm < other.harm || (harm == other.harm && end > other.end);
  }

  /** Moves on by one period, so that every input stays at its time. */
  void advance(int span) {
    if (size < 2) {
      size = 0;
      return;
    }
    System.arraycopy(inputs[1], 0, inputs[0], 0, inputs[0].length);
    if (--first == 0) {
      double[] spent = inputs[1];
      System.arraycopy(inputs, 2, inputs, 1, inputs.length - 2);
      inputs[inputs.length - 1] = spent;
      first = span;
      size--;
    }
  }

  /** Returns the number of knots that are shown. */
  public int size() {
    return showsEnd && size > 0 ? size + 1 : size;
  }

  /** Returns the time from the step to the start of an input. */
  public double ahead(int knot) {
    return times[knot];
  }

  /** Returns the state at the start of an input. Do not change it. */
  public double[] state(int knot) {
    return states[knot];
  }

  /** Returns an input. Do not change it. */
  public double[] input(int knot) {
    return inputs[knot];
  }
}
