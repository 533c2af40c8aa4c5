package foreguard.internal.threads;

import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs numbered items on threads of its own, and hands their results to the calling thread. Each
 * thread makes, uses and closes one worker, as IPOPT requires, which is why this is no executor.
 *
 * <p>However a run ends, its workers are closed and the items they finished are delivered first.
 */
public final class WorkerPool<R> {
  private static final long POLL_MILLIS = 20;
  private static final long STACK_BYTES = 16L << 20;
  private static final int WAITING_RESULTS_PER_THREAD = 4;

  /** The state of one thread. */
  @FunctionalInterface
  public interface Worker<R> extends AutoCloseable {
    R work(int item);

    @Override
    default void close() {}
  }

  private final int items;
  private final int threads;
  private final Supplier<Worker<R>> workers;
  private final Runnable abortWork;
  private final AtomicLong nextItem = new AtomicLong();
  private final AtomicInteger running = new AtomicInteger();
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

  /** A message holds one result, or none if it only tells of a thread's end. */
  private final BlockingQueue<Optional<R>> messages;

  private boolean interrupted;

  /** Prepares one run, in which {@code abortWork} cuts short the items in progress. */
  public WorkerPool(int items, int threads, Supplier<Worker<R>> workers, Runnable abortWork) {
    this.items = items;
    this.threads = Math.min(items, threads);
    this.workers = workers;
    this.abortWork = abortWork;
    messages = new ArrayBlockingQueue<>(WAITING_RESULTS_PER_THREAD * this.threads + 1);
  }

  /**
   * Runs every item.
   *
   * @throws CancellationException if {@code stop} turns true or the thread is interrupted, in which
   *     case it stays interrupted
   */
  public void run(Consumer<R> results, BooleanSupplier stop) {
    guarded(() -> checkStop(stop));
    for (int i = 0; i < threads && failure.get() == null; i++) {
      guarded(this::startThread);
    }
    boolean delivering = true;
    while (running.get() > 0 || !messages.isEmpty()) {
      Optional<R> message = nextMessage();
      delivering = delivering && guarded(() -> message.ifPresent(results));
      guarded(() -> checkStop(stop));
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    if (failure.get() instanceof Error error) {
      throw error;
    }
    if (failure.get() instanceof RuntimeException exception) {
      throw exception;
    }
  }

  private void startThread() {
    var thread = new Thread(null, this::serve, "foreguard-solver", STACK_BYTES);
    thread.setDaemon(true);
    thread.start();
    running.incrementAndGet();
  }

  private void serve() {
    try (Worker<R> worker = workers.get()) {
      long item;
      while (failure.get() == null && (item = nextItem.getAndIncrement()) < items) {
        messages.put(Optional.of(worker.work((int) item)));
      }
    } catch (InterruptedException e) {
      fail(new CancellationException("a solver thread was interrupted"));
    } catch (RuntimeException | Error e) {
      fail(e);
    } finally {
      running.decrementAndGet();
      messages.offer(Optional.empty());
    }
  }

  private Optional<R> nextMessage() {
    try {
      Optional<R> message = messages.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
      return message == null ? Optional.empty() : message;
    } catch (InterruptedException e) {
      interrupted = true;
      return Optional.empty();
    }
  }

  private void checkStop(BooleanSupplier stop) {
    interrupted |= Thread.interrupted();
    if (interrupted) {
      throw new CancellationException("the work was interrupted");
    }
    Cancellation.check(stop);
  }

  /** Returns whether an action succeeded. If it did not, the run begins to wind down. */
  private boolean guarded(Runnable action) {
    try {
      action.run();
      return true;
    } catch (RuntimeException | Error e) {
      fail(e);
      return false;
    }
  }

  private void fail(Throwable cause) {
    if (failure.compareAndSet(null, cause)) {
      abortWork.run();
    }
  }
}
