package foreguard.internal.threads;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class WorkerPoolTest {
  private final AtomicInteger openWorkers = new AtomicInteger();
  private final Set<Integer> finished = ConcurrentHashMap.newKeySet();
  private final CompletableFuture<Boolean> aborted = new CompletableFuture<>();
  private final List<Integer> delivered = new ArrayList<>();

  private final class FakeWorker implements WorkerPool.Worker<Integer> {
    private final Thread owner = Thread.currentThread();
    private final IntConsumer action;

    FakeWorker(IntConsumer action) {
      this.action = action;
      openWorkers.incrementAndGet();
    }

    @Override
    public Integer work(int item) {
      assertThat(Thread.currentThread()).isSameAs(owner);
      action.accept(item);
      finished.add(item);
      return item;
    }

    @Override
    public void close() {
      assertThat(Thread.currentThread()).isSameAs(owner);
      openWorkers.decrementAndGet();
    }
  }

  private WorkerPool<Integer> pool(int items, int threads, IntConsumer action) {
    return new WorkerPool<>(
        items, threads, () -> new FakeWorker(action), () -> aborted.complete(true));
  }

  private void blockFrom(int first, int item) {
    if (item >= first && aborted.join()) {
      throw new CancellationException();
    }
  }

  @AfterEach
  void everyWorkerIsClosed() {
    assertThat(openWorkers).hasValue(0);
  }

  @Test
  void deliversEachItemOnce() {
    pool(5000, 7, item -> {}).run(delivered::add, () -> false);
    assertThat(delivered.stream().sorted()).isEqualTo(IntStream.range(0, 5000).boxed().toList());
  }

  @Test
  void sixtyFourThreadsWorkAtOnce() {
    var everyone = new CountDownLatch(64);
    var together = new CompletableFuture<Boolean>();
    IntConsumer meet =
        item -> {
          everyone.countDown();
          if (everyone.getCount() == 0) {
            together.complete(true);
          }
          together.join();
        };
    pool(64, 64, meet).run(delivered::add, () -> false);
    assertThat(delivered).hasSize(64);
  }

  @Test
  void noItemsIsNoWork() {
    pool(0, 4, item -> {}).run(delivered::add, () -> false);
    assertThat(delivered).isEmpty();
  }

  @Test
  void stoppingCutsWorkShortAndDeliversWhatWasFinished() {
    var pool = pool(1000, 3, item -> blockFrom(50, item));
    assertThatThrownBy(() -> pool.run(delivered::add, () -> delivered.size() >= 45))
        .isInstanceOf(CancellationException.class);
    assertThat(delivered).containsExactlyInAnyOrderElementsOf(finished).hasSizeBetween(45, 50);
  }

  @Test
  void anInterruptStopsTheRunAndStaysSet() {
    Thread caller = Thread.currentThread();
    IntConsumer interrupt =
        item -> {
          caller.interrupt();
          blockFrom(0, item);
        };
    assertThatThrownBy(() -> pool(10, 2, interrupt).run(delivered::add, () -> false))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  void aWorkersFailureReachesTheCaller() {
    var failure = new OutOfMemoryError("in a worker");
    IntConsumer fail =
        item -> {
          if (item == 20) {
            throw failure;
          }
          blockFrom(20, item);
        };
    assertThatThrownBy(() -> pool(100, 4, fail).run(delivered::add, () -> false)).isSameAs(failure);
    assertThat(delivered).hasSize(20);
  }

  @Test
  void aListenersFailureStopsTheWorkers() {
    var failure = new IllegalStateException("in a listener");
    var pool = pool(1_000_000, 4, item -> {});
    assertThatThrownBy(
            () ->
                pool.run(
                    item -> {
                      throw failure;
                    },
                    () -> false))
        .isSameAs(failure);
    assertThat(finished).hasSizeLessThan(100);
  }

  @Test
  void aWorkerThatCannotOpenFailsTheRun() {
    var pool =
        new WorkerPool<Integer>(
            10,
            2,
            () -> {
              throw new UnsatisfiedLinkError("no library");
            },
            () -> {});
    assertThatThrownBy(() -> pool.run(delivered::add, () -> false)).hasMessage("no library");
  }
}
