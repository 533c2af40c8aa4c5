package foreguard.runtime.internal.online;

import foreguard.runtime.internal.filter.FilterState;
import foreguard.runtime.internal.measured.Sensed;

/**
 * Where an online filter's plans and its value come from: the fallback alone, or the solver too.
 */
public interface Guide extends AutoCloseable {
  /** Returns the state of the step, into which it has joined its parts. */
  FilterState filterState();

  /** Learns the measured state, just before a step. */
  void prepare(double[] state);

  /** Learns that f has become faster, and needs so many substeps. */
  default void refine(int substeps) {}

  /** Learns that the next step owes nothing to earlier ones. */
  default void reset() {}

  /** Learns of a new map or cloud. */
  default void replace(Sensed content) {}

  /** Returns the barrier at the last step's state, never above what has been verified. */
  double value();

  /** Returns its gradient, with the time's part last if there is one. Do not change it. */
  double[] gradient();

  /** Returns whether the value is that of a witness from that very state. */
  boolean isSolved();

  /** Returns how many iterations of the solver the last step took. */
  default int iterations() {
    return 0;
  }

  /** Frees any native memory. The last value stays. */
  @Override
  default void close() {}
}
