package foreguard.runtime.internal.batch;

import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;

/**
 * A parallel loop that can be run again and again without allocating, as a stream cannot.
 *
 * <p>The caller works through the items itself, and asks the common pool for help only while enough
 * work is left to repay waking a thread. It never waits for a helper that has not begun an item.
 * Items are begun in order, so the caller can use the first results while helpers find the rest.
 */
public final class SharedLoop {
  /** The work that repays waking one thread. */
  private static final long NANOS_PER_HELPER = 50_000;

  /** How long the caller waits for the helpers' last items before it sleeps. */
  private static final long SPIN_NANOS = 50_000;

  private final int items;
  private final int mostHelpers;
  private final IntConsumer body;
  private final Helper helper = new Helper();
  private final AtomicInteger unclaimed = new AtomicInteger();

  /** By item, 1 once it is finished. */
  private final AtomicIntegerArray finished;

  /** The helpers that were asked for and have not begun, so that a busy pool is not flooded. */
  private final AtomicInteger queued = new AtomicInteger();

  private volatile Thread caller = Thread.currentThread();
  private volatile boolean isAsleep;
  private long nanosPerItem;
  private int helpers;

  /** The number of items from the first on that are known to be finished. */
  private int reached;

  /** Prepares a loop on at most so many threads. The body must not throw. */
  public SharedLoop(int items, int threads, IntConsumer body) {
    this.items = items;
    this.body = body;
    finished = new AtomicIntegerArray(items);
    reached = items;
    mostHelpers = Math.min(threads - 1, ForkJoinPool.getCommonPoolParallelism());
  }

  /** Starts to run the body once for each item. The last run must have finished. */
  public void start() {
    for (int i = 0; i < items; i++) {
      finished.setPlain(i, 0);
    }
    reached = 0;
    helpers = queued.get();
    unclaimed.set(items); // From here on, even a helper that an earlier run asked for may join.
  }

  /**
   * Works until the first so many items are finished, and returns how many are. One thread at a
   * time may call this.
   */
  public int finish(int count) {
    long start = System.nanoTime();
    int done = 0;
    for (int left; !hasReached(count) && (left = unclaimed.decrementAndGet()) >= 0; ) {
      long repaid = Math.min(left, left * nanosPerItem / NANOS_PER_HELPER);
      for (; helpers < Math.min(mostHelpers, repaid); helpers++) {
        queued.incrementAndGet();
        ForkJoinPool.commonPool().execute(helper);
      }
      run(left);
      nanosPerItem = (System.nanoTime() - start) / ++done;
    }
    awaitHelpers(count);
    return reached;
  }

  private void run(int left) {
    body.accept(items - 1 - left);
    finished.set(items - 1 - left, 1);
  }

  private boolean hasReached(int count) {
    while (reached < items && finished.get(reached) == 1) {
      reached++;
    }
    return reached >= count;
  }

  private void awaitHelpers(int count) {
    long start = System.nanoTime();
    while (!hasReached(count)) {
      if (System.nanoTime() - start < SPIN_NANOS) {
        Thread.onSpinWait();
      } else if (isAsleep) {
        LockSupport.park(this);
      } else {
        caller = Thread.currentThread();
        isAsleep = true;
      }
    }
    isAsleep = false;
  }

  /** Never completes, so the pool runs it each time that it is given it. */
  @SuppressWarnings("serial")
  private final class Helper extends ForkJoinTask<SharedLoop> {
    @Override
    protected boolean exec() {
      queued.decrementAndGet();
      for (int left; (left = unclaimed.decrementAndGet()) >= 0; ) {
        run(left);
        if (isAsleep) {
          LockSupport.unpark(caller);
        }
      }
      return false;
    }

    @Override
    public SharedLoop getRawResult() {
      return SharedLoop.this;
    }

    @Override
    protected void setRawResult(SharedLoop result) {}
  }
}
