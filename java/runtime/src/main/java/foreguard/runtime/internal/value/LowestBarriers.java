package foreguard.runtime.internal.value;

/** The few barriers that are lowest at a state. A choice between inputs looks only at those. */
public final class LowestBarriers {
  /** The most that are selected. */
  public static final int MOST = 4;

  private final BarrierSet barriers;
  private final int[] positions = new int[MOST];
  private final double[] values = new double[MOST];
  private int count;

  /** Prepares to select among some barriers. */
  public LowestBarriers(BarrierSet barriers) {
    this.barriers = barriers;
  }

  /** Selects them, and returns the least value. */
  public double select(double[] state, double ahead) {
    count = 0;
    for (int i = 0; i < barriers.size(); i++) {
      double value = barriers.value(i, state, ahead);
      if (count < MOST || value < values[MOST - 1]) {
        int at = count < MOST ? count++ : MOST - 1;
        for (; at > 0 && value < values[at - 1]; at--) {
          values[at] = values[at - 1];
          positions[at] = positions[at - 1];
        }
        values[at] = value;
        positions[at] = i;
      }
    }
    return values[0];
  }

  /** Selects the barrier without reading it, if there is just one. Returns whether. */
  public boolean selectLone() {
    count = 1;
    positions[0] = 0;
    return barriers.size() == 1;
  }

  /** Returns the least of them at another state. It stops early once that is not above a bar. */
  public double least(double[] state, double ahead, double bar) {
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < count && least > bar; i++) {
      least = Math.min(least, barriers.value(positions[i], state, ahead));
    }
    return least;
  }

  /** Returns how many were selected. */
  public int count() {
    return count;
  }

  /** Returns the position of one of them, among all the barriers. */
  public int position(int index) {
    return positions[index];
  }
}
