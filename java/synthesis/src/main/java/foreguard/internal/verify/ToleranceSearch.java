package foreguard.internal.verify;

import foreguard.execution.Progress;
import foreguard.internal.threads.WorkerPool;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Estimates how much of each {@link PlantError} a loop withstands. In each round, every {@link
 * Ladder} repeats a few runs that held, on a wrong plant. No result depends on the threads.
 */
public final class ToleranceSearch {
  /** Four rounds reach the top of a ladder, and the rest confirm. */
  private static final int ROUNDS = 6;

  /**
   * The runs, as a share of the verification's. A step takes 2 to 3 times as long on a wrong plant.
   */
  private static final double SHARE_OF_RUNS = 0.4;

  private final Experiment experiment;
  private final int threads;
  private final Consumer<Progress> progress;
  private final BooleanSupplier stop;

  private record Attempt(Ladder ladder, int rung, int run) {}

  /** The listener and the condition are called on the calling thread. */
  public ToleranceSearch(
      Experiment experiment, int threads, Consumer<Progress> progress, BooleanSupplier stop) {
    this.experiment = experiment;
    this.threads = threads;
    this.progress = progress;
    this.stop = stop;
  }

  /**
   * Returns a ladder for each error, or none if there is no run to repeat.
   *
   * @param runs how many the verification took
   * @param inner those that started well inside the safe set. From its edge, any error may be fatal
   */
  public List<Ladder> run(int runs, List<Integer> inner) {
    if (inner.isEmpty()) {
      return List.of();
    }
    long began = System.nanoTime();
    List<Ladder> ladders =
        PlantError.all(experiment.spec(), experiment.period()).stream().map(Ladder::new).toList();
    int each = (int) Math.max(1, Math.min(inner.size(), SHARE_OF_RUNS * runs / ladders.size()));
    int rounds = Math.min(ROUNDS, each);
    for (int round = 1, done = 0; round <= rounds; round++) {
      int until = (int) ((long) each * round / rounds);
      List<Attempt> attempts = new ArrayList<>();
      for (int run : inner.subList(done, until)) {
        ladders.stream()
            .filter(ladder -> ladder.rung() >= 0)
            .forEach(ladder -> attempts.add(new Attempt(ladder, ladder.rung(), run)));
      }
      take(attempts);
      done = until;
      progress.accept(new Progress(round, rounds, 0, Duration.ofNanos(System.nanoTime() - began)));
    }
    return ladders;
  }

  private void take(List<Attempt> attempts) {
    var aborted = new AtomicBoolean();
    new WorkerPool<>(
            attempts.size(), threads, () -> worker(attempts, aborted), () -> aborted.set(true))
        .run(Runnable::run, stop);
  }

  /** A worker answers with what the calling thread must do to count its run. */
  private WorkerPool.Worker<Runnable> worker(List<Attempt> attempts, AtomicBoolean aborted) {
    return new WorkerPool.Worker<>() {
      private final FilterFactory.Workspace workspace = experiment.open();

      @Override
      public Runnable work(int item) {
        Attempt attempt = attempts.get(item);
        var plant = attempt.ladder.error().plants().get(attempt.rung);
        TrialCounts.Result result =
            experiment
                .with(experiment.spec().on(plant))
                .trial(workspace, attempt.run)
                .run(Optional.empty(), step -> !aborted.get() && step.leastClearance() >= 0);
        return () -> attempt.ladder.count(attempt.rung, result);
      }

      @Override
      public void close() {
        workspace.close();
      }
    };
  }
}
