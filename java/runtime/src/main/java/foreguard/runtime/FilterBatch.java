package foreguard.runtime;

import foreguard.runtime.internal.batch.SharedLoop;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Steps many filters in one call, spread over the cores, as for a vector of simulated machines.
 *
 * <p>Each filter has its own state, so the results are those of stepping them in turn, on any
 * number of threads. A step allocates nothing. It borrows the daemon threads of Java's common pool,
 * and only if the work repays waking them, so there is nothing to close but the online filters.
 *
 * <p>Between steps, reset or change any filter directly. Functions that filters share, such as an
 * alpha, are called from several threads at once.
 */
public final class FilterBatch {
  private final List<SteppedFilter> filters;
  private final SharedLoop loop;
  private final boolean[] all;
  private final Throwable[] failures;
  private final AtomicBoolean busy = new AtomicBoolean();

  // The arguments of the step under way.
  private boolean[] active = {};
  private double[] times = {};
  private double[][] states = {};
  private double[][] baselines = {};
  private double[][] inputs = {};
  private FilterStatus[] statuses = {};

  /** Makes a batch that may use every core. */
  public FilterBatch(List<? extends SteppedFilter> filters) {
    this(filters, Runtime.getRuntime().availableProcessors());
  }

  /** Makes a batch that uses at most so many threads, counting the caller's. */
  public FilterBatch(List<? extends SteppedFilter> filters, int threads) {
    if (threads < 1) {
      throw new InvalidInputException("the batch has " + threads + " threads; give at least 1");
    }
    this.filters = List.copyOf(filters);
    Set<SteppedFilter> distinct = Collections.newSetFromMap(new IdentityHashMap<>());
    distinct.addAll(filters);
    if (distinct.size() < filters.size()) {
      throw new InvalidInputException(
          "the batch has the same filter twice; give each machine its own copy()");
    }
    all = new boolean[filters.size()];
    Arrays.fill(all, true);
    failures = new Throwable[filters.size()];
    loop = new SharedLoop(filters.size(), threads, this::stepOne);
  }

  /**
   * Takes a {@link SteppedFilter#step step} of every filter. Each array has an entry for each. If
   * some filters throw, the others still step, and the first one's exception is thrown.
   *
   * @param inputs receives the inputs to apply; it may be the array {@code baselines}
   * @param statuses receives the statuses
   */
  public void step(
      double[] times,
      double[][] states,
      double[][] baselines,
      double[][] inputs,
      FilterStatus[] statuses) {
    step(all, times, states, baselines, inputs, statuses);
  }

  /** Steps only the active filters. The others' inputs and statuses stay as they are. */
  public void step(
      boolean[] active,
      double[] times,
      double[][] states,
      double[][] baselines,
      double[][] inputs,
      FilterStatus[] statuses) {
    start(active, times, states, baselines, inputs, statuses);
    finish(filters.size());
  }

  /**
   * Starts the same step, for a caller that simulates its machines in turn. It can then do so for
   * the first ones while other cores filter the rest. Leave the arrays and the filters alone until
   * {@link #finish} has returned their number.
   */
  public void start(
      boolean[] active,
      double[] times,
      double[][] states,
      double[][] baselines,
      double[][] inputs,
      FilterStatus[] statuses) {
    requireEach("active flags", active.length);
    requireEach("times", times.length);
    requireEach("states", states.length);
    requireEach("baselines", baselines.length);
    requireEach("inputs", inputs.length);
    requireEach("statuses", statuses.length);
    if (busy.getAndSet(true)) {
      throw new IllegalStateException(
          "the batch is in the middle of another step; use it from one thread at a time");
    }
    this.active = active;
    this.times = times;
    this.states = states;
    this.baselines = baselines;
    this.inputs = inputs;
    this.statuses = statuses;
    Arrays.fill(failures, null);
    loop.start();
  }

  /**
   * Completes the step of at least the first so many filters, and returns of how many. The step
   * ends once that is all of them, or with the exception of one of those.
   */
  public int finish(int count) {
    int size = filters.size();
    if (!busy.get()) {
      return size;
    }
    int reached = loop.finish(Math.min(count, size));
    for (int i = 0; i < reached; i++) {
      reached = failures[i] == null ? reached : loop.finish(size);
    }
    if (reached == size) {
      try {
        throwFirstFailure();
      } finally {
        busy.set(false);
      }
    }
    return reached;
  }

  private void stepOne(int i) {
    try {
      if (active[i]) {
        statuses[i] = filters.get(i).step(times[i], states[i], baselines[i], inputs[i]);
      }
    } catch (Throwable failure) {
      statuses[i] = FilterStatus.INVALID_INPUT;
      failures[i] = failure;
    }
  }

  private void throwFirstFailure() {
    for (Throwable failure : failures) {
      if (failure instanceof Error error) {
        throw error;
      }
      if (failure != null) {
        throw failure instanceof RuntimeException unchecked
            ? unchecked
            : new IllegalStateException(failure);
      }
    }
  }

  private void requireEach(String what, int length) {
    if (length != filters.size()) {
      throw new InvalidInputException(
          "the batch was given %d %s; give one for each of its %d filters"
              .formatted(length, what, filters.size()));
    }
  }
}
