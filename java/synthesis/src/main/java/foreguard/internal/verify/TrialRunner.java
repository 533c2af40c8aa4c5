package foreguard.internal.verify;

import foreguard.execution.Progress;
import foreguard.internal.grid.WorkerPool;
import foreguard.internal.loop.Step;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Spreads the runs over threads. No result depends on their number, or on their timing. */
public final class TrialRunner {
  private final int runs;
  private final int threads;
  private final Consumer<Progress> progress;
  private final BooleanSupplier stop;
  private final long began = System.nanoTime();
  private int furthest;

  /** The listener and the condition are called on the calling thread. */
  public TrialRunner(int runs, int threads, Consumer<Progress> progress, BooleanSupplier stop) {
    this.runs = runs;
    this.threads = threads;
    this.progress = progress;
    this.stop = stop;
  }

  /** Takes every run to its end. */
  public TrialCounts runAll(Experiment experiment) {
    return runMore(experiment, TrialCounts.NONE);
  }

  /** Takes the runs that follow those already counted to their ends. */
  TrialCounts runMore(Experiment experiment, TrialCounts before) {
    return run(experiment, before, position -> before.runs() + position, Depth.WHOLE);
  }

  /** Takes only the first steps, which tells the refusals. */
  TrialCounts firstSteps(Experiment experiment) {
    return run(experiment, TrialCounts.NONE, position -> position, Depth.FIRST_STEP);
  }

  /** Runs until one breaks, the suspects first. If one does, it alone is counted. */
  TrialCounts untilBroken(Experiment experiment, List<Integer> suspects) {
    return run(
        experiment, TrialCounts.NONE, position -> number(position, suspects), Depth.UNTIL_BROKEN);
  }

  private enum Depth {
    FIRST_STEP,
    UNTIL_BROKEN,
    WHOLE
  }

  private record Done(int position, TrialResult trial) {}

  private TrialCounts run(
      Experiment experiment, TrialCounts before, IntUnaryOperator numbers, Depth depth) {
    var lastNeeded = new AtomicInteger(runs);
    var counts = new AtomicReference<>(before);
    var firstBroken = new AtomicReference<TrialResult>();
    Supplier<WorkerPool.Worker<List<Done>>> workers =
        () ->
            new WorkerPool.Worker<>() {
              private final FilterFactory.Workspace bench = experiment.open();

              @Override
              public List<Done> work(int position) {
                if (position > lastNeeded.get()) {
                  return List.of();
                }
                Predicate<Step> goOn =
                    step ->
                        position <= lastNeeded.get()
                            && depth != Depth.FIRST_STEP
                            && (depth == Depth.WHOLE || step.leastClearance() >= 0);
                TrialResult trial =
                    new Trial(experiment, bench, numbers.applyAsInt(position)).run(goOn);
                return List.of(new Done(position, trial));
              }

              @Override
              public void close() {
                bench.close();
              }
            };
    Consumer<Done> collect =
        done -> {
          if (done.position() > lastNeeded.get()) {
            return;
          }
          TrialCounts now = Objects.requireNonNull(counts.get()).plus(done.trial());
          counts.set(now);
          if (depth == Depth.UNTIL_BROKEN && done.trial().broken()) {
            lastNeeded.set(done.position());
            firstBroken.set(done.trial());
          } else if (depth != Depth.FIRST_STEP) {
            report(now.runs());
          }
        };
    new WorkerPool<>(runs, threads, workers, () -> lastNeeded.set(-1))
        .run(list -> list.forEach(collect), stop);
    TrialResult broken = firstBroken.get();
    return broken == null ? Objects.requireNonNull(counts.get()) : TrialCounts.NONE.plus(broken);
  }

  /** The suspects come first, and the other runs follow in order. */
  private static int number(int position, List<Integer> suspects) {
    if (position < suspects.size()) {
      return suspects.get(position);
    }
    int number = position - suspects.size();
    for (int suspect : suspects.stream().sorted().toList()) {
      number += suspect <= number ? 1 : 0;
    }
    return number;
  }

  /** While settings are tried, this shows the furthest that any has come. */
  private void report(int done) {
    furthest = Math.max(furthest, done);
    progress.accept(new Progress(furthest, runs, 0, Duration.ofNanos(System.nanoTime() - began)));
  }
}
