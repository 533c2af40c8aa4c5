package foreguard.simulation;

/** The durations of a filter's steps, in flat memory: a histogram whose bins are 1 % wide. */
final class StepTimes {
  private static final double LOG_WIDTH = Math.log(1.01);
  private static final double NANOSECOND = 1e-9;

  private final int[] bins = new int[bin(Long.MAX_VALUE) + 1];
  private long count;
  private long total;
  private long longest;

  void add(long nanos) {
    bins[bin(nanos)]++;
    count++;
    total += nanos;
    longest = Math.max(longest, nanos);
  }

  /** Returns NaN if there are none. */
  double meanSeconds() {
    return NANOSECOND * total / count;
  }

  /** Returns a time that this share of the steps did not exceed; NaN if there are none. */
  double quantileSeconds(double share) {
    long seen = 0;
    for (int bin = 0; count > 0 && bin < bins.length; bin++) {
      seen += bins[bin];
      if (seen >= share * count) {
        return NANOSECOND * Math.min((double) longest, Math.exp((bin + 1) * LOG_WIDTH));
      }
    }
    return Double.NaN;
  }

  private static int bin(long nanos) {
    return (int) (Math.log((double) Math.max(1, nanos)) / LOG_WIDTH);
  }
}
