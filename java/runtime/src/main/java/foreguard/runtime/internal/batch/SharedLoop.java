package foreguard.runtime.internal.batch;

import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;

/**
 * A parallel loop that can be run again and again without allocating, as a stream cannot.
 *
 * <p>The caller works through the items itself, and asks the common pool for help only while enough
 * work is left to repay waking a thread. It never waits for a helper that has not begun an item.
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
  private final AtomicInteger unfinished = new AtomicInteger();

  /** The helpers that were asked for and have not begun, so that a busy pool is not flooded. */
  private final AtomicInteger queued = new AtomicInteger();

  private Thread caller = Thread.currentThread();
  private long nanosPerItem;

  /** Prepares a loop on at most so many threads. The body must not throw. */
  public SharedLoop(int items, int threads, IntConsumer body) {
    this.items = items;
    this.body = body;
    mostHelpers = Math.min(threads - 1, ForkJoinPool.getCommonPoolParallelism());
  }

  /** Runs the body once for each item. One thread at a time may call this. */
  public void run() {
    caller = Thread.currentThread();
    unfinished.set(items);
    unclaimed.set(items); // From here on, even a helper that an earlier run asked for may join.
    long start = System.nanoTime();
    int helpers = queued.get();
    int done = 0;
    for (int left; (left = unclaimed.decrementAndGet()) >= 0; ) {
      long repaid = Math.min(left, left * nanosPerItem / NANOS_PER_HELPER);
      for (; helpers < Math.min(mostHelpers, repaid); helpers++) {
        queued.incrementAndGet();
        ForkJoinPool.commonPool().execute(helper);
      }
      body.accept(left);
      nanosPerItem = (System.nanoTime() - start) / ++done;
    }
    if (unfinished.addAndGet(-done) > 0) {
      awaitHelpers();
    }
  }

  private void awaitHelpers() {
    long start = System.nanoTime();
    while (unfinished.get() > 0) {
      if (System.nanoTime() - start < SPIN_NANOS) {
        Thread.onSpinWait();
      } else {
        LockSupport.park(this);
      }
    }
  }

  /** Never completes, so the pool runs it each time that it is given it. */
  @SuppressWarnings("serial")
  private final class Helper extends ForkJoinTask<SharedLoop> {
    @Override
    protected boolean exec() {
      queued.decrementAndGet();
      for (int left; (left = unclaimed.decrementAndGet()) >= 0; ) {
        Thread waiting = caller;
        body.accept(left);
        if (unfinished.decrementAndGet() == 0) {
          LockSupport.unpark(waiting);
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
