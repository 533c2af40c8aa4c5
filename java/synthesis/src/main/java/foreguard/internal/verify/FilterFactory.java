package foreguard.internal.verify;

import foreguard.internal.domain.Domain;
import foreguard.internal.loop.ClosedLoop;
import foreguard.internal.loop.LoopFilter;
import foreguard.internal.loop.LoopSpec;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;

/** Makes the filters of a verification, from a table or the solver. Any thread may use it. */
public interface FilterFactory {
  /** A start is inner if its barrier is above this share of the largest, and else near the edge. */
  double INNER = 0.1;

  /** What one thread needs for any number of runs. It is opened and closed on that thread. */
  interface Workspace extends AutoCloseable {
    /** Returns a loop that is ready for a run. */
    ClosedLoop loop();

    /** Returns a state whose barrier is at least 0: from anywhere, or with little barrier left. */
    double[] start(boolean nearEdge, RandomGenerator random);

    /** Returns whether a start is {@linkplain #INNER inner}. */
    boolean isInner(double[] start);

    /** Returns the barrier, at least near the present state of a run. */
    double barrier(double time, double[] state);

    /** Returns the true clearance. */
    double clearance(double time, double[] state);

    @Override
    default void close() {}
  }

  /**
   * Returns the last state found to meet a test, on the way from one that does to one that fails.
   */
  static double[] bisect(
      double[] inside, double[] outside, int halvings, Predicate<double[]> test) {
    double[][] ends = {inside, outside};
    for (int i = 0; i < halvings; i++) {
      double[] middle = Domain.middle(ends[0], ends[1]);
      ends[test.test(middle) ? 0 : 1] = middle;
    }
    return ends[0];
  }

  /** Returns a workspace for the calling thread. */
  Workspace open(LoopSpec spec, double period);

  /** Returns the barrier's largest value, or a bound on it; at least 0. */
  double largest();

  /** Returns the settings of a filter that is given none. */
  LoopFilter.Settings defaults();
}
