package foreguard.runtime.internal.constraint;

import java.util.function.DoubleUnaryOperator;

/**
 * The local minima of a function of time that has no bounds, over the times that plans reach. They
 * are found on a fine lattice, which is scanned once: each step adds only the times that are new.
 */
final class Dips {
  /** The spacings of the lattice in the span that a step looks over. */
  private static final int SAMPLES = 4096;

  /** Further dips are joined to the last one, with all the time between them. */
  private static final int MOST = 16;

  private static final int REFINEMENTS = 16;

  private final double[] starts = new double[MOST];
  private final double[] ends = new double[MOST];
  private final double[] values = new double[MOST];
  private int count;

  /** The scan has covered the times from one to the other. These are its last two samples. */
  private double since = Double.NaN;

  private double until;
  private double before;
  private double last;

  /** Forgets the function. */
  void clear() {
    since = Double.NaN;
  }

  /**
   * Extends the scan over a span from now. It starts anew if the function is seen to have changed.
   */
  void scan(DoubleUnaryOperator function, double now, double span) {
    double spacing = span / SAMPLES;
    if (!(now >= since && now <= until)
        || Double.compare(function.applyAsDouble(until), last) != 0) {
      count = 0;
      until = now;
      before = Double.POSITIVE_INFINITY;
      last = function.applyAsDouble(now);
    }
    since = now;
    dropBefore(now);
    for (int k = 0; k <= SAMPLES && until <= now + span; k++) {
      double next = function.applyAsDouble(until + spacing);
      if (last <= before && last <= next && (last < before || last < next)) {
        refine(function, spacing);
      }
      until += spacing;
      before = last;
      last = next;
    }
  }

  /** Returns the least value of the dips within a span of time, or infinity. */
  double least(double from, double to) {
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < count && starts[k] <= to; k++) {
      least = ends[k] >= from && values[k] < least ? values[k] : least;
    }
    return least;
  }

  private void refine(DoubleUnaryOperator function, double spacing) {
    double time = until;
    double value = last;
    for (int k = 1; k <= REFINEMENTS; k++) {
      double centre = time;
      for (int side = -1; side <= 1; side += 2) {
        double probe = Math.max(since, centre + side * spacing / (1 << k));
        double found = function.applyAsDouble(probe);
        if (found < value) {
          time = probe;
          value = found;
        }
      }
    }
    if (count < MOST) {
      starts[count] = time;
      values[count++] = value;
    }
    ends[count - 1] = time;
    values[count - 1] = Math.min(values[count - 1], value);
  }

  private void dropBefore(double now) {
    int past = 0;
    while (past < count && ends[past] < now) {
      past++;
    }
    count -= past;
    System.arraycopy(starts, past, starts, 0, count);
    System.arraycopy(ends, past, ends, 0, count);
    System.arraycopy(values, past, values, 0, count);
  }
}
