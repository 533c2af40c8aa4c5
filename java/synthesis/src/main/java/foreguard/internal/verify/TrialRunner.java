package foreguard.internal.verify;

import foreguard.execution.Progress;
import foreguard.internal.loop.ClosedLoop;
import foreguard.internal.loop.Step;
import foreguard.internal.threads.WorkerPool;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Spreads the runs over threads. No result depends on their number, or on their timing. */
public final class TrialRunner {
  private enum Depth {
    FIRST_STEP,
    UNTIL_BROKEN,
    WHOLE
  }

  private final int runs;
  private final int threads;
  private final Consumer<Progress> progress;
  private final BooleanSupplier stop;
  private final long began = System.nanoTime();
  private final BitSet inner = new BitSet();
  private TrialCounts counts = TrialCounts.NONE;

  /** While settings are tried, the progress is the furthest that any has come. */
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
  public TrialCounts runMore(Experiment experiment, TrialCounts before) {
    return run(experiment, before, position -> before.runs() + position, Depth.WHOLE);
  }

  /** Returns the numbers of the runs so far that were accepted from an inner start, in order. */
  public List<Integer> innerRuns() {
    return inner.stream().boxed().toList();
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

  private TrialCounts run(
      Experiment experiment, TrialCounts before, IntUnaryOperator numbers, Depth depth) {
    var lastNeeded = new AtomicInteger(runs);
    counts = before;
    // A worker answers with what the calling thread must do to count its run.
    Supplier<WorkerPool.Worker<Runnable>> workers =
        () ->
            new WorkerPool.Worker<>() {
              private final FilterFactory.Workspace workspace = experiment.open();
              private final Optional<ClosedLoop> exact = experiment.exact().map(Supplier::get);

              @Override
              public Runnable work(int position) {
                if (position > lastNeeded.get()) {
                  return () -> {};
                }
                Predicate<Step> goOn =
                    step ->
                        position <= lastNeeded.get()
                            && depth != Depth.FIRST_STEP
                            && (depth == Depth.WHOLE || step.leastClearance() >= 0);
                var result =
                    experiment.trial(workspace, numbers.applyAsInt(position)).run(exact, goOn);
                return () -> count(result, position, depth, lastNeeded);
              }

              @Override
              public void close() {
                workspace.close();
                exact.ifPresent(ClosedLoop::close);
              }
            };
    new WorkerPool<>(runs, threads, workers, () -> lastNeeded.set(-1)).run(Runnable::run, stop);
    return counts;
  }

  private void count(
      TrialCounts.Result result, int position, Depth depth, AtomicInteger lastNeeded) {
    if (depth == Depth.UNTIL_BROKEN && result.broken() && position <= lastNeeded.get()) {
      lastNeeded.set(position);
      counts = TrialCounts.NONE.plus(result);
    } else if (lastNeeded.get() == runs) {
      counts = counts.plus(result);
      inner.set(result.run(), result.inner() && !result.refused());
      if (depth != Depth.FIRST_STEP) {
        furthest = Math.max(furthest, counts.runs());
        progress.accept(
            new Progress(furthest, runs, 0, Duration.ofNanos(System.nanoTime() - began)));
      }
    }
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
}
