package foreguard.internal.loop;

import foreguard.runtime.FilterStatus;
import foreguard.runtime.HeldPlan;
import java.util.List;

/** A filter as a closed loop drives it: with tables, or online. For one thread. */
public interface LoopFilter extends AutoCloseable {
  /** Forgets the last run. */
  void reset();

  /** Tells it the world as it is at a time, and nothing of the future. */
  void prepare(double time);

  /** Filters one input. */
  FilterStatus step(double time, double[] state, double[] baseline, double[] input);

  /** Only moves an input into U. */
  FilterStatus limit(double time, double[] state, double[] baseline, double[] input);

  /** Returns each obstacle's barrier at the last step, as a new array. */
  double[] values();

  /** Returns the plan behind the last step. */
  HeldPlan plan();

  /** Returns the slope in force. */
  double slope();

  /** Returns the margin in force. */
  double margin();

  /** Returns the look-ahead in force. */
  double lookahead();

  /** Returns what is known to be amiss before a run. It calls {@code poll} now and then. */
  List<String> warnings(double duration, Runnable poll);

  @Override
  void close();
}
