package foreguard.internal.loop;

import foreguard.Cloud;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.HeldPlan;
import foreguard.runtime.PlantEstimate;
import foreguard.runtime.SafetyFilter;
import java.util.Collection;
import java.util.List;

/** A filter as a closed loop drives it: with tables, or online. For one thread. */
public interface LoopFilter extends AutoCloseable {
  /** The settings in force. */
  record Settings(double period, double slope, double margin, double lookahead) {
    /** Returns those of a table's filter. */
    public static Settings of(SafetyFilter filter) {
      return new Settings(filter.period(), filter.slope(), filter.margin(), filter.lookahead());
    }
  }

  /** Forgets the last run. */
  void reset();

  /** Tells it the world as it is at a time, and nothing of the future. */
  void prepare(double time);

  /** Hands over a cloud. Only an online filter has any. */
  default void set(Cloud cloud) {}

  /** Returns the last cloud of each name that it was given in this run. */
  default Collection<Cloud> clouds() {
    return List.of();
  }

  /** Filters one input, or only limits it in a loop that is not filtered. */
  FilterStatus step(double time, double[] state, double[] baseline, double[] input);

  /** Only moves an input into U. */
  FilterStatus limit(double time, double[] state, double[] baseline, double[] input);

  /** Returns each obstacle's barrier at the last step, as a new array. */
  double[] values();

  /** Returns the least barrier, as far as the last step shows it: at least near its state. */
  double barrier(double time, double[] state);

  /** Returns whether the fallback acted in the last step. */
  boolean fallbackActs();

  /** Returns the plan behind the last step. */
  HeldPlan plan();

  /** Returns a view of what the filter takes the plant to be. */
  PlantEstimate estimate();

  /** Returns the settings in force. */
  Settings settings();

  /** Returns what is known to be amiss before a run. It calls {@code poll} now and then. */
  default List<String> warnings(double duration, Runnable poll) {
    return List.of();
  }

  @Override
  default void close() {}
}
