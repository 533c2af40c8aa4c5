package foreguard.internal.verify;

import foreguard.internal.loop.ClosedLoop;
import foreguard.internal.loop.LoopSpec;
import java.util.random.RandomGenerator;

/**
 * Where the barrier of a verification comes from: a table, or the solver. Any thread may use it.
 */
public interface FilterFactory {
  /** What one thread needs for any number of runs. It is opened and closed on that thread. */
  interface Workspace extends AutoCloseable {
    /** Returns a loop that is ready for a run. */
    ClosedLoop loop();

    /** Returns a state whose barrier is at least 0: from anywhere, or with little barrier left. */
    double[] start(boolean nearEdge, RandomGenerator random);

    /** Returns whether a start has more than a tenth of the largest value. */
    boolean isInner(double[] start);

    /** Returns the barrier, at least near the present state of a run. */
    double barrier(double time, double[] state);

    /** Returns the true clearance. */
    double clearance(double time, double[] state);

    @Override
    void close();
  }

  /** Returns a bench for the calling thread. */
  Workspace open(LoopSpec subject, double period);

  /** Returns the barrier's largest value, or a bound on it; at least 0. */
  double largest();

  /** Returns the period of a filter that is given none. */
  double usualPeriod();

  /** Returns the margin of a filter that is given none. */
  double usualMargin();
}
