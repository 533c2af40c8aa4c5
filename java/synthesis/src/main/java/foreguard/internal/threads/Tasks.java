package foreguard.internal.threads;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Pieces of work that run side by side, each of them once. One may ask for another's result. */
public final class Tasks {
  private final List<Supplier<?>> tasks = new ArrayList<>();

  /** Adds a piece, and returns its result. Asking for that does the work, or waits for it. */
  public <T> Supplier<T> add(Supplier<T> work) {
    var once =
        new Supplier<T>() {
          private @Nullable T result;

          @Override
          public synchronized T get() {
            if (result == null) {
              result = work.get();
            }
            return result;
          }
        };
    tasks.add(once);
    return once;
  }

  /**
   * Does all pieces, and begins them in the order of adding. A failure interrupts the others.
   *
   * @throws java.util.concurrent.CancellationException if the calling thread is interrupted
   */
  public void run(int threads) {
    Set<Thread> busy = ConcurrentHashMap.newKeySet();
    Supplier<WorkerPool.Worker<Object>> workers =
        () -> {
          busy.add(Thread.currentThread());
          return i -> tasks.get(i).get();
        };
    new WorkerPool<>(tasks.size(), threads, workers, () -> busy.forEach(Thread::interrupt))
        .run(result -> {}, () -> false);
  }
}
